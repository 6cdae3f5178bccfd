import { type ReactElement, useEffect, useRef } from 'react'
import { short } from '../model/numbers.ts'
import type { Thumbnail } from '../model/thumbnail.worker.ts'

export function Picture({ thumbnail: { image, levels } }: { thumbnail: Thumbnail }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null)
  useEffect(() => {
    if (image) canvas.current?.getContext('2d')?.putImageData(image, 0, 0)
  }, [image])
  return image ? (
    <canvas className="picture" ref={canvas} width={image.width} height={image.height} />
  ) : (
    <span className="picture">{levels ? short(levels[0], 6) : ''}</span>
  )
}
