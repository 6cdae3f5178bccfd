/**
 * Reproduces Go's `math/rand`, an additive lagged Fibonacci generator. noisey and vu/synth use it
 * to turn seeds into permutation tables.
 */
import { InputError, show } from '../base/errors.ts'
import type { DataSpec } from '../graph/field.ts'
import { lazily } from '../nodes/shared/readers.ts'

/** A 64-bit seed. Beyond 2⁵³, pass a `bigint` or a string of digits. */
export type Seed64 = number | bigint | string

/** Each word of the sequence is the sum of the words `LONG_LAG` and `SHORT_LAG` places back. */
const LONG_LAG = 607
const SHORT_LAG = 273
/** 2³¹ − 1: the modulus of the Lehmer generator that expands a seed. */
const MODULUS = 2147483647
/** Go's fixed table is the state after this many draws. */
const WARM_UP = 7_800_000_000_000

function seedProblem(seed: unknown): string | undefined {
  const isWhole =
    typeof seed === 'bigint' ||
    Number.isSafeInteger(seed) ||
    (typeof seed === 'string' && /^-?\d{1,19}$/.test(seed))
  if (isWhole && BigInt.asIntN(64, BigInt(seed as Seed64)) === BigInt(seed as Seed64))
    return undefined
  return `must be a whole number of 64 bits, not ${show(seed)}. Beyond 2⁵³, put its digits in quotes`
}

export const SEED_64: DataSpec = {
  takes: 'a whole number of 64 bits; in quotes beyond 2⁵³',
  problem: seedProblem,
  keep: (seed) => (Number.isSafeInteger(Number(seed)) ? Number(seed) : `${seed}`),
}

/**
 * Expands a seed into a full state. Each word combines three draws, two of them shifted left by
 * `high` and `middle` bits.
 */
function wordsFrom(start: number, high: bigint, middle: bigint): BigUint64Array {
  let x = start
  const next = (): bigint => {
    x = (x * 48271) % MODULUS
    return BigInt(x)
  }
  for (let skipped = 0; skipped < 20; skipped++) next()
  return BigUint64Array.from(
    { length: LONG_LAG },
    () => (next() << high) ^ (next() << middle) ^ next(),
  )
}

/** Returns the index in the state array of the word drawn at step `k`. */
const slotOf = (k: number): number => (((333 - k) % LONG_LAG) + LONG_LAG) % LONG_LAG

/**
 * Returns the weights that express the word `count` steps ahead as a sum of the current words. They
 * are the coefficients of X^count modulo X⁶⁰⁷ − X³³⁴ − 1, found by square-and-multiply.
 */
function jumpWeights(count: number): BigUint64Array {
  let weights = BigUint64Array.of(1n)
  for (const bit of count.toString(2)) {
    const product = new BigUint64Array(2 * LONG_LAG)
    const shift = Number(bit)
    for (let i = 0; i < weights.length; i++) {
      for (let j = 0; j < weights.length; j++)
        product[i + j + shift] += BigInt.asUintN(64, weights[i] * weights[j])
    }
    for (let degree = product.length - 1; degree >= LONG_LAG; degree--) {
      for (const lag of [SHORT_LAG, LONG_LAG]) product[degree - lag] += product[degree]
    }
    weights = product.slice(0, Math.min(2 * weights.length, LONG_LAG))
  }
  return weights
}

/** The table that Go hard-codes as `rngCooked`, computed by jumping `WARM_UP` steps ahead. */
const fixedTable = lazily(() => {
  const start = wordsFrom(1, 20n, 10n)
  const sequence = new BigUint64Array(2 * LONG_LAG)
  for (const k of sequence.keys())
    sequence[k] = k < LONG_LAG ? start[slotOf(k)] : sequence[k - LONG_LAG] + sequence[k - SHORT_LAG]
  const weights = jumpWeights(WARM_UP)
  const table = new BigUint64Array(LONG_LAG)
  for (let k = 0; k < LONG_LAG; k++) {
    const slot = slotOf(WARM_UP + k)
    for (let j = 0; j < LONG_LAG; j++)
      table[slot] += BigInt.asUintN(64, weights[j] * sequence[j + k])
  }
  return table
})

/** A generator whose methods match those of Go's `rand.Rand`. */
export interface GoRandom {
  uint64(): bigint
  int63(): bigint
  float64(): number
  intn(count: number): number
  perm(count: number): number[]
}

/** Returns a generator that yields the same numbers as Go's `rand.New(rand.NewSource(seed))`. */
export function goRandom(seed: Seed64): GoRandom {
  const problem = seedProblem(seed)
  if (problem) throw new InputError(`The seed ${problem}.`)
  const start = (Number(BigInt(seed) % BigInt(MODULUS)) + MODULUS) % MODULUS || 89482311
  const words = wordsFrom(start, 40n, 20n).map((word, index) => word ^ fixedTable()[index])
  let step = 0
  function uint64(): bigint {
    const slot = slotOf(step)
    words[slot] += words[slotOf(step++ - SHORT_LAG)]
    return words[slot]
  }
  const int63 = (): bigint => BigInt.asUintN(63, uint64())
  const float64 = (): number => {
    const value = Number(int63()) / 2 ** 63
    return value === 1 ? float64() : value
  }
  function intn(count: number): number {
    if (!(Number.isInteger(count) && count >= 1 && count <= MODULUS)) {
      throw new InputError(`intn needs a whole number from 1 to ${MODULUS}, not ${show(count)}.`)
    }
    const value = Number(int63() >> 32n)
    return value < 2 ** 31 - (2 ** 31 % count) ? value % count : intn(count)
  }
  function perm(count: number): number[] {
    const list = [...Array(count).keys()]
    for (const i of list.keys()) {
      const j = intn(i + 1)
      ;[list[i], list[j]] = [list[j], list[i]]
    }
    return list
  }
  return { uint64, int63, float64, intn, perm }
}
