/** The public `toSeed` function, which turns text or any number into a valid seed. */
import { isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { SEED } from './shared/lattice.ts'

/** Mixes a 32-bit word reversibly, so that every input bit affects every output bit. */
function mixBits(word: number): number {
  let hash = word
  for (const multiplier of [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35])
    hash = Math.imul(hash ^ (hash >>> 16), multiplier)
  return (hash ^ (hash >>> 16)) >>> 0
}

/**
 * Returns a seed for any text, number or BigInt. A valid seed is returned unchanged, whichever of
 * those types it comes as. Anything else is hashed, to the same seed in every release.
 */
export function toSeed(value: string | number | bigint): number {
  const isNotFinite = typeof value === 'number' && !Number.isFinite(value)
  if (isNotFinite || !['string', 'number', 'bigint'].includes(typeof value))
    throw new InputError(`toSeed needs text, a finite number or a BigInt, not ${show(value)}.`)
  // An accent may be typed as one character or as two.
  const text = String(value).normalize()
  if (`${Number(text)}` === text && isNumberWithin(Number(text), SEED)) return Number(text)
  let hash = 0x27d4eb2f
  for (let index = 0; index < text.length; index++)
    hash = mixBits(hash + text.charCodeAt(index) + 1)
  return hash
}
