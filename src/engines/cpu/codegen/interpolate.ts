/**
 * Cubic interpolation of a block's coarse samples. `widen` does it along each coarse row, once for the
 * block, and `blend` down the columns, for one row of samples. Coarse sample n lies at sample (n − 1) × stride.
 */
import { type Code, f32x4, i32, loopWhile, routine, v128 } from '../../../wasm/assembly.ts'
import type { Routine } from '../../../wasm/binary.ts'
import { ARRAY_BYTES, COARSE_BLOCK_ROWS, type Memory } from './memory.ts'

/** Where a block's coarse samples go: row after row, each an array for every channel. */
export interface CoarseLayout {
  readonly stride: number
  readonly address: number
  readonly rowBytes: number
}

const TAPS = [0, 1, 2, 3]

/** Lagrange's weight of coarse sample `tap`, at `position` coarse steps past coarse sample 1. */
function weightOf(tap: number, position: number): number {
  const localTap = tap - Math.floor(position)
  const t = (position % 1) + 1
  if (!TAPS.includes(localTap)) return 0
  return TAPS.reduce(
    (weight, other) => (other === localTap ? weight : (weight * (t - other)) / (localTap - other)),
    1,
  )
}

const sum = (terms: Code[]): Code => terms.reduce((a, b) => f32x4.add(a, b))

/** `targets` are the arrays that `blend` fills, one for each channel. */
export function interpolation(
  stride: number,
  targets: readonly number[],
  memory: Memory,
): { layout: CoarseLayout; widen: Routine; blend: Routine } {
  const rowBytes = targets.length * ARRAY_BYTES
  const [address, wide] = [0, 1].map(() =>
    memory.reserve((COARSE_BLOCK_ROWS / stride + 3) * rowBytes),
  )
  const phases = Array.from({ length: stride }, (_, phase) =>
    TAPS.map((tap) => weightOf(tap, phase / stride)),
  )
  const weights = memory.holding(Float32Array.from(phases.flat()))

  // `widen` takes the byte lengths of one row of samples, and of all the coarse rows.
  const widen = routine('widen', ({ words: [columns, end, line, from, offset], vectors }) => {
    const taps = vectors.slice(0, 3 + 4 / stride)
    return [
      taps.map((local, tap) =>
        local.set(v128.constant(Float32Array.from(TAPS, (lane) => weightOf(tap, lane / stride)))),
      ),
      line.set(0),
      loopWhile(
        i32.less(line, end),
        [from.set(line), offset.set(0)],
        loopWhile(
          i32.less(offset, columns),
          v128.store(
            i32.add(line, offset),
            sum(
              taps.map((weight, tap) =>
                f32x4.mul(f32x4.loadSplat(from, address + 4 * tap), weight),
              ),
            ),
            wide,
          ),
          [from.advance(16 / stride), offset.advance(16)],
        ),
        line.advance(ARRAY_BYTES),
      ),
    ]
  })

  // `blend` takes the parameters of a pass: the byte length of a row of samples, and four times the
  // row's index.
  const blend = routine('blend', ({ words: [columns, row, , offset, from, phase], vectors }) => [
    phase.set(i32.shiftLeft(i32.and(row, 4 * stride - 1), 2)),
    TAPS.map((tap) => vectors[tap].set(f32x4.loadSplat(phase, weights + 4 * tap))),
    targets.map((target, channel) => {
      const terms = TAPS.map((tap) =>
        f32x4.mul(v128.load(from, wide + tap * rowBytes + channel * ARRAY_BYTES), vectors[tap]),
      )
      return [
        [from.set(i32.mul(i32.shiftRight(row, Math.log2(4 * stride)), rowBytes)), offset.set(0)],
        loopWhile(
          i32.less(offset, columns),
          v128.store(offset, sum(terms), target),
          from.advance(16),
          offset.advance(16),
        ),
      ]
    }),
  ])
  return { layout: { stride, address, rowBytes }, widen, blend }
}
