import { isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { SEED } from './shared/lattice.ts'

/** A bijection of 32-bit words, in which every bit moves every other. */
function stirred(word: number): number {
  let hash = word
  for (const multiplier of [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35])
    hash = Math.imul(hash ^ (hash >>> 16), multiplier)
  return (hash ^ (hash >>> 16)) >>> 0
}

/**
 * A seed from any text, number or BigInt. A valid seed is returned as it is, whichever way it is
 * written. All else is hashed, to the same seed in every release.
 */
export function toSeed(value: string | number | bigint): number {
  const isMissing = typeof value === 'number' && !Number.isFinite(value)
  if (isMissing || !['string', 'number', 'bigint'].includes(typeof value))
    throw new InputError(`toSeed needs text, a finite number or a BigInt, not ${show(value)}.`)
  // An accent may be typed as one character or as two.
  const text = String(value).normalize()
  if (`${Number(text)}` === text && isNumberWithin(Number(text), SEED)) return Number(text)
  let hash = 0x27d4eb2f
  for (let index = 0; index < text.length; index++)
    hash = stirred(hash + text.charCodeAt(index) + 1)
  return hash
}
