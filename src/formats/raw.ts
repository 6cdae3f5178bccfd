/** Formats that are little more than the numbers. */
import {
  ascii,
  joined,
  type Layout,
  levelsOver,
  type RowWriter,
  type Sink,
  streamed,
} from './writer.ts'

export const f32Writer = (sink: Sink): RowWriter => streamed(sink, undefined)

export function r16Writer(sink: Sink, range: readonly [number, number]): RowWriter {
  const levelOf = levelsOver(range, 65535)
  let levels = new Uint16Array(0)
  return streamed(sink, undefined, (rows) => {
    if (levels.length < rows.length) levels = new Uint16Array(rows.length)
    for (let index = 0; index < rows.length; index++) levels[index] = levelOf(rows[index])
    return levels.subarray(0, rows.length)
  })
}

export function npyWriter(
  sink: Sink,
  { width, height, channels }: Layout,
  layers?: number,
): RowWriter {
  const shape = [...(layers ? [layers] : []), height, width, ...(channels > 1 ? [channels] : [])]
  // The data must begin at a multiple of 64 bytes.
  const description = `${`{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`.padEnd(117)}\n`
  return streamed(
    sink,
    joined([
      Uint8Array.of(0x93),
      ascii('NUMPY\x01\0'),
      Uint16Array.of(description.length),
      ascii(description),
    ]),
  )
}
