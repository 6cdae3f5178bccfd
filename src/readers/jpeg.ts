// Reads JPEG with the `jpeg-js` package, after checking the size in the header.

import { bytesAt, checkSize, damaged, type Raster, type Source, viewOf } from './raster.ts'

/** Tests for a start-of-frame marker: 0xC0 to 0xCF, except three that mean something else. */
const isFrame = (marker: number): boolean =>
  marker >> 4 === 12 && ![0xc4, 0xc8, 0xcc].includes(marker)

/** Skips from segment to segment until the frame header, and returns what it declares. */
function frameOf(source: Source): { width: number; height: number; components: number } {
  for (let offset = 2; ; ) {
    const view = viewOf(bytesAt(source, offset, 10))
    const marker = view.getUint8(1)
    if (view.getUint8(0) !== 0xff) throw damaged(`there is no marker at byte ${offset}`)
    if (isFrame(marker))
      return { height: view.getUint16(5), width: view.getUint16(7), components: view.getUint8(9) }
    offset += marker === 0xff ? 1 : 2 + view.getUint16(2)
  }
}

export async function decodeJpeg(source: Source): Promise<Raster> {
  const { width, height, components } = frameOf(source)
  checkSize(width, height)
  const { default: jpeg } = await import('jpeg-js')
  try {
    const { data } = jpeg.decode(
      source.read(0, Math.min(source.size, 16 * width * height + 2 ** 26)),
      {
        useTArray: true,
        formatAsRGBA: false,
        tolerantDecoding: false,
        maxResolutionInMP: Math.ceil((width * height) / 1e6),
        maxMemoryUsageInMB: 4096,
      },
    )
    return {
      width,
      height,
      data: components > 1 ? data : data.filter((_, index) => index % 3 === 0),
      bits: 8,
    }
  } catch (error) {
    throw damaged(
      `its pixels do not decode as a baseline or progressive JPEG (${(error as Error).message})`,
    )
  }
}
