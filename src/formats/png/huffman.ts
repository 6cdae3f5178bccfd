/** Huffman codes, as deflate writes them (RFC 1951, section 3.2.2). */

/** A code's bits, the first lowest, and their number. */
export type Bits = readonly [bits: number, length: number]

/** The depth of each leaf in Huffman's tree. `weights` rise, so merged nodes do too, and two queues serve for a heap. */
function depthsOf(weights: readonly number[]): number[] {
  const [all, parents, leaves] = [[...weights], [] as number[], weights.length]
  let [leaf, merged] = [0, leaves]
  function takeLightest(): number {
    const index = leaf < leaves && !(all[merged] < all[leaf]) ? leaf++ : merged++
    parents[index] = all.length
    return all[index]
  }
  while (all.length < 2 * leaves - 1) all.push(takeLightest() + takeLightest())
  const depths = all.fill(0)
  for (let node = all.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1
  return depths.slice(0, leaves)
}

/** At least two symbols must occur. Those that do not, get no code. */
export function codeLengths(counts: readonly number[], longest: number): number[] {
  const symbols = [...counts.keys()]
    .filter((symbol) => counts[symbol])
    .sort((a, b) => counts[a] - counts[b])
  const total = counts.reduce((sum, count) => sum + count)
  // Counting rare symbols as less rare shortens their codes, and costs the others next to nothing.
  for (let least = total / 2 ** longest; ; least *= 1.5) {
    const depths = depthsOf(symbols.map((symbol) => Math.max(counts[symbol], least)))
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

export function canonicalCodes(lengths: readonly number[]): Bits[] {
  const next = new Array<number>(17).fill(0)
  for (const length of lengths) if (length) next[length + 1]++
  for (let length = 2; length < next.length; length++)
    next[length] = (next[length - 1] + next[length]) << 1
  return lengths.map((length): Bits => [length && reversed(next[length]++, length), length])
}
