/** Parses the assembly that Mesa prints for an AMD GPU, and finds its loops. */

/**
 * Returns the `instructions` and the `loops`. An instruction has an `op`, its `operands`, the label
 * of its `block` and, if it jumps, the index of its `target`. A loop has a `label`, and the
 * indices of its `first` and `last` instructions.
 */
export function parseListing(text) {
  const instructions = []
  const labels = new Map()
  let block = 'the start'
  for (const line of text.split('\n')) {
    const code = line.split(';')[0].trim()
    // Mesa prints a run of equal instructions once, such as the two squarings of a fourth power.
    const [, repeats] = /^\(then repeated (\d+) times\)$/.exec(code) ?? []
    if (repeats) {
      instructions.push(...Array(Number(repeats)).fill(instructions.at(-1)))
    } else if (code.endsWith(':')) {
      block = code.slice(0, -1)
      labels.set(block, instructions.length)
    } else if (code) {
      const [op, ...operands] = code.split(/[\s,]+/)
      if (!/^[a-z]\w+$/.test(op)) throw new Error(`This is not an instruction: ${code}`)
      instructions.push({ op, operands, block })
    }
  }

  // A loop runs from a label to the last jump back to it. Nested loops may begin at one instruction.
  const loops = new Map()
  for (const [index, instruction] of instructions.entries()) {
    if (!/^s_c?branch/.test(instruction.op)) continue
    const [label] = instruction.operands
    const target = labels.get(label)
    if (target === undefined) throw new Error(`The listing jumps to ${label}, which it lacks.`)
    instruction.target = target
    if (target <= index) loops.set(label, { label, first: target, last: index })
  }
  return { instructions, loops: [...loops.values()] }
}

/** The innermost loop that holds the instruction at `index`, or undefined. */
export const loopAround = ({ loops }, index) =>
  loops
    .filter(({ first, last }) => first <= index && index <= last)
    .sort((a, b) => b.first - a.first || a.last - b.last)[0]
