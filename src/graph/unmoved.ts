import { type Node, type NodeType, type Reach, ungroupedNodesOf } from './field.ts'

/** Undefined if the node reads that argument at its own point. */
export const reachOf = ({ moves }: NodeType, key: string): Reach | undefined =>
  typeof moves === 'object' ? moves[key] : moves

/** The nodes that can be reached without crossing a coordinate transform or a fractal, so that their own bounds still apply. */
export const unmovedNodesOf = (field: Node): Node[] => [
  ...ungroupedNodesOf(field, ({ type }, key) => reachOf(type, key) !== 'far'),
]
