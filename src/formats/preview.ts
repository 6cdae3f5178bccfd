/** A small, tinted, hill-shaded picture of a heightmap of any size. */
import { pngWriter } from './png/index.ts'
import type { Sink, Size } from './writer.ts'

/** The limit on a preview's width and height, in pixels. */
const LONGEST_SIDE = 1024

type Ramp = readonly (readonly [position: number, red: number, green: number, blue: number])[]

/** The sea's colours, from the shore (0) to the deepest sample (1). */
const SEA: Ramp = [
  [0, 132, 200, 204],
  [0.08, 74, 160, 190],
  [0.35, 36, 102, 152],
  [1, 18, 52, 100],
]

/** The land's colours, from the shore (0) to the highest sample (1). */
const GREEN: Ramp = [
  [0, 222, 210, 164],
  [0.012, 204, 198, 146],
  [0.03, 122, 160, 92],
  [0.18, 80, 128, 70],
  [0.38, 118, 130, 82],
  [0.56, 140, 124, 100],
  [0.74, 156, 148, 140],
  [0.86, 238, 238, 240],
  [1, 255, 255, 255],
]

const DESERT: Ramp = [
  [0, 196, 150, 98],
  [0.2, 214, 166, 110],
  [0.42, 178, 104, 66],
  [0.62, 206, 142, 92],
  [0.82, 186, 116, 74],
  [1, 232, 194, 140],
]

const SAND: Ramp = [
  [0, 204, 146, 86],
  [1, 250, 212, 148],
]

const SKY: Ramp = [
  [0, 58, 118, 200],
  [0.6, 214, 228, 246],
  [1, 255, 255, 255],
]

/**
 * The colour schemes. For shading, the map's range of heights is scaled to `relief` times its
 * longer side.
 */
export const TINTS = {
  green: { land: GREEN, relief: 1 / 8 },
  canyon: { land: DESERT, relief: 1 / 25 },
  sand: { land: SAND, relief: 1 / 35 },
  sky: { land: SKY, relief: 1 / 400 },
}

export type Tint = keyof typeof TINTS

/** Writes the ramp's colour, times `shade`, into three bytes. */
function paint(
  bytes: Uint8Array,
  first: number,
  ramp: Ramp,
  position: number,
  shade: number,
): void {
  let next = 1
  while (next < ramp.length - 1 && ramp[next][0] < position) next++
  const a = ramp[next - 1]
  const b = ramp[next]
  for (let part = 1; part <= 3; part++)
    bytes[first + part - 1] = Math.min(
      255,
      (a[part] + ((b[part] - a[part]) * (position - a[0])) / (b[0] - a[0])) * shade,
    )
}

/**
 * Returns a function that colours row `y`. Zero is sea level, and the light comes from the upper
 * left.
 */
function painter(
  heights: Float64Array,
  width: number,
  { land, relief }: (typeof TINTS)[Tint],
): (bytes: Uint8Array, y: number) => void {
  const height = heights.length / width
  const min = heights.reduce((a, b) => Math.min(a, b))
  const max = heights.reduce((a, b) => Math.max(a, b))
  const shore = Math.max(min, 0)
  const clampIndex = (index: number, size: number): number => Math.max(0, Math.min(size - 1, index))
  const heightAt = (x: number, y: number): number =>
    heights[clampIndex(y, height) * width + clampIndex(x, width)]
  const steepness = (Math.max(width, height) * relief) / (max - min || 1) / 2
  return (bytes, y) => {
    for (let x = 0; x < width; x++) {
      const value = heightAt(x, y)
      const east = (heightAt(x + 1, y) - heightAt(x - 1, y)) * steepness
      const south = (heightAt(x, y + 1) - heightAt(x, y - 1)) * steepness
      const light = Math.max(
        0,
        (1 + 0.8 * (east + south)) / Math.sqrt(east * east + south * south + 1),
      )
      const isSea = value < 0
      const shade = isSea ? 0.9 + 0.1 * light : 0.35 + 0.65 * light
      const position = isSea ? value / min : (value - shore) / (max - shore || 1)
      paint(bytes, 3 * x, isSea ? SEA : land, position, shade)
    }
  }
}

/** The tinted, shaded picture of a small map, as RGB bytes. */
export function shadeHeights(
  heights: Float64Array,
  width: number,
  name: Tint = 'green',
): Uint8Array {
  const bytes = new Uint8Array(3 * heights.length)
  const paintRow = painter(heights, width, TINTS[name])
  for (let y = 0; y < heights.length / width; y++) paintRow(bytes.subarray(3 * y * width), y)
  return bytes
}

/** Returns the preview's size, and the `factor` by which it shrinks the map. */
function previewOf({ width, height }: Size): Size & { factor: number } {
  const factor = Math.ceil(Math.max(width, height) / LONGEST_SIDE)
  return { factor, width: Math.ceil(width / factor), height: Math.ceil(height / factor) }
}

/** What some rows of a map add to the mean heights of the preview's pixels, from pixel `first` on. */
export interface Shrunk {
  readonly first: number
  readonly shares: Float64Array
}

/** Box-filters some rows of a map down to the preview's size. */
export function shrink(rows: Float32Array, firstRow: number, map: Size): Shrunk {
  const { factor, width } = previewOf(map)
  const top = Math.floor(firstRow / factor)
  const shares = new Float64Array(
    (Math.ceil((firstRow + rows.length / map.width) / factor) - top) * width,
  )
  for (let start = 0, y = firstRow; start < rows.length; start += map.width, y++) {
    const pixelRow = Math.floor(y / factor)
    const tall = Math.min(factor, map.height - pixelRow * factor)
    for (let pixel = 0; pixel < width; pixel++) {
      const wide = Math.min(factor, map.width - pixel * factor)
      let sum = 0
      for (let k = 0; k < wide; k++) sum += rows[start + pixel * factor + k]
      shares[(pixelRow - top) * width + pixel] += sum / (wide * tall)
    }
  }
  return { first: top * width, shares }
}

/** Accumulates shrunk rows into a preview, so that memory does not grow with the map. */
export class Preview {
  private readonly size: Size
  private readonly means: Float64Array

  constructor(map: Size) {
    this.size = previewOf(map)
    this.means = new Float64Array(this.size.width * this.size.height)
  }

  add({ first, shares }: Shrunk): void {
    for (let index = 0; index < shares.length; index++) this.means[first + index] += shares[index]
  }

  async writeTo(sink: Sink, name: Tint): Promise<void> {
    const { width } = this.size
    const writer = pngWriter(
      sink,
      { width, channels: 3, depth: 8, range: [0, 255], levelBytes: 1 },
      this.size,
    )
    await writer.write(new Float32Array(shadeHeights(this.means, width, name)))
    await writer.end()
  }
}
