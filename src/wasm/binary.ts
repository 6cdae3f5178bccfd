/**
 * As much of WebAssembly's binary format as we write. The cpu engine generates its code in these
 * terms. `assembly` spells routines that are written by hand.
 */

/** Bytes, nested at will. */
export type Bytes = number | Uint8Array | readonly Bytes[]

/** Instructions that take vectors and give one. The integer ones begin with `word`. */
export const VECTOR_OPCODES = {
  wordLess: 0x39,
  equal: 0x41,
  differ: 0x42,
  less: 0x43,
  not: 0x4d,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  xor: 0x51,
  bitSelect: 0x52,
  floor: 0x68,
  nearest: 0x6a,
  shiftLeft: 0xab,
  shiftRight: 0xad,
  wordAdd: 0xae,
  wordSub: 0xb1,
  wordMul: 0xb5,
  wordMin: 0xb6,
  unsignedMin: 0xb7,
  wordMax: 0xb8,
  sqrt: 0xe3,
  add: 0xe4,
  sub: 0xe5,
  mul: 0xe6,
  div: 0xe7,
  min: 0xea,
  max: 0xeb,
  truncate: 0xf8,
  toFloat: 0xfa,
}

export const [I32, I64, V128] = [0x7f, 0x7e, 0x7b]
export const [END, DROP, I32_EQZ, I32_NE, I32_LESS, I32_ADD, I32_MUL, I32_OR] = [
  0x0b, 0x1a, 0x45, 0x47, 0x49, 0x6a, 0x6c, 0x72,
]
export const [BLOCK, LOOP, IF] = [0x02, 0x03, 0x04].map((opcode) => [opcode, 0x40])

export function unsigned(value: number): Bytes {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)]
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)]
}

export const get = (local: number): Bytes => [0x20, unsigned(local)]
export const set = (local: number): Bytes => [0x21, unsigned(local)]
export const i32 = (value: number): Bytes => [0x41, signed(value)]
export const call = (index: number): Bytes => [0x10, unsigned(index)]
export const branch = (depth: number): Bytes => [0x0c, depth]
export const branchIf = (depth: number): Bytes => [0x0d, depth]
export const advance = (local: number, by: Bytes): Bytes => [get(local), by, I32_ADD, set(local)]
export const vector = (opcode: number): Bytes => [0xfd, unsigned(opcode)]
export const [SPLAT, ANY_TRUE, ALL_TRUE] = [0x11, 0x53, 0xa3].map(vector)
export const laneOf = (lane: number): Bytes => [vector(0x1b), lane]

const access =
  (opcode: Bytes) =>
  (offset: number): Bytes => [opcode, 2, unsigned(offset)]
export const loadWord = access(0x28)
export const [load, loadSplat, store, loadLane, storeLane] = [0x00, 0x09, 0x0b, 0x56, 0x5a].map(
  (opcode) => access(vector(opcode)),
)

/** Gives where they end. With no array, it only counts. */
function put(bytes: Bytes, at: number, into?: Uint8Array): number {
  if (typeof bytes === 'number') {
    if (into) into[at] = bytes
    return at + 1
  }
  if (bytes instanceof Uint8Array) {
    into?.set(bytes, at)
    return at + bytes.length
  }
  let end = at
  for (let i = 0; i < bytes.length; i++) end = put(bytes[i], end, into)
  return end
}

export function packed(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const flat = new Uint8Array(put(bytes, 0))
  put(bytes, 0, flat)
  return flat
}

function sized(bytes: Bytes): Bytes {
  const flat = packed(bytes)
  return [unsigned(flat.length), flat]
}

const list = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items]
const name = (text: string): Bytes => list([...text].map((letter) => letter.charCodeAt(0)))

export const PARAMS = 4

/** Every function takes four i32 and gives nothing. Its other locals are i32, then vectors, then i64. */
export interface Routine {
  /** If it is exported. */
  readonly name?: string
  readonly words: number
  readonly vectors: number
  readonly longs?: number
  readonly code: Bytes
}

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]
const section = (id: number, ...items: Bytes[]): Bytes => [id, sized(list(items))]
const [FUNCTION, MEMORY] = [0, 2]
const ROUTINE_TYPE = [0x60, list(new Array(PARAMS).fill(I32)), 0]
const FETCH_TYPE = [0x60, list([V128]), list([V128])]

/** A module that imports `data.memory`, and exports `fetch`, a function from a vector to a vector. */
export const fetchModuleOf = (code: Bytes, isShared: boolean): Uint8Array<ArrayBuffer> =>
  packed([
    HEADER,
    section(1, FETCH_TYPE),
    section(2, [
      name('data'),
      name('memory'),
      MEMORY,
      isShared ? [3, 0, unsigned(2 ** 16)] : [0, 0],
    ]),
    section(3, 0),
    section(7, [name('fetch'), FUNCTION, 0]),
    section(10, sized([list([]), code, END])),
  ])

/** It exports its memory, and imports so many `fetch` functions, as `fetch.0` and on. Those come first among its functions. */
export function moduleOf(routines: readonly Routine[], fetches: number): Uint8Array<ArrayBuffer> {
  const bodies = routines.map(({ words, vectors, longs = 0, code }) =>
    sized([
      list([
        [unsigned(words), I32],
        [unsigned(vectors), V128],
        [unsigned(longs), I64],
      ]),
      code,
      END,
    ]),
  )
  return packed([
    HEADER,
    section(1, ROUTINE_TYPE, FETCH_TYPE),
    section(
      2,
      ...Array.from({ length: fetches }, (_, index) => [
        name('fetch'),
        name(`${index}`),
        FUNCTION,
        1,
      ]),
    ),
    section(3, ...routines.map(() => 0)),
    section(5, [0, 1]),
    section(
      7,
      [name('memory'), MEMORY, 0],
      ...routines.flatMap((routine, index): Bytes[] =>
        routine.name ? [[name(routine.name), FUNCTION, unsigned(fetches + index)]] : [],
      ),
    ),
    section(10, ...bodies),
  ])
}
