/**
 * Shares lattice work down a column. Where the lattice is skewed or the point is warped, every sample
 * finds its own cell, but it is mostly the cell of the sample above. So what depends only on the cell,
 * such as hashes and gradients, is kept for each column, and computed again only when the cell changes.
 * The bits are the same either way.
 */
import { type Instruction, inOrder } from './instruction-graph.ts'

/** A group of fewer steps than this costs less than testing whether its keys have changed. */
const LEAST_CACHED_STEPS = 24

const isKey = ({ op, rate, within }: Instruction): boolean =>
  rate === 'sample' && !within && (op === 'floor' || op === 'less')

const isSameDownColumn = ({ rate }: Instruction): boolean => rate === 'once' || rate === 'column'

const UNCACHEABLE_OPS: readonly Instruction['op'][] = [
  'given',
  'variable',
  'loop',
  'result',
  'output',
]

/** Returns the values that depend only on keys, in connected groups. Each group is in order of evaluation. */
function groupsIn(order: readonly Instruction[]): Instruction[][] {
  const groups = new Map<Instruction, Instruction[]>()
  for (const value of order) {
    const isCacheable =
      value.rate === 'sample' &&
      !UNCACHEABLE_OPS.includes(value.op) &&
      value.args.every((arg) => groups.has(arg) || isKey(arg) || isSameDownColumn(arg))
    if (!isCacheable) continue
    const [group = [], ...others] = new Set(
      value.args.flatMap((arg) => (groups.has(arg) ? [groups.get(arg) as Instruction[]] : [])),
    )
    for (const member of [...others.flat(), value])
      groups.set(member, group).get(member)?.push(member)
  }
  return [...new Set(groups.values())]
}

/**
 * Turns each group that is worth caching into one memo step. The members that are used outside it
 * become that step's results, in place.
 */
export function memoise(outputs: readonly Instruction[]): void {
  const order = inOrder(outputs)
  const users = new Map<Instruction, Instruction[]>()
  for (const value of order)
    for (const arg of value.args) if (!users.get(arg)?.push(value)) users.set(arg, [value])

  for (const group of groupsIn(order)) {
    if (group.length < LEAST_CACHED_STEPS) continue
    const copies = new Map(group.map((member) => [member, { ...member }]))
    const args = [...new Set(group.flatMap((member) => member.args))].filter(
      (arg) => !copies.has(arg),
    )
    const keys = args.filter((arg) => !isSameDownColumn(arg))
    // A group cannot be one step if its keys depend on its own members.
    const first = Math.min(...group.map(({ id }) => id))
    const feedsItsKeys = inOrder(keys, ({ id }) => id >= first).some((value) => copies.has(value))
    if (feedsItsKeys || !keys.some(({ op }) => op === 'floor')) continue

    for (const copy of copies.values()) copy.args = copy.args.map((arg) => copies.get(arg) ?? arg)
    const results = group.filter((member) => users.get(member)?.some((user) => !copies.has(user)))
    const memo = {
      keys,
      body: [...copies.values()],
      results,
      sources: results.map((result) => copies.get(result) as Instruction),
    }
    const step: Instruction = {
      ...group[0],
      id: Math.max(...group.map(({ id }) => id)),
      op: 'memo',
      args,
      memo,
    }
    for (const result of results) Object.assign(result, { op: 'result', args: [step] })
  }
}
