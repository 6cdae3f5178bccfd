/** What is probably not meant in a graph, or in its settings. */
import { type Node, nodesOf } from './field.ts'
import type { Settings } from './inputs.ts'
import { ParamSet } from './variables.ts'

/** From the readers of the files that its parts came from. */
export const fileNotes = (field: Node): string[] => [
  ...new Set([...nodesOf(field)].flatMap(({ notes = [] }) => notes)),
]

export const graphNotes = (field: Node, settings: Settings): string[] => [
  ...fileNotes(field),
  ...new ParamSet(field).notes(settings),
]
