/** A small, tinted, hill-shaded picture of a heightmap of any size. */
import { PngEncoder, type PngOptions } from './png.ts'
import type { RowWriter, Sink } from './writer.ts'

const LONGEST_SIDE = 1024

type Ramp = readonly (readonly [at: number, red: number, green: number, blue: number])[]

/** By depth, from the shore to the deepest sample. */
const SEA: Ramp = [
  [0, 132, 200, 204],
  [0.08, 74, 160, 190],
  [0.35, 36, 102, 152],
  [1, 18, 52, 100],
]

/** By height, from the shore to the highest sample. */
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

/** `relief` is the height of the whole map, as a share of its width. */
export const TINTS = {
  green: { land: GREEN, relief: 1 / 8 },
  canyon: { land: DESERT, relief: 1 / 25 },
  sand: { land: SAND, relief: 1 / 35 },
  sky: { land: SKY, relief: 1 / 400 },
}

export type Tint = keyof typeof TINTS

function tint(ramp: Ramp, at: number, channel: number): number {
  const next = Math.max(
    1,
    ramp.findIndex(([stop]) => stop >= at),
  )
  const [a, b] = [ramp[next - 1], ramp[next]]
  return a[channel + 1] + ((b[channel + 1] - a[channel + 1]) * (at - a[0])) / (b[0] - a[0])
}

/** Colours row `y`. Zero is sea level, and the light comes from the upper left. */
function painter(
  heights: Float64Array,
  width: number,
  { land, relief }: (typeof TINTS)[Tint],
): (bytes: Uint8Array, y: number) => void {
  const height = heights.length / width
  const min = heights.reduce((a, b) => Math.min(a, b))
  const max = heights.reduce((a, b) => Math.max(a, b))
  const shore = Math.max(min, 0)
  const inside = (index: number, size: number): number => Math.max(0, Math.min(size - 1, index))
  const at = (x: number, y: number): number => heights[inside(y, height) * width + inside(x, width)]
  const steepness = (Math.max(width, height) * relief) / (max - min || 1) / 2
  return (bytes, y) => {
    for (let x = 0; x < width; x++) {
      const value = at(x, y)
      const east = (at(x + 1, y) - at(x - 1, y)) * steepness
      const south = (at(x, y + 1) - at(x, y - 1)) * steepness
      const light = Math.max(0, (1 + 0.8 * (east + south)) / Math.hypot(east, south, 1))
      const isSea = value < 0
      const shade = isSea ? 0.9 + 0.1 * light : 0.35 + 0.65 * light
      const level = isSea ? value / min : (value - shore) / (max - shore || 1)
      for (let channel = 0; channel < 3; channel++) {
        bytes[3 * x + channel] = Math.min(255, tint(isSea ? SEA : land, level, channel) * shade)
      }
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

/** Averages the samples into pixels as they arrive, so its memory does not grow with the map. */
export function previewWriter(sink: Sink, options: PngOptions, name: Tint = 'green'): RowWriter {
  const factor = Math.ceil(Math.max(options.width, options.height) / LONGEST_SIDE)
  const width = Math.ceil(options.width / factor)
  const height = Math.ceil(options.height / factor)
  const means = new Float64Array(width * height)
  let y = 0
  return {
    async write(rows) {
      for (let start = 0; start < rows.length; start += options.width, y++) {
        const pixelRow = Math.floor(y / factor)
        const tall = Math.min(factor, options.height - pixelRow * factor)
        for (let pixel = 0; pixel < width; pixel++) {
          const wide = Math.min(factor, options.width - pixel * factor)
          let sum = 0
          for (let k = 0; k < wide; k++) sum += rows[start + pixel * factor + k]
          means[pixelRow * width + pixel] += sum / (wide * tall)
        }
      }
    },
    async end() {
      const encoder = new PngEncoder(sink, { channels: 3, depth: 8 }, { ...options, width, height })
      await encoder.addRows(height, painter(means, width, TINTS[name]))
      await encoder.end()
    },
  }
}
