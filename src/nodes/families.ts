/** Groups the node types into families, as the manual and the command list them. */

import { recordOf } from '../graph/define.ts'
import type { NodeType } from '../graph/field.ts'
import { PARAM } from '../graph/params.ts'
import * as arithmetic from './arithmetic/index.ts'
import { catalogue } from './catalogue.ts'
import * as colors from './colors/index.ts'
import * as filters from './filters/index.ts'
import * as fractals from './fractals/index.ts'
import * as images from './images/index.ts'
import * as inputs from './inputs/index.ts'
import * as noise from './noise/index.ts'
import * as patterns from './patterns/index.ts'
import * as shaping from './shaping/index.ts'
import * as terrain from './terrain/index.ts'
import * as transforms from './transforms/index.ts'
import * as vectors from './vectors/index.ts'

type Exports = Readonly<Record<string, unknown>>

const FAMILIES: Record<string, Exports> = {
  Noise: noise,
  Patterns: patterns,
  Fractals: fractals,
  Images: images,
  Inputs: inputs,
  Arithmetic: arithmetic,
  Shaping: shaping,
  Transforms: transforms,
  Filters: filters,
  Terrain: terrain,
  Vectors: vectors,
  Colours: colors,
}

/** Returns the title of a node type's family, or undefined if the type is not built in. */
export const familyOf = (name: string): string | undefined =>
  name === PARAM.name
    ? 'Inputs'
    : Object.keys(FAMILIES).find((title) =>
        Object.values(FAMILIES[title]).some((item) => recordOf(item)?.name === name),
      )

/** Returns each family's title and its types, sorted by name. `others` adds further families. */
export function families(others: Record<string, Exports> = {}): [string, NodeType[]][] {
  return Object.entries({ ...FAMILIES, ...others }).map(([title, exports]) => {
    const names = Object.values(exports).map((item) => recordOf(item)?.name)
    const types = [...catalogue(exports).values()].filter(({ name }) => names.includes(name))
    if (exports === inputs) types.push(PARAM)
    return [title, types.sort((a, b) => (a.name < b.name ? -1 : 1))]
  })
}
