/**
 * Reads a large resource where it lies. A module has one memory, and each thread's is its own, so a
 * second small module takes the resource's memory and does the reading for the first.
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

const [I32_SHL, F32_CONST, F32_DIV, F32_FROM_UNSIGNED, F32_FROM_F64] = [
  0x74, 0x43, 0x95, 0xb3, 0xb6,
]
const REPLACE_FLOAT_LANE = 0x20

/** From an address to the float32 there. */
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

/** Takes four indices, and gives the values there. */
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
