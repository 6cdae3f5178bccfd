/** The true size of a graph's units, which its georeferenced heightmaps give it. */

import type { Ground } from '../geo/place.ts'
import { type Node, ungroupedNodesOf } from './field.ts'

/** One for each heightmap in the graph that knows its place. The nearest to the output rules. */
export const groundsOf = (field: Node): Ground[] =>
  [...ungroupedNodesOf(field)].flatMap(({ type, args }) => type.ground?.(args) ?? [])

export const groundOf = (field: unknown): Ground | undefined =>
  typeof field === 'object' ? groundsOf(field as Node)[0] : undefined
