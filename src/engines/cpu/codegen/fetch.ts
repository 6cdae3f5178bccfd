/**
 * Reads a large resource without copying it into each thread's memory. A module has only one memory,
 * so a second small module imports the resource's memory and does the reading for the first.
 */
import {
  fullScale,
  type Numbers,
  type Resource,
  sharedMemories,
} from '../../../compiler/resource.ts'
import * as w from '../../../wasm/binary.ts'
import type { Import } from '../runner.ts'
import { compileModule } from './compile-module.ts'

// WebAssembly opcodes.
const I32_SHL = 0x74
const F32_CONST = 0x43
const F32_DIV = 0x95
const F32_FROM_UNSIGNED = 0xb3
const F32_FROM_F64 = 0xb6
const REPLACE_FLOAT_LANE = 0x20

/** Returns code that loads the element at an address as a float32. Integers are scaled to 0..1. */
function loadCode(data: Numbers): w.Bytes {
  const load = (opcode: number): w.Bytes => [opcode, 0, 0]
  const scale = new Uint8Array(Float32Array.of(fullScale(data)).buffer)
  const scaled = [F32_FROM_UNSIGNED, F32_CONST, scale, F32_DIV]
  const bySize: Record<number, w.Bytes> = {
    1: [load(0x2d), scaled],
    2: [load(0x2f), scaled],
    4: load(0x2a),
    8: [load(0x2b), F32_FROM_F64],
  }
  return bySize[data.BYTES_PER_ELEMENT]
}

/** Returns the body of a function from four indices to the values at them. */
const fetchCode = (data: Numbers): w.Bytes => [
  w.get(0),
  [0, 1, 2, 3].map((lane) => [
    [w.get(0), w.laneOf(lane), w.i32(Math.log2(data.BYTES_PER_ELEMENT)), I32_SHL],
    loadCode(data),
    [w.vector(REPLACE_FLOAT_LANE), lane],
  ]),
]

export async function importOf({ data }: Resource): Promise<Import> {
  const memory = sharedMemories.get(data.buffer)
  const module = await compileModule(w.fetchModuleOf(fetchCode(data), !!memory))
  return memory
    ? { module, memory }
    : { module, bytes: new Uint8Array(data.buffer, data.byteOffset, data.byteLength) }
}
