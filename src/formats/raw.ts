/** Writes the formats that are little more than the numbers: `.r16` and NumPy's `.npy`. */
import {
  ascii,
  type Encode,
  joined,
  type Layout,
  levelsOver,
  type RowWriter,
  type Sink,
  streamed,
} from './writer.ts'

export function r16Encoder(range: readonly [number, number]): Encode {
  const levelOf = levelsOver(range, 65535)
  return (rows, _, allocate) => {
    const bytes = allocate(2 * rows.length)
    const levels = new Uint16Array(bytes.buffer, bytes.byteOffset, rows.length)
    for (let index = 0; index < rows.length; index++) levels[index] = levelOf(rows[index])
    return { bytes }
  }
}

export function npyWriter(sink: Sink, layout: Layout, layers?: number): RowWriter {
  const { width, height, channels } = layout
  const shape = [...(layers ? [layers] : []), height, width, ...(channels > 1 ? [channels] : [])]
  // The data must begin at a multiple of 64 bytes.
  const description = `${`{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`.padEnd(117)}\n`
  return streamed(
    sink,
    layout,
    joined([
      Uint8Array.of(0x93),
      ascii('NUMPY\x01\0'),
      Uint16Array.of(description.length),
      ascii(description),
    ]),
  )
}
