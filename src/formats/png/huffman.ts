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
  const codes = lengths.map((): Bits => [0, 0])
  for (let length = 1, code = 0; length <= 15; length++, code <<= 1)
    for (let symbol = 0; symbol < lengths.length; symbol++)
      if (lengths[symbol] === length) codes[symbol] = [reversed(code++, length), length]
  return codes
}
