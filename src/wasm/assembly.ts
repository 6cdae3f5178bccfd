/** WebAssembly written as nested calls: `i32.add(at, 8)` is the code for both operands, then the sum. */
import * as w from './binary.ts'

export type Code = readonly w.Bytes[]

/** A number is an i32 constant. */
type Operand = Code | number

const codeOf = (operand: Operand): w.Bytes =>
  typeof operand === 'number' ? w.i32(operand) : operand

const op =
  (opcode: w.Bytes) =>
  (...operands: Operand[]): Code => [operands.map(codeOf), opcode]

const load =
  (opcode: w.Bytes) =>
  (address: Operand, offset = 0): Code => [codeOf(address), opcode, 0, w.unsigned(offset)]

const store =
  (opcode: w.Bytes) =>
  (address: Operand, value: Operand, offset = 0): Code => [
    codeOf(address),
    codeOf(value),
    opcode,
    0,
    w.unsigned(offset),
  ]

export const i32 = {
  load: load(0x28),
  loadByte: load(0x2d),
  store: store(0x36),
  isZero: op(0x45),
  less: op(0x49),
  add: op(0x6a),
  mul: op(0x6c),
  and: op(0x71),
  shiftLeft: op(0x74),
  shiftRight: op(0x76),
}

export const i64 = {
  load: load(0x29),
  loadByte: load(0x31),
  loadHalf: load(0x33),
  store: store(0x37),
  or: op(0x84),
  shiftLeft: op(0x86),
  shiftRight: op(0x88),
  fromWord: op(0xad),
}

const simd = (opcode: number): ((...operands: Operand[]) => Code) => op(w.vector(opcode))

export const v128 = {
  load: load(w.vector(0x00)),
  store: store(w.vector(0x0b)),
  constant: ({ buffer }: ArrayBufferView): Code => [w.vector(0x0c), new Uint8Array(buffer)],
  /** Picks bytes by index: 0 to 15 from `a`, and 16 to 31 from `b`. */
  shuffle: (a: Code, b: Code, lanes: readonly number[]): Code => [a, b, w.vector(0x0d), lanes],
  or: simd(0x50),
  select: simd(0x52),
  anyTrue: simd(0x53),
}

/** Operations on sixteen bytes. These lanes are unsigned, as are those of `u16x8`. */
export const u8x16 = {
  equal: simd(0x23),
  atMost: simd(0x2a),
  sub: simd(0x71),
  subSaturating: simd(0x73),
  min: simd(0x77),
}

export const u16x8 = { fromLow: simd(0x89), fromHigh: simd(0x8a), fromPairs: simd(0x7d) }

export const i32x4 = { fromPairs: simd(0x7f), add: simd(0xae), dot: simd(0xba) }

export const f32x4 = {
  loadSplat: load(w.vector(0x09)),
  min: simd(0xea),
  max: simd(0xeb),
  add: simd(0xe4),
  sub: simd(0xe5),
  mul: simd(0xe6),
}

export const f64x2 = {
  loadSplat: load(w.vector(0x0a)),
  /** Loads two float32 values and widens them. */
  loadFloats: (address: Operand, offset = 0): Code =>
    simd(0x5f)(load(w.vector(0x5d))(address, offset)),
  floor: simd(0x75),
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  min: simd(0xf6),
  max: simd(0xf7),
}

/** A local variable. Used as code, it pushes its value. */
export type Local = Code & { set(value: Operand): Code; advance(by: Operand): Code }

function localAt(index: number): Local {
  const set = op(w.set(index))
  return Object.assign([w.get(index)], {
    set,
    advance: (by: Operand) => set(i32.add([w.get(index)], by)),
  })
}

/** A `while` loop: tests `condition` before each iteration, including the first. */
export const loopWhile = (condition: Code, ...body: w.Bytes[]): Code => [
  condition,
  w.IF,
  w.LOOP,
  body,
  condition,
  w.branchIf(0),
  w.END,
  w.END,
]

const ELSE = 0x05

export const ifElse = (condition: Code, yes: w.Bytes, no: w.Bytes): Code => [
  condition,
  w.IF,
  yes,
  ELSE,
  no,
  w.END,
]

/**
 * A routine's locals by type: i32, v128 and i64. The first four `words` are the parameters, and the
 * rest start at zero.
 */
export interface Locals {
  readonly words: readonly Local[]
  readonly vectors: readonly Local[]
  readonly longs: readonly Local[]
}

const LOCALS_PER_TYPE = 10

/** Defines an exported function, whose body `write` returns. */
export function routine(name: string, write: (locals: Locals) => w.Bytes): w.Routine {
  const [words, vectors, longs] = [0, 1, 2].map((kind) =>
    Array.from({ length: LOCALS_PER_TYPE }, (_, index) => localAt(kind * LOCALS_PER_TYPE + index)),
  )
  const code = write({ words, vectors, longs })
  return {
    name,
    words: LOCALS_PER_TYPE - w.PARAMS,
    vectors: LOCALS_PER_TYPE,
    longs: LOCALS_PER_TYPE,
    code,
  }
}
