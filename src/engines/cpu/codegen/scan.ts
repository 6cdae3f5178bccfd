import { f32x4, i32, loopWhile, routine, v128 } from '../../../wasm/assembly.ts'
import type { Routine } from '../../../wasm/binary.ts'

/**
 * Closes the gaps between the rows of the output. It takes their address, their end, and a row's
 * length without and with its gap. It leaves three vectors at `totals`: the least values, the
 * greatest, and 0 unless some were not finite.
 */
export const scanRoutine = (totals: number): Routine =>
  routine(
    'scan',
    ({ words: [row, end, length, stride, into, at], vectors: [least, most, flaws, value] }) => [
      into.set(row),
      [least, most].map((extreme) => extreme.set(f32x4.loadSplat(row))),
      loopWhile(
        i32.less(row, end),
        // A row's last vector may reach into the gap.
        v128.store(i32.add(row, length), f32x4.loadSplat(row)),
        at.set(0),
        loopWhile(
          i32.less(at, length),
          value.set(v128.load(i32.add(row, at))),
          [least.set(f32x4.min(least, value)), most.set(f32x4.max(most, value))],
          flaws.set(v128.or(flaws, f32x4.sub(value, value))),
          v128.store(i32.add(into, at), value),
          at.advance(16),
        ),
        [row.advance(stride), into.advance(length)],
      ),
      [least, most, flaws].map((total, index) => v128.store(totals, total, 16 * index)),
    ],
  )
