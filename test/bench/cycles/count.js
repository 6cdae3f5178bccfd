/**
 * Counts the cycles that one wave spends in a listing, by walking it from its start to its end.
 *
 * A wave is 64 invocations that run in step. It repeats a loop until its last lane is done, and enters
 * a branch if any lane does. The walk follows fixed loops by their counters. Every loop or branch that
 * depends on data needs a _given_, and is refused without one:
 *
 *     { name: 'filling the table', kind: 'loop', holds: /^ds_write/, counts: [3, 5] }
 *
 * - `kind` is `loop` or `branch`.
 * - `holds`, if present, limits it to those with such an instruction inside. The first given that fits is used.
 * - `counts` has a number for each time that the wave reaches one, and must be used up: a loop's
 *   iterations, or for a branch, 1 to enter the code that follows it and 0 to jump. One number in place
 *   of the list serves every time.
 */
import { loopAround, parseListing } from './listing.js'
import { Scalars } from './scalars.js'

/** A walk that is longer than this is taken to be endless. */
const MOST_STEPS = 1e6

/** Hands out the givens' counts in order. */
class Givens {
  #givens
  #uses = new Map()

  constructor(givens) {
    this.#givens = givens
  }

  /** Returns the next count for the loop or the branch at the label `block`, which guards `body`. */
  next(kind, block, body) {
    const fits = ({ holds }) => !holds || body.some(({ op }) => holds.test(op))
    const given = this.#givens.find((given) => given.kind === kind && fits(given))
    if (!given)
      throw new Error(`The ${kind} at ${block} depends on data, and no count is given for it.`)
    const uses = this.#uses.get(given) ?? 0
    this.#uses.set(given, uses + 1)
    const count = Array.isArray(given.counts) ? given.counts[uses] : given.counts
    if (count === undefined)
      throw new Error(
        `The ${kind} at ${block} needs more than the ${uses} counts of ${given.name}.`,
      )
    return count
  }

  /** Counts that are left over mean that the compiled code is not shaped as the givens suppose. */
  checkUsedUp() {
    for (const given of this.#givens) {
      const uses = this.#uses.get(given) ?? 0
      const wanted = Array.isArray(given.counts) ? given.counts.length : 1
      if (uses < wanted)
        throw new Error(`The listing used only ${uses} of the ${wanted} counts of ${given.name}.`)
    }
  }
}

/** Returns the cycles of one wave. `cyclesOf` gives the price of an instruction, by its name. */
export function countCycles(text, cyclesOf, givenList = []) {
  const listing = parseListing(text)
  const { instructions, loops } = listing
  const scalars = new Scalars()
  const givens = new Givens(givenList)
  /** For each loop: the `passes` begun since it was entered, and its given `iterations`. */
  const progress = new Map()
  const priceOf = (from, to) =>
    instructions.slice(from, to).reduce((sum, { op }) => sum + cyclesOf(op), 0)

  /** Whether the wave leaves a loop that depends on data, at the test at `index`. */
  function leaves(loop, index) {
    const { label, first, last } = loop
    const state = progress.get(loop)
    const body = instructions.slice(first, last + 1)
    state.iterations ??= givens.next('loop', label, body)
    // A test that comes before most of the work is reached once more than the work is done.
    const isBeforeWork = priceOf(first, index) < priceOf(index, last)
    return state.passes - (isBeforeWork ? 1 : 0) >= state.iterations
  }

  function jumps(index) {
    const { op, target, block } = instructions[index]
    if (op === 's_branch') return true
    if (op.startsWith('s_cbranch_scc') && scalars.condition !== undefined)
      return scalars.condition === op.endsWith('1')
    const loop = loopAround(listing, index)
    if (target <= index) return !leaves(loop, index)
    if (loop && target > loop.last) return leaves(loop, index)
    return !givens.next('branch', block, instructions.slice(index + 1, target))
  }

  let cycles = 0
  let previous = -1
  for (let index = 0, steps = 0; instructions[index]?.op !== 's_endpgm'; steps++) {
    const instruction = instructions[index]
    if (!instruction) throw new Error('The listing ends with no s_endpgm.')
    if (steps > MOST_STEPS) throw new Error(`The loop around ${instruction.block} does not end.`)
    for (const loop of loops.filter(({ first }) => first === index)) {
      if (previous < loop.first || previous > loop.last) progress.set(loop, { passes: 1 })
      else if (instructions[previous].operands[0] === loop.label) progress.get(loop).passes++
    }
    cycles += cyclesOf(instruction.op)
    previous = index
    const isJump = instruction.target !== undefined
    if (!isJump) scalars.execute(instruction)
    index = isJump && jumps(index) ? instruction.target : index + 1
  }
  givens.checkUsedUp()
  return cycles
}
