/** The routine that ends a task: it compacts the output's rows, and finds their extremes. */
import { f32x4, i32, loopWhile, routine, v128 } from '../../../wasm/assembly.ts'
import type { Routine } from '../../../wasm/binary.ts'

/**
 * Removes the padding between the output's rows. The routine takes their address, their end, and a
 * row's byte length without and with padding. It leaves three vectors at `totals`: the minima, the
 * maxima, and one that is 0 unless some value was not finite.
 */
export const scanRoutine = (totals: number): Routine =>
  routine(
    'scan',
    ({
      words: [row, end, length, stride, into, offset],
      vectors: [minima, maxima, nonFinite, value],
    }) => [
      into.set(row),
      [minima, maxima].map((extreme) => extreme.set(f32x4.loadSplat(row))),
      loopWhile(
        i32.less(row, end),
        // A row's last vector may reach into the padding, so fill that with a real sample.
        v128.store(i32.add(row, length), f32x4.loadSplat(row)),
        offset.set(0),
        loopWhile(
          i32.less(offset, length),
          value.set(v128.load(i32.add(row, offset))),
          [minima.set(f32x4.min(minima, value)), maxima.set(f32x4.max(maxima, value))],
          nonFinite.set(v128.or(nonFinite, f32x4.sub(value, value))),
          v128.store(i32.add(into, offset), value),
          offset.advance(16),
        ),
        [row.advance(stride), into.advance(length)],
      ),
      [minima, maxima, nonFinite].map((total, index) => v128.store(totals, total, 16 * index)),
    ],
  )
