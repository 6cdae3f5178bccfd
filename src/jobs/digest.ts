/**
 * The work on a bake's samples that needs no other rows: encoding, counting and shrinking. It is done
 * on the thread that computed them, piece by piece, and the sinks only put the results together.
 * Threads load this file, so it imports little.
 */
import { ELEVATION_RANGES, type EncoderOptions, encoderOf } from '../formats/encoders.ts'
import { type Shrunk, shrink } from '../formats/preview.ts'
import { type Allocate, type Layout, type Piece, pieceRows } from '../formats/writer.ts'
import { extremes as extremesOf } from './extremes.ts'
import { type Histogram, HistogramCounter } from './histogram.ts'
import { type Part, partOf } from './parts.ts'

/** What one output wants done. */
export interface DigestOptions extends Layout, Part {
  /** The encoder's options, if the format needs encoding. With a range, samples beyond it are counted. */
  readonly file?: EncoderOptions
  /** Whether to encode the rows, or only to count clipped samples. Default true. */
  readonly makesPieces?: boolean
  readonly hasHistogram?: boolean
  readonly hasPreview?: boolean
}

/** One piece of one output, with what was counted and shrunk of the same rows. */
export interface Digest {
  readonly piece?: Piece
  /** The output's own samples, if the job interleaves them with others or rounds them. */
  readonly samples?: Float32Array
  /** The output's minimum and maximum, over these rows and perhaps more. */
  readonly extremes: readonly number[]
  readonly clipped: number
  readonly histogram?: Histogram
  readonly shrunk?: Shrunk
}

const rowsInPiece = ({ width, channels, stride = channels }: DigestOptions): number =>
  pieceRows(width * stride)

/** Returns the row alignment: a run of rows to digest must begin at a multiple of it. */
export const digestRows = (outputs: readonly DigestOptions[]): number =>
  Math.max(...outputs.map(rowsInPiece))

/** How many of the samples lie more than half a level beyond the range. */
function countClipped(
  data: Float32Array,
  [min, max]: readonly number[],
  { range, format }: EncoderOptions,
): number {
  if (!range) return 0
  const slack = (range[1] - range[0]) / (format in ELEVATION_RANGES ? 2 ** 25 : 2 ** 17)
  const low = range[0] - slack
  const high = range[1] + slack
  if (min >= low && max <= high) return 0
  let count = 0
  for (let index = 0; index < data.length; index++)
    if (data[index] < low || data[index] > high) count++
  return count
}

/**
 * Returns each output's digests of some rows of a job. `extremes` are the rows' minimum and maximum, and
 * must be finite.
 */
export function digest(
  rows: Float32Array,
  firstRow: number,
  extremes: readonly number[],
  outputs: readonly DigestOptions[],
  allocate: Allocate,
): Digest[][] {
  function allocateFloats(length: number): Float32Array {
    const { buffer, byteOffset } = allocate(4 * length)
    return new Float32Array(buffer, byteOffset, length)
  }
  return outputs.map((options) => {
    const { width, channels, file, makesPieces = true, hasHistogram, hasPreview } = options
    const outputSamples = partOf(rows, options, allocateFloats)
    const encode = file && makesPieces ? encoderOf(file) : undefined
    const count = rowsInPiece(options)
    const outputExtremes = outputSamples === rows ? extremes : extremesOf(outputSamples)
    const length = count * width * channels
    return Array.from({ length: Math.ceil(outputSamples.length / length) }, (_, index) => {
      const data = outputSamples.subarray(index * length, (index + 1) * length)
      const top = firstRow + index * count
      return {
        piece: encode?.(data, top, allocate),
        clipped: file ? countClipped(data, outputExtremes, file) : 0,
        extremes: outputExtremes,
        samples: outputSamples === rows ? undefined : data,
        histogram: hasHistogram ? new HistogramCounter().add(data).result : undefined,
        shrunk: hasPreview ? shrink(data, top, options) : undefined,
      }
    })
  })
}

/** Estimates the spare bytes that the parts and pieces of `length` numbers need, erring on the high side. */
export const spareFor = (length: number, digests: readonly DigestOptions[]): number =>
  length *
  ((digests.length > 1 || digests[0]?.weights ? 4 : 0) +
    Math.max(0, ...digests.map(({ file }) => (!file ? 0 : file.format === 'exr' ? 13 : 4))))
