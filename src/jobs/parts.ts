/** Takes one output's samples out of a job's. Threads load this file, so it imports nothing. */

/** How the weights of layers are rounded together, so that their levels keep their sum. */
export interface Rounding {
  /** The level that stands for 1. */
  readonly top: number
  /** Whether the layers cover all the ground, so that their levels must sum to `top`. */
  readonly isWhole: boolean
  /** Whether the output is Terrain3D's control map, which packs all the layers. */
  readonly isControl?: boolean
}

/** Where an output lies among the channels of a job's samples. */
export interface Part {
  readonly first: number
  readonly channels: number
  /** The job's channels. Default: only these. */
  readonly stride?: number
  /** `channels` are where all the job's weights lie, in order. */
  readonly weights?: Rounding & { readonly channels: readonly number[] }
}

type Weights = NonNullable<Part['weights']>

/** Rounds the running sums, and not the weights. So no level is off by more than one, and 0 stays 0. */
function writeWeights(
  rows: Float32Array,
  { first, channels }: Part,
  stride: number,
  weights: Weights,
  result: Float32Array,
): void {
  const { top, isWhole, channels: all } = weights
  const start = all.indexOf(first)
  for (let from = 0, to = 0; to < result.length; from += stride) {
    let sum = 0
    let total = 0
    for (let layer = 0; layer < all.length; layer++) {
      if (layer === start) sum = total
      total += rows[from + all[layer]]
    }
    const scale = top / (isWhole ? total || 1 : Math.max(total, 1))
    let level = Math.round(sum * scale)
    for (let channel = 0; channel < channels; channel++) {
      sum += rows[from + first + channel]
      const next = Math.round(sum * scale)
      result[to++] = (next - level) / top
      level = next
    }
  }
}

/**
 * Packs the two strongest layers and their blend into the bits of a float. The lower layer is the base,
 * so that neighbours agree.
 */
function writeControlBits(
  rows: Float32Array,
  stride: number,
  { channels: all, top }: Weights,
  bits: Uint32Array,
): void {
  for (let from = 0, to = 0; to < bits.length; from += stride) {
    let best = 0
    let second = 0
    let bestWeight = -1
    let secondWeight = 0
    for (let layer = 0; layer < all.length; layer++) {
      const weight = rows[from + all[layer]]
      if (weight > bestWeight)
        [second, secondWeight, best, bestWeight] = [best, Math.max(bestWeight, 0), layer, weight]
      else if (weight > secondWeight) [second, secondWeight] = [layer, weight]
    }
    const share = Math.round((top * secondWeight) / (bestWeight + secondWeight || 1))
    if (share === 0) second = best
    const blend = best > second ? top - share : share
    bits[to++] = (Math.min(best, second) << 27) | (Math.max(best, second) << 22) | (blend << 14)
  }
}

/**
 * Returns one output's samples: `rows` itself if they are all its own, or else a copy in an array from
 * `allocate`.
 */
export function partOf(
  rows: Float32Array,
  part: Part,
  allocate = (length: number): Float32Array => new Float32Array(length),
): Float32Array {
  const { first, channels, stride = channels, weights } = part
  if (channels === stride && !weights) return rows
  const result = allocate((rows.length / stride) * channels)
  if (weights?.isControl)
    writeControlBits(
      rows,
      stride,
      weights,
      new Uint32Array(result.buffer, result.byteOffset, result.length),
    )
  else if (weights) writeWeights(rows, part, stride, weights, result)
  else if (channels === 1)
    for (let from = first, to = 0; to < result.length; from += stride) result[to++] = rows[from]
  else
    for (let from = first, to = 0; to < result.length; from += stride)
      for (let channel = 0; channel < channels; channel++) result[to++] = rows[from + channel]
  return result
}
