/** Finds which nodes of a graph are read at, or near, the output's own point. */

import type { Node, NodeType, Reach } from './field.ts'
import { ungroupedNodesOf } from './walk.ts'

/** Returns how far from its own point a node reads an argument, or undefined if it reads it there. */
export const reachOf = ({ moves }: NodeType, key: string): Reach | undefined =>
  typeof moves === 'object' ? moves[key] : moves

/** The nodes that can be reached without crossing a coordinate transform or a fractal, so that their own bounds still apply. */
export const unmovedNodesOf = (field: Node): Node[] => [
  ...ungroupedNodesOf(field, ({ type }, key) => reachOf(type, key) !== 'far'),
]
