/** Turns the field that was given into the one that is baked on the plane: in metres, off its surface, perhaps as normals. */

import { checkChoice, checkNumber } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import { DEFAULT_BOUNDS } from '../../graph/bounds.ts'
import type { Bounds, Field, Node } from '../../graph/field.ts'
import { multiply, normal, project, vector } from '../../nodes/index.ts'
import { surfaceNormal } from '../../nodes/transforms/surfaces/normals.ts'
import {
  FACES,
  NORMALS,
  type SeriesOptions,
  SURFACES,
  type SurfaceOptions,
} from '../files/options.ts'

/** The shape that a field is read on, and how its faces map to the plane. */
export interface Surface {
  readonly name: (typeof SURFACES)[number]
  /** The names of the faces. A cube has six; any other surface has one, with an empty name. */
  readonly faces: readonly string[]
  /** The bounds of a whole face, with north or its top in row 0. */
  readonly bounds: Bounds
  /** The metres in a unit, across and up. */
  readonly scale: number
  /** Returns the field as it is seen on one face. `scale` multiplies its values, if they are lengths. */
  flatten(field: Node, face: string, scale: number | undefined): Node
  /** Returns the field's normals on one face, for a picture of these bounds. */
  normalMap(field: Node, face: string, options: NormalMapOptions): Node
}

interface NormalMapOptions extends Pick<SeriesOptions, 'scale' | 'normals'> {
  readonly bounds: Bounds
}

function inMetres(field: Node, { scale, normals }: SeriesOptions): Node {
  if (scale === undefined || field.kind === 'color') return field
  // The ground grows as the heights do, so a slope keeps all but its sign.
  return normals && scale > 0
    ? field
    : (multiply(field, normals ? Math.sign(scale) : scale) as Node)
}

/** `planeBounds` are the graph's own, if it has any. */
export function planSurface(options: SurfaceOptions, planeBounds = DEFAULT_BOUNDS): Surface {
  const { radius = 1 } = options
  const name = checkChoice('surface', options.surface ?? 'plane', SURFACES)
  const top = name === 'sphere' ? 90 : name === 'mercator' ? 180 : (Math.PI * radius) / 2
  const projectionOf = (face: string) => ({
    surface: name === 'cube' ? (face as (typeof FACES)[number]) : name,
    radius,
  })
  return {
    name,
    faces: name === 'cube' ? FACES : [''],
    bounds:
      name === 'plane' ? planeBounds : name === 'cube' ? [-1, -1, 1, 1] : [-180, top, 180, -top],
    scale: checkNumber('scale', options.scale ?? 1),
    flatten(field, face, scale) {
      const scaled = inMetres(field, { scale })
      return name === 'plane' ? scaled : (project(scaled, projectionOf(face)) as Node)
    },
    normalMap(field, face, mapOptions) {
      const kind = checkChoice('kind of normal map', mapOptions.normals, NORMALS)
      const [x0, y0, x1, y1] = mapOptions.bounds
      const heights = inMetres(field, mapOptions) as Field
      const inSpace = kind === 'object'
      if (inSpace && name === 'plane')
        throw new InputError(
          'Normals in object space are for a curved surface. Use opengl or directx.',
        )
      const normals =
        name === 'plane'
          ? normal(heights)
          : surfaceNormal(heights, { ...projectionOf(face), inSpace })
      const green = kind === 'opengl' ? -1 : 1
      return (
        inSpace
          ? normals
          : multiply(normals, vector(Math.sign(x1 - x0), green * Math.sign(y1 - y0), 1))
      ) as Node
    },
  }
}
