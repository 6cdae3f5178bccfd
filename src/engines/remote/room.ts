/** Where an engine puts the samples that it is sent. */
import { extremes } from '../../bake/extremes.ts'
import { f32x4, i32, loopWhile, routine, v128 } from '../../wasm/assembly.ts'
import { moduleOf } from '../../wasm/binary.ts'

const PAGE_BYTES = 2 ** 16
/** Three vectors come first: the least values, the greatest, and 0 unless some were not finite. */
const FIRST_SAMPLE = 48

const SCAN = routine('scan', ({ words: [at, end], vectors: [least, most, flaws, value] }) => [
  [least, most].map((extreme) => extreme.set(v128.load(at))),
  loopWhile(
    i32.less(at, end),
    value.set(v128.load(at)),
    [least.set(f32x4.min(least, value)), most.set(f32x4.max(most, value))],
    flaws.set(v128.or(flaws, f32x4.sub(value, value))),
    at.advance(16),
  ),
  [least, most, flaws].map((total, index) => v128.store(16 * index, total)),
])

export interface Room {
  /** It takes the place of the last one. */
  samples(length: number): Float32Array
  extremesOf(samples: Float32Array): [number, number]
}

/** In WebAssembly's memory, where the extremes are found several times as fast. */
export function createRoom(): Room {
  if (typeof WebAssembly === 'undefined')
    return { samples: (length) => new Float32Array(length), extremesOf: extremes }
  const { memory, scan } = new WebAssembly.Instance(new WebAssembly.Module(moduleOf([SCAN], 0)))
    .exports as { memory: WebAssembly.Memory; scan(from: number, to: number): void }
  return {
    samples(length) {
      const lacking = FIRST_SAMPLE + 4 * length + 16 - memory.buffer.byteLength
      if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES))
      return new Float32Array(memory.buffer, FIRST_SAMPLE, length)
    },
    extremesOf(samples) {
      const end = FIRST_SAMPLE + samples.byteLength
      // The last vector may reach past the samples.
      new Float32Array(memory.buffer, end, 4).fill(samples[0])
      scan(FIRST_SAMPLE, end)
      const totals = new Float32Array(memory.buffer, 0, 12)
      return totals.subarray(8).every((flaw) => flaw === 0)
        ? extremes(totals.subarray(0, 8))
        : [Number.NaN, Number.NaN]
    },
  }
}
