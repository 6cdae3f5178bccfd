/**
 * The work on a bake's samples that needs no other rows: encoding, counting and shrinking. It is done
 * on the thread that computed them, piece by piece, and a `Recorder` only puts the results together.
 * Threads load this file, so it imports little.
 */
import { ELEVATION_RANGES, type EncoderOptions, encoderOf } from '../formats/encoders.ts'
import { type Shrunk, shrink } from '../formats/preview.ts'
import { type Allocate, type Layout, type Piece, pieceRows } from '../formats/writer.ts'
import { type Histogram, HistogramCounter } from './histogram.ts'

/** Where an output lies among the channels of a job's samples. */
export interface Part {
  readonly name: string
  readonly first: number
  readonly channels: number
}

/** What one output wants done. */
export interface DigestOptions extends Layout {
  /** Its first channel among the job's. */
  readonly first: number
  /** If its format needs encoding. With a range, samples beyond that are counted. */
  readonly file?: EncoderOptions
  readonly hasHistogram?: boolean
  readonly hasPreview?: boolean
  /** Nothing is wanted but the extremes, and 16-bit levels over this range. */
  readonly onlyLevels?: readonly [number, number]
}

/** Of one piece of one output. */
export interface Digest {
  readonly piece?: Piece
  readonly clipped: number
  readonly histogram?: Histogram
  readonly shrunk?: Shrunk
}

/** A run of rows to digest must begin at a multiple of this. */
export const digestRows = (outputs: readonly DigestOptions[]): number =>
  Math.max(...outputs.map(({ width, channels }) => pieceRows(width * channels)))

/** One output's samples, out of some rows that have `all` channels. */
export function partOf(
  rows: Float32Array,
  all: number,
  { first, channels }: Omit<Part, 'name'>,
): Float32Array {
  if (channels === all) return rows
  const own = new Float32Array((rows.length / all) * channels)
  for (let from = first, to = 0; to < own.length; from += all)
    for (let channel = 0; channel < channels; channel++) own[to++] = rows[from + channel]
  return own
}

/** How many of the samples lie more than half a level beyond the range. */
function countClipped(
  data: Float32Array,
  [min, max]: readonly number[],
  { range, format }: EncoderOptions,
): number {
  if (!range) return 0
  const slack = (range[1] - range[0]) / (format in ELEVATION_RANGES ? 2 ** 25 : 2 ** 17)
  const [low, high] = [range[0] - slack, range[1] + slack]
  if (min >= low && max <= high) return 0
  let count = 0
  for (let index = 0; index < data.length; index++)
    if (data[index] < low || data[index] > high) count++
  return count
}

/** Gives each output's digests of some rows of a job. `extremes` are theirs, and must be finite. */
export function digest(
  rows: Float32Array,
  firstRow: number,
  extremes: readonly number[],
  outputs: readonly DigestOptions[],
  allocate: Allocate,
): Digest[][] {
  const all = outputs.reduce((sum, { channels }) => sum + channels, 0)
  return outputs.map((options) => {
    const { width, channels, file, hasHistogram, hasPreview } = options
    const [own, encode, count] = [
      partOf(rows, all, options),
      file && encoderOf(file),
      pieceRows(width * channels),
    ]
    const length = count * width * channels
    return Array.from({ length: Math.ceil(own.length / length) }, (_, index) => {
      const [data, top] = [
        own.subarray(index * length, (index + 1) * length),
        firstRow + index * count,
      ]
      return {
        piece: encode?.(data, top, allocate),
        clipped: file ? countClipped(data, extremes, file) : 0,
        histogram: hasHistogram ? new HistogramCounter().add(data).result : undefined,
        shrunk: hasPreview ? shrink(data, top, options) : undefined,
      }
    })
  })
}

/** The bytes that the pieces of so many numbers will take, or a little more. */
export const spareFor = (length: number, digests: readonly DigestOptions[]): number =>
  length * Math.max(0, ...digests.map(({ file }) => (!file ? 0 : file.format === 'exr' ? 13 : 4)))
