/** Interprets the values of `--set`, once the graph is known. */
import { InputError, show } from '../base/errors.ts'
import { GREATEST_SEED } from '../graph/check-arguments.ts'
import { isNode, type Node } from '../graph/field.ts'
import { isParam } from '../graph/inputs.ts'
import { nodesOf, ungroupedNodesOf } from '../graph/walk.ts'
import { toSeed } from '../nodes/seeds.ts'
import { showNotes } from './terminal.ts'

/** Returns the names of the params that any seed depends on. */
function seedsOf(field: Node): Set<string> {
  const fields = [field, ...Object.values(field.outputs ?? {})] as Node[]
  const seeds = fields
    .flatMap((output) => [...ungroupedNodesOf(output)])
    .map(({ args }) => args.seed)
  const params = seeds.filter(isNode).flatMap((seed) => [...nodesOf(seed)].filter(isParam))
  return new Set(params.map(({ name }) => name))
}

/** Turns the values of `--set` into numbers, in place. A seed may be text, or a whole number of any size. */
export function readParams(field: Node, set: Record<string, number | string> = {}): void {
  for (const [name, text] of Object.entries(set)) {
    if (typeof text === 'number') continue
    const isLong = /^-?\d+$/.test(text) && (+text > GREATEST_SEED || +text < -(2 ** 31))
    const isNumber = Number.isFinite(Number(text))
    if (isNumber && !isLong && `${Number(text)}` !== text && seedsOf(field).has(name))
      showNotes([
        `The seed ${show(text)} is read as the number ${Number(text)}. As text, toSeed makes it ${toSeed(text)}.`,
      ])
    if ((isLong || !isNumber) && seedsOf(field).has(name)) set[name] = toSeed(text)
    else if (isNumber) set[name] = Number(text)
    else
      throw new InputError(
        `--set must be name=number, such as height=2, not ${show(`${name}=${text}`)}. Only a seed may be text.`,
      )
  }
}
