/** Huffman codes, as deflate writes them (RFC 1951, section 3.2.2). */

/** A code's bits, with the first in the lowest place, and how many there are. */
export type Bits = readonly [bits: number, length: number]

/**
 * Returns the depth of each leaf in the Huffman tree. `weights` must be ascending. Merged nodes are
 * then created in ascending order too, so two queues can replace a heap.
 */
function depthsOf(weights: readonly number[]): number[] {
  // The weights of the leaves, followed by those of the merged nodes.
  const nodes = [...weights]
  const parents: number[] = []
  const leaves = weights.length
  // The heads of the two queues.
  let leaf = 0
  let merged = leaves
  function takeLightest(): number {
    const index = leaf < leaves && !(nodes[merged] < nodes[leaf]) ? leaf++ : merged++
    parents[index] = nodes.length
    return nodes[index]
  }
  while (nodes.length < 2 * leaves - 1) nodes.push(takeLightest() + takeLightest())
  const depths = nodes.fill(0)
  for (let node = nodes.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1
  return depths.slice(0, leaves)
}

/**
 * Returns each symbol's code length, at most `longest` bits, or 0 if the symbol does not occur. At
 * least two symbols must occur.
 */
export function codeLengths(counts: readonly number[], longest: number): number[] {
  const symbols = [...counts.keys()]
    .filter((symbol) => counts[symbol])
    .sort((a, b) => counts[a] - counts[b])
  const total = counts.reduce((sum, count) => sum + count)
  // Raise the counts of rare symbols until the tree is shallow enough. That shortens their codes,
  // and costs the other symbols next to nothing.
  for (let minCount = total / 2 ** longest; ; minCount *= 1.5) {
    const depths = depthsOf(symbols.map((symbol) => Math.max(counts[symbol], minCount)))
    if (Math.max(...depths) > longest) continue
    const lengths = counts.map(() => 0)
    for (const [index, symbol] of symbols.entries()) lengths[symbol] = depths[index]
    return lengths
  }
}

function reversed(code: number, length: number): number {
  let bits = 0
  for (let bit = 0; bit < length; bit++) bits = (bits << 1) | ((code >> bit) & 1)
  return bits
}

/** Assigns the canonical code for each length, bit-reversed as deflate writes it. */
export function canonicalCodes(lengths: readonly number[]): Bits[] {
  const next = new Array<number>(17).fill(0)
  for (const length of lengths) if (length) next[length + 1]++
  for (let length = 2; length < next.length; length++)
    next[length] = (next[length - 1] + next[length]) << 1
  return lengths.map((length): Bits => [length && reversed(next[length]++, length), length])
}
