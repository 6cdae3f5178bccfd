/** The PNG encoder's inner loops, in WebAssembly. Their parameters are addresses. */
import {
  type Code,
  f32x4,
  f64x2,
  i32,
  i32x4,
  i64,
  ifElse,
  type Local,
  loopWhile,
  routine,
  u8x16,
  u16x8,
  v128,
} from '../../wasm/assembly.ts'
import { type Bytes, moduleOf, type Routine } from '../../wasm/binary.ts'

/** The bytes in a group: one SIMD vector. Runs of zeros are measured in whole groups. */
export const GROUP = 16
/** The longest run of zeros, in groups. A deflate match is at most 258 bytes. */
export const MOST_IN_RUN = 16
/** Neighbouring bytes are counted in different tables, so that no count waits for the one before. */
export const COUNT_TABLES = 8

/** The layout of the routines' memory, as byte addresses. */
export const AT = {
  /** Three float64s: the low end of the range, the levels per unit, and the top level. */
  range: 0,
  /** Where a routine stores its results. */
  results: 64,
  /** A 32-bit count for each length of run. */
  runCounts: 128,
  /** Sixteen bytes for each length of run: its code, then the code's length in bits. */
  runCodes: 256,
  /** Four bytes for each byte value: its code, then the code's length in bits. */
  byteCodes: 1024,
  /** `COUNT_TABLES` tables, each with a 32-bit count for every byte value. */
  byteCounts: 2048,
  /** The start of the memory that callers may use. */
  free: 2048 + 1024 * COUNT_TABLES,
}

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index)
const doubles = (value: number): Code => v128.constant(Float64Array.of(value, value))

/**
 * Quantises floats to big-endian levels of `size` bytes, rounding as `levelsOver` does. The vector
 * at `AT.results` stays zero if all were finite, since x − x is 0 only for a finite x.
 */
const quantise = (size: number): Routine =>
  routine(`quantise${size}`, ({ words: [from, to, into], vectors: [low, scale, top, flaws] }) => {
    function levelsAt(offset: number): Code {
      const exact = f64x2.add(
        f64x2.mul(f64x2.sub(f64x2.loadFloats(from, offset), low), scale),
        doubles(0.5),
      )
      // Adding 2⁵² leaves a whole number in the lowest bytes.
      return f64x2.add(f64x2.floor(f64x2.min(f64x2.max(exact, doubles(0)), top)), doubles(2 ** 52))
    }
    const lanes = upTo(16).map(
      (lane) => (8 * Math.floor(lane / size) + size - 1 - (lane % size)) % 32,
    )
    return [
      [low, scale, top].map((local, index) => local.set(f64x2.loadSplat(AT.range, 8 * index))),
      flaws.set(v128.load(AT.results)),
      loopWhile(
        i32.less(from, to),
        flaws.set(v128.or(flaws, f32x4.sub(v128.load(from), v128.load(from)))),
        v128.store(into, v128.shuffle(levelsAt(0), levelsAt(8), lanes)),
        from.advance(16),
        into.advance(4 * size),
      ),
      v128.store(AT.results, flaws),
    ]
  })

const distance = (a: Code, b: Code): Code =>
  v128.or(u8x16.subSaturating(a, b), u8x16.subSaturating(b, a))

/**
 * The Paeth filter, for pixels of `size` bytes. `row` and `above` begin one pixel early.
 *
 * It predicts whichever of left, up and corner is nearest to left + up − corner. Their distances
 * from that are |up − corner|, |left − corner|, and the sum or the difference of those two. The sum
 * never wins, so all of it fits in bytes.
 */
const paeth = (size: number): Routine =>
  routine(
    `paeth${size}`,
    ({ words: [row, above, into, end], vectors: [left, up, corner, fromLeft, fromUp] }) => {
      const isSum = u8x16.equal(u8x16.atMost(corner, left), u8x16.atMost(corner, up))
      const fromCorner = v128.or(distance(fromLeft, fromUp), isSum)
      const side = v128.select(left, up, u8x16.atMost(fromLeft, fromUp))
      const prediction = v128.select(
        side,
        corner,
        u8x16.atMost(u8x16.min(fromLeft, fromUp), fromCorner),
      )
      return loopWhile(
        i32.less(into, end),
        [left.set(v128.load(row)), up.set(v128.load(above, size)), corner.set(v128.load(above))],
        [fromLeft.set(distance(up, corner)), fromUp.set(distance(left, corner))],
        v128.store(into, u8x16.sub(v128.load(row, size), prediction)),
        [row, above, into].map((address) => address.advance(16)),
      )
    },
  )

/**
 * Sums bytes for Adler-32. Stores three vectors at `AT.results`: the bytes' sums, the total of
 * those sums before each group, and the bytes weighted by their place in the group.
 */
const sum = routine('sum', ({ words: [from, to], vectors: [plain, earlier, weighted, bytes] }) => {
  const weigh = (half: Code, first: number): Code =>
    i32x4.dot(half, v128.constant(Uint16Array.from(upTo(8), (lane) => first - lane)))
  return [
    loopWhile(
      i32.less(from, to),
      bytes.set(v128.load(from)),
      earlier.set(i32x4.add(earlier, plain)),
      plain.set(i32x4.add(plain, i32x4.fromPairs(u16x8.fromPairs(bytes)))),
      weighted.set(
        i32x4.add(
          weighted,
          i32x4.add(weigh(u16x8.fromLow(bytes), 16), weigh(u16x8.fromHigh(bytes), 8)),
        ),
      ),
      from.advance(GROUP),
    ),
    [plain, earlier, weighted].map((local, index) => v128.store(AT.results, local, 16 * index)),
  ]
})

/**
 * Emits a loop over the groups. `onByte` runs for each byte of a group that is not all zeros, with
 * 4 × the byte's value in `entry`. `onRun` runs for each run of zeros, with its length in groups in
 * `entry`.
 */
function overGroups(
  [from, to, , , entry]: readonly Local[],
  onByte: (index: number) => Bytes,
  onRun: Bytes,
): Code {
  const hasBits = v128.anyTrue(v128.load(from))
  const runContinues = i32.and(
    i32.isZero(hasBits),
    i32.and(i32.less(from, to), i32.less(entry, MOST_IN_RUN)),
  )
  const eachByte = upTo(GROUP).map((index) => [
    entry.set(i32.shiftLeft(i32.loadByte(from, index), 2)),
    onByte(index),
  ])
  return loopWhile(
    i32.less(from, to),
    ifElse(
      hasBits,
      [eachByte, from.advance(GROUP)],
      [entry.set(0), loopWhile(runContinues, entry.advance(1), from.advance(GROUP)), onRun],
    ),
  )
}

/** Counts byte values into `AT.byteCounts`, and runs of zeros into `AT.runCounts`. */
const count = routine('count', ({ words }) => {
  const entry = words[4]
  const increment = (table: number): Code =>
    i32.store(entry, i32.add(i32.load(entry, table), 1), table)
  return overGroups(words, (index) => increment(AT.byteCounts + 1024 * (index % COUNT_TABLES)), [
    entry.set(i32.shiftLeft(entry, 2)),
    increment(AT.runCounts),
  ])
})

/**
 * Writes Huffman codes from address `into`, whose first `filled` bits are already in use. Stores
 * the final `into` and `filled` at `AT.results`.
 */
const pack = routine('pack', ({ words, longs: [bits] }) => {
  const [, , into, filled, entry] = words
  const append = (code: Code, length: Code): Code => [
    bits.set(i64.or(bits, i64.shiftLeft(code, i64.fromWord(filled)))),
    filled.advance(length),
  ]
  const flush = [
    i64.store(into, bits),
    into.advance(i32.shiftRight(filled, 3)),
    bits.set(i64.shiftRight(bits, i64.fromWord(i32.and(filled, 56)))),
    filled.set(i32.and(filled, 7)),
  ]
  const onByte = (index: number): Bytes => [
    append(i64.loadHalf(entry, AT.byteCodes), i32.loadByte(entry, AT.byteCodes + 2)),
    index % 4 === 3 ? flush : [],
  ]
  const onRun = [
    entry.set(i32.shiftLeft(entry, 4)),
    append(i64.load(entry, AT.runCodes), i32.load(entry, AT.runCodes + 8)),
    flush,
  ]
  return [
    bits.set(i64.loadByte(into)),
    overGroups(words, onByte, onRun),
    i32.store(AT.results, into),
    i32.store(AT.results, filled, 4),
  ]
})

export type Routines = { readonly memory: WebAssembly.Memory } & Record<
  `quantise${number}` | `paeth${number}` | 'sum' | 'count' | 'pack',
  (...addresses: number[]) => void
>

/** Undefined until the first attempt to load, and null if that failed. */
let loaded: Routines | null | undefined

/** Returns this thread's instance, or undefined where a page's policy forbids WebAssembly. */
export function loadRoutines(): Routines | undefined {
  if (loaded === undefined) {
    const code = moduleOf(
      [...[1, 2, 3].map(quantise), ...[1, 2, 3, 4, 6, 8].map(paeth), sum, count, pack],
      0,
    )
    try {
      loaded = new WebAssembly.Instance(new WebAssembly.Module(code)).exports as Routines
    } catch {
      loaded = null
    }
  }
  return loaded ?? undefined
}
