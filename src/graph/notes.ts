/** Collects notes: warnings that a graph, or its settings, are probably not what was meant. */

import { isComposite } from './composite.ts'
import { labelOf, type Node } from './field.ts'
import { groundsOf } from './ground.ts'
import type { Settings } from './inputs.ts'
import { interned } from './intern.ts'
import { declaredInputs } from './lower.ts'
import { nodesOf, ungroupedNodesOf } from './walk.ts'

/** A graph's nodes, with those that define its composite types. */
function writtenNodesOf(field: Node): Set<Node> {
  const found = nodesOf(field)
  for (const { type, args } of found)
    if (isComposite(type)) nodesOf(type.outputs.get(args.output as string) as Node, found)
  return found
}

/** The notes from the readers of the files that a graph's parts came from, and from its nodes' records. */
export const fileNotes = (field: Node): string[] => [
  ...new Set([
    ...[...writtenNodesOf(field)].flatMap(({ notes = [] }) => notes),
    ...[...ungroupedNodesOf(field)].flatMap(
      (node) => node.type.notes?.(node.args, labelOf(node)) ?? [],
    ),
  ]),
]

/** Returns a note if two heightmaps disagree on the size of a unit by over 5%. */
function groundNotes(field: Node): string[] {
  const [first, ...others] = groundsOf(field).map(({ metres }) => metres)
  const other = others.find((metres) =>
    metres.some((length, axis) => Math.abs(length / first[axis] - 1) > 0.05),
  )
  const [usual, odd] = [first, other].map((metres) =>
    metres?.map((length) => +length.toPrecision(3)).join(' by '),
  )
  return other
    ? [
        `One heightmap makes a unit ${usual} m, and another ${odd} m. The first is taken. Give them bounds that agree.`,
      ]
    : []
}

const fixedNotes = new WeakMap<Node, readonly string[]>()

/**
 * Returns all the notes on a graph. Every chunk of a world asks for these, so those that no setting
 * changes are cached for equal fields.
 */
export function graphNotes(graph: Node, settings: Settings): string[] {
  const field = interned(graph)
  const fixed = fixedNotes.get(field) ?? [...fileNotes(field), ...groundNotes(field)]
  fixedNotes.set(field, fixed)
  return fixed.concat(declaredInputs(field).notes(settings))
}
