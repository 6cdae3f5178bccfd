/**
 * Sorts values by how often they must be computed, and cuts each sort into short passes. A pass is
 * one loop along a block's columns or rows, with few enough values to keep them in registers.
 */

import { inOrder, type Value } from './graph.ts'
import { type Need, nameOf, needsOf } from './predicates.ts'

export interface Pass {
  readonly along: 'nothing' | 'columns' | 'rows'
  readonly steps: readonly Value[]
  /** Four samples of which none has this need are skipped. */
  readonly need?: Need
}

export interface Schedule {
  readonly perBlock: readonly Pass[]
  /** Run on a block's first row, and on each at which one of their keys changes. */
  readonly perBand: readonly { readonly keys: readonly Value[]; readonly passes: readonly Pass[] }[]
  readonly perRow: readonly Pass[]
}

/** The processor overlaps several turns of a short loop. Passes of 100 steps were a fifth slower. */
const [SHORTEST_PASS, LONGEST_PASS] = [16, 36]
/** Less work than this does not repay a test. */
const LEAST_SKIPPED = 40

/** A loop's results come with it. */
export const madeBy = (step: Value): readonly Value[] => step.loop?.results ?? [step]
const makerOf = (value: Value): Value => (value.op === 'result' ? value.args[0] : value)

/** Cuts where the fewest values are alive, since those must go through memory. */
function cut(steps: readonly Value[], along: Pass['along'], need?: Need): Pass[] {
  const lastUses = new Map<Value, number>()
  for (const [place, { args }] of steps.entries())
    for (const arg of args) lastUses.set(makerOf(arg), place)
  const deaths = steps.map(() => 0)
  let alive = 0
  const aliveAfter = steps.map((step, place) => {
    const lastUse = lastUses.get(step)
    if (lastUse !== undefined) deaths[lastUse]++
    alive += +(lastUse !== undefined) - deaths[place]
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
    passes.push({ along, steps: steps.slice(start, end), need })
  }
  return passes
}

function grouped<T>(items: readonly T[], isAlike: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = []
  for (const [place, item] of items.entries()) {
    if (place > 0 && isAlike(items[place - 1], item)) groups[groups.length - 1].push(item)
    else groups.push([item])
  }
  return groups
}

function samplePasses(steps: readonly Value[], needs: Map<Value, Need>): Pass[] {
  const needOf = (step: Value): Need => needs.get(step) as Need
  const runs = grouped(
    steps,
    (a, b) => needOf(a) === needOf(b) || nameOf(needOf(a)) === nameOf(needOf(b)),
  ).map((run) => {
    const isWorthIt =
      nameOf(needOf(run[0])) && (run.length >= LEAST_SKIPPED || run.some(({ loop }) => loop))
    return { run, need: isWorthIt ? needOf(run[0]) : undefined }
  })
  return grouped(runs, (a, b) => !a.need && !b.need).flatMap((group) =>
    cut(
      group.flatMap(({ run }) => run),
      'columns',
      group[0].need,
    ),
  )
}

export function schedule(outputs: readonly Value[]): Schedule {
  const order = inOrder(outputs)
  const steps = order.filter(({ op }) => op !== 'constant' && op !== 'given' && op !== 'result')
  const at = (...rates: Value['rate'][]): Value[] =>
    steps.filter(({ rate }) => rates.includes(rate))
  const bands = new Map<string, Value[]>()
  // A cell has all the keys of those that it is made from.
  for (const cell of at('cell').sort((a, b) => a.keys.length - b.keys.length)) {
    const name = `${cell.keys.map(({ id }) => id).sort()}`
    if (!bands.get(name)?.push(cell)) bands.set(name, [cell])
  }
  return {
    perBlock: [
      ...cut(at('once'), 'nothing'),
      ...cut(at('column'), 'columns'),
      ...cut(at('row', 'band'), 'rows'),
    ],
    perBand: [...bands.values()].map((cells) => ({
      keys: cells[0].keys,
      passes: cut(cells, 'columns'),
    })),
    perRow: samplePasses(at('sample'), needsOf(order)),
  }
}
