import { type ReactElement, useEffect, useRef } from 'react'
import { formatNumber } from '../model/numbers.ts'
import type { Thumbnail } from '../model/thumbnail.worker.ts'

/** Shows a thumbnail. A constant has no image, so its value is shown. */
export function Picture({
  thumbnail: { image, valueRange },
}: {
  thumbnail: Thumbnail
}): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null)
  useEffect(() => {
    if (image) canvas.current?.getContext('2d')?.putImageData(image, 0, 0)
  }, [image])
  return image ? (
    <canvas className="picture" ref={canvas} width={image.width} height={image.height} />
  ) : (
    <span className="picture">{valueRange ? formatNumber(valueRange[0], 6) : ''}</span>
  )
}
