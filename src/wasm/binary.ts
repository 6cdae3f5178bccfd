/**
 * Encodes the part of WebAssembly's binary format that we need. Code is nested arrays of bytes,
 * which `packed` flattens. The cpu engine generates its code with this file, and `assembly.ts`
 * builds on it for routines that are written by hand.
 */

/** Bytes, in arrays nested to any depth. */
export type Bytes = number | Uint8Array | readonly Bytes[]

/**
 * The opcodes of SIMD instructions that take vectors and return one. A `word` prefix marks the i32
 * version of a float instruction.
 */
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

// Value types.
export const I32 = 0x7f
export const I64 = 0x7e
export const V128 = 0x7b

// Instructions with no immediate operand.
export const END = 0x0b
export const DROP = 0x1a
export const I32_EQZ = 0x45
export const I32_NE = 0x47
/** Compares as unsigned. */
export const I32_LESS = 0x49
export const I32_ADD = 0x6a
export const I32_MUL = 0x6c
export const I32_OR = 0x72

/** The type of a block that leaves no value on the stack. */
const NO_RESULT = 0x40
export const BLOCK = [0x02, NO_RESULT]
export const LOOP = [0x03, NO_RESULT]
export const IF = [0x04, NO_RESULT]

/** Encodes an integer as unsigned LEB128. */
export function unsigned(value: number): Bytes {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)]
}

/** Encodes an integer as signed LEB128. */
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
/** Encodes a SIMD instruction: the prefix byte, then its opcode. */
export const vector = (opcode: number): Bytes => [0xfd, unsigned(opcode)]
export const SPLAT = vector(0x11)
export const ANY_TRUE = vector(0x53)
export const ALL_TRUE = vector(0xa3)
export const laneOf = (lane: number): Bytes => [vector(0x1b), lane]

/** Encodes a load or store, with an alignment hint of 4 bytes and a constant offset. */
const access =
  (opcode: Bytes) =>
  (offset: number): Bytes => [opcode, 2, unsigned(offset)]
export const loadWord = access(0x28)
export const load = access(vector(0x00))
export const loadSplat = access(vector(0x09))
export const store = access(vector(0x0b))
export const loadLane = access(vector(0x56))
export const storeLane = access(vector(0x5a))

/**
 * Writes `bytes` into `target` at `offset`, and returns the offset of their end. With no target, it
 * only counts.
 */
function writeBytes(bytes: Bytes, offset: number, target?: Uint8Array): number {
  if (typeof bytes === 'number') {
    if (target) target[offset] = bytes
    return offset + 1
  }
  if (bytes instanceof Uint8Array) {
    target?.set(bytes, offset)
    return offset + bytes.length
  }
  let end = offset
  for (let i = 0; i < bytes.length; i++) end = writeBytes(bytes[i], end, target)
  return end
}

export function packed(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const flat = new Uint8Array(writeBytes(bytes, 0))
  writeBytes(bytes, 0, flat)
  return flat
}

function withLength(bytes: Bytes): Bytes {
  const flat = packed(bytes)
  return [unsigned(flat.length), flat]
}

const list = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items]
const name = (text: string): Bytes => list([...text].map((letter) => letter.charCodeAt(0)))

/** The number of i32 parameters that every routine takes. */
export const PARAMS = 4

/**
 * A function that takes four i32 and returns no value. Its other locals are `words` of i32, then
 * `vectors` of v128, then `longs` of i64.
 */
export interface Routine {
  /** The name to export it under. Undefined if it is not exported. */
  readonly name?: string
  readonly words: number
  readonly vectors: number
  readonly longs?: number
  readonly code: Bytes
}

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]
/** Encodes a section. The ids are 1 for types, 2 imports, 3 functions, 5 memory, 7 exports and 10 code. */
const section = (id: number, ...items: Bytes[]): Bytes => [id, withLength(list(items))]
// Kinds of import and export.
const FUNCTION = 0
const MEMORY = 2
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
    section(10, withLength([list([]), code, END])),
  ])

/**
 * Encodes a module that exports its memory and its named routines. It imports `fetches` functions,
 * as `fetch.0`, `fetch.1` and so on, which take the first function indices.
 */
export function moduleOf(routines: readonly Routine[], fetches: number): Uint8Array<ArrayBuffer> {
  const bodies = routines.map(({ words, vectors, longs = 0, code }) =>
    withLength([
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
