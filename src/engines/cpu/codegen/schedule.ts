/**
 * Sorts values by how often they must be computed, and cuts each sort into short passes. A pass is
 * one loop along a block's columns or rows, with few enough values to keep them in registers.
 */

import { type Instruction, inOrder } from './instruction-graph.ts'
import { nameOf, type Predicate, predicatesOf } from './predicates.ts'

export interface Pass {
  readonly along: 'nothing' | 'columns' | 'rows'
  readonly steps: readonly Instruction[]
  /** The pass skips any four samples of which none meets this predicate. */
  readonly predicate?: Predicate
}

export interface Schedule {
  readonly perBlock: readonly Pass[]
  /** Run on a block's first row, and on each at which one of their keys changes. */
  readonly perLatticeRow: readonly {
    readonly keys: readonly Instruction[]
    readonly passes: readonly Pass[]
  }[]
  readonly perRow: readonly Pass[]
}

/**
 * The bounds on a pass's steps. The processor overlaps the iterations of a short loop: passes of 100
 * steps were a fifth slower.
 */
const SHORTEST_PASS = 16
const LONGEST_PASS = 36
/** A run of fewer steps than this costs less than testing whether to skip it. */
const LEAST_SKIPPED = 40

/** Returns the values that a step computes: a loop's or a memo's results, or else the step itself. */
export const madeBy = (step: Instruction): readonly Instruction[] =>
  (step.loop ?? step.memo)?.results ?? [step]
const makerOf = (value: Instruction): Instruction => (value.op === 'result' ? value.args[0] : value)

/** Cuts steps into passes where the fewest values are live, since those must go through memory. */
function cut(steps: readonly Instruction[], along: Pass['along'], predicate?: Predicate): Pass[] {
  const lastUses = new Map<Instruction, number>()
  for (const [index, { args }] of steps.entries())
    for (const arg of args) lastUses.set(makerOf(arg), index)
  const lastUseCounts = steps.map(() => 0)
  let alive = 0
  const aliveAfter = steps.map((step, index) => {
    const lastUse = lastUses.get(step)
    if (lastUse !== undefined) lastUseCounts[lastUse]++
    alive += +(lastUse !== undefined) - lastUseCounts[index]
    return alive
  })
  const passes: Pass[] = []
  for (let start = 0, end = 0; start < steps.length; start = end) {
    const window = aliveAfter.slice(
      start + SHORTEST_PASS - 1,
      Math.min(start + LONGEST_PASS, steps.length - SHORTEST_PASS / 2),
    )
    const fewest = Math.min(...window)
    const takesAll = window.length === 0 || (steps.length - start <= LONGEST_PASS && fewest > 2)
    end = takesAll ? steps.length : start + SHORTEST_PASS + window.indexOf(fewest)
    passes.push({ along, steps: steps.slice(start, end), predicate })
  }
  return passes
}

function grouped<T>(items: readonly T[], isAlike: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = []
  for (const [index, item] of items.entries()) {
    if (index > 0 && isAlike(items[index - 1], item)) groups[groups.length - 1].push(item)
    else groups.push([item])
  }
  return groups
}

function samplePasses(
  steps: readonly Instruction[],
  predicates: Map<Instruction, Predicate>,
): Pass[] {
  const predicateOf = (step: Instruction): Predicate => predicates.get(step) as Predicate
  const runs = grouped(
    steps,
    (a, b) =>
      predicateOf(a) === predicateOf(b) || nameOf(predicateOf(a)) === nameOf(predicateOf(b)),
  ).map((run) => {
    const isWorthIt =
      nameOf(predicateOf(run[0])) &&
      (run.length >= LEAST_SKIPPED || run.some(({ loop, memo }) => loop ?? memo))
    return { run, predicate: isWorthIt ? predicateOf(run[0]) : undefined }
  })
  return grouped(runs, (a, b) => !a.predicate && !b.predicate).flatMap((group) =>
    cut(
      group.flatMap(({ run }) => run),
      'columns',
      group[0].predicate,
    ),
  )
}

export function schedule(outputs: readonly Instruction[]): Schedule {
  const order = inOrder(outputs)
  const steps = order.filter(({ op }) => op !== 'constant' && op !== 'given' && op !== 'result')
  const stepsAt = (...rates: Instruction['rate'][]): Instruction[] =>
    steps.filter(({ rate }) => rates.includes(rate))
  const groups = new Map<string, Instruction[]>()
  // A value's keys include its arguments' keys, so sorting by their number puts arguments first.
  for (const cell of stepsAt('cell').sort((a, b) => a.keys.length - b.keys.length)) {
    const name = `${cell.keys.map(({ id }) => id).sort()}`
    if (!groups.get(name)?.push(cell)) groups.set(name, [cell])
  }
  return {
    perBlock: [
      ...cut(stepsAt('once'), 'nothing'),
      ...cut(stepsAt('column'), 'columns'),
      ...cut(stepsAt('row', 'latticeRow'), 'rows'),
    ],
    perLatticeRow: [...groups.values()].map((cells) => ({
      keys: cells[0].keys,
      passes: cut(cells, 'columns'),
    })),
    perRow: samplePasses(stepsAt('sample'), predicatesOf(order)),
  }
}
