/** The true size of a graph's units, which its georeferenced heightmaps give it. */

import type { Ground } from '../geo/place.ts'
import type { Node } from './field.ts'
import { ungroupedNodesOf } from './walk.ts'

/**
 * Returns the ground of each georeferenced heightmap in the graph. The first, nearest the output, is
 * the one that applies.
 */
export const groundsOf = (field: Node): Ground[] =>
  [...ungroupedNodesOf(field)].flatMap(({ type, args }) => type.ground?.(args) ?? [])

export const groundOf = (field: unknown): Ground | undefined =>
  typeof field === 'object' ? groundsOf(field as Node)[0] : undefined
