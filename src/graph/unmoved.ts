import { type Node, ungroupedNodesOf } from './field.ts'

/** The nodes that can be reached without crossing a coordinate transform or a fractal, so that their own bounds still apply. */
export const unmovedNodesOf = (field: Node): Node[] => [
  ...ungroupedNodesOf(field, ({ type }) => type.moves !== 'far'),
]
