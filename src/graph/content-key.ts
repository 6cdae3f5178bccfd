/**
 * A hash of what a graph computes, for caching simulations. Names and groups do not affect it, and a
 * param counts as its value.
 */
import { exactLiteral, graphKeys, hashedWith } from './graph-key.ts'
import { isParam } from './inputs.ts'
import { type Pixels, typedData } from './pixels.ts'

/** Odd constants that mix bits well, one for each 32-bit lane of the hash. */
const MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f]

/** Returns a 128-bit hash, in hexadecimal. It tells contents apart, but is not cryptographic. */
function hashOf(numbers: ArrayLike<number>): string {
  const lanes = MULTIPLIERS.map((multiplier, lane) => {
    let hash = numbers.length + lane
    for (let index = 0; index < numbers.length; index++) {
      hash = Math.imul(hash ^ numbers[index], multiplier)
      hash ^= hash >>> (13 + lane)
    }
    return (hash >>> 0).toString(16).padStart(8, '0')
  })
  return lanes.join('')
}

const hashOfText = (text: string): string => hashOf(new TextEncoder().encode(text))

const pixelHashes = new WeakMap<object, string>()

function pixelsText(pixels: Pixels): string {
  const { width, height, inclusive, place, data } = pixels
  if (!pixelHashes.has(data)) {
    const typed = typedData(pixels)
    const words =
      typed.BYTES_PER_ELEMENT < 4
        ? typed
        : new Int32Array(typed.buffer, typed.byteOffset, typed.byteLength / 4)
    pixelHashes.set(data, `${typed.BYTES_PER_ELEMENT} ${hashOf(words)}`)
  }
  return JSON.stringify([width, height, !!inclusive, place?.metres, pixelHashes.get(data)])
}

/** Returns the hash of `content`, which may hold fields and any JSON value. */
export function contentKey(
  content: readonly unknown[],
  params: Readonly<Record<string, number>>,
): string {
  const keyOf = graphKeys({
    expandsGroups: true,
    literal: exactLiteral,
    image: pixelsText,
    substitute: (node) => (isParam(node) ? exactLiteral(params[node.name]) : undefined),
    node: hashedWith(hashOfText),
  })
  return hashOfText(content.map(keyOf).join())
}
