import { type Node, ungroupedNodesOf } from './field.ts'

/** Under one of these, a field may show anywhere. */
const MOVERS =
  /^(affine|at|project|reflect|repeat|rotate|scale|tileable|translate|fbm|billow|ridged|hybrid|eroded|cellular)$/

/** The nodes that a field reads about where they lie. */
export const unmovedNodesOf = (field: Node): Node[] => [
  ...ungroupedNodesOf(field, ({ type }) => !MOVERS.test(type.name)),
]
