/** What is probably not meant in a graph, or in its settings. */

import { type Node, nodesOf, ungroupedNodesOf } from './field.ts'
import { groundsOf } from './ground.ts'
import type { Settings } from './inputs.ts'
import { ParamSet } from './variables.ts'

/** From the readers of the files that its parts came from. */
export const fileNotes = (field: Node): string[] => [
  ...new Set([
    ...[...nodesOf(field)].flatMap(({ notes = [] }) => notes),
    ...[...ungroupedNodesOf(field)].flatMap(({ type, args }) => type.notes?.(args) ?? []),
  ]),
]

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

export const graphNotes = (field: Node, settings: Settings): string[] => [
  ...fileNotes(field),
  ...groundNotes(field),
  ...new ParamSet(field).notes(settings),
]
