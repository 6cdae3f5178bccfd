/** Takes one output's samples out of a job's. Threads load this file, so it imports nothing. */

/** How the weights of layers are rounded together, so that their levels keep their sum. */
export interface Rounding {
  /** The level that stands for 1. */
  readonly top: number
  /** They cover all the ground, so their levels are to sum to `top`. */
  readonly isWhole: boolean
  /** The output is Terrain3D's control map, made of all of them. */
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
  own: Float32Array,
): void {
  const { top, isWhole, channels: all } = weights
  const start = all.indexOf(first)
  for (let from = 0, to = 0; to < own.length; from += stride) {
    let [sum, total] = [0, 0]
    for (let layer = 0; layer < all.length; layer++) {
      if (layer === start) sum = total
      total += rows[from + all[layer]]
    }
    const scale = top / (isWhole ? total || 1 : Math.max(total, 1))
    let level = Math.round(sum * scale)
    for (let channel = 0; channel < channels; channel++) {
      sum += rows[from + first + channel]
      const next = Math.round(sum * scale)
      own[to++] = (next - level) / top
      level = next
    }
  }
}

/** The two strongest layers and their blend, as the bits of a float. The lower layer is the base, so that neighbours agree. */
function writeControlBits(
  rows: Float32Array,
  stride: number,
  { channels: all, top }: Weights,
  bits: Uint32Array,
): void {
  for (let from = 0, to = 0; to < bits.length; from += stride) {
    let [best, second, most, less] = [0, 0, -1, 0]
    for (let layer = 0; layer < all.length; layer++) {
      const weight = rows[from + all[layer]]
      if (weight > most) [second, less, best, most] = [best, Math.max(most, 0), layer, weight]
      else if (weight > less) [second, less] = [layer, weight]
    }
    const share = Math.round((top * less) / (most + less || 1))
    if (share === 0) second = best
    const blend = best > second ? top - share : share
    bits[to++] = (Math.min(best, second) << 27) | (Math.max(best, second) << 22) | (blend << 14)
  }
}

/** `room` may give a place for so many numbers. */
export function partOf(
  rows: Float32Array,
  part: Part,
  room = (length: number): Float32Array => new Float32Array(length),
): Float32Array {
  const { first, channels, stride = channels, weights } = part
  if (channels === stride && !weights) return rows
  const own = room((rows.length / stride) * channels)
  if (weights?.isControl)
    writeControlBits(rows, stride, weights, new Uint32Array(own.buffer, own.byteOffset, own.length))
  else if (weights) writeWeights(rows, part, stride, weights, own)
  else if (channels === 1)
    for (let from = first, to = 0; to < own.length; from += stride) own[to++] = rows[from]
  else
    for (let from = first, to = 0; to < own.length; from += stride)
      for (let channel = 0; channel < channels; channel++) own[to++] = rows[from + channel]
  return own
}
