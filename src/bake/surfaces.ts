/** Turns what a bake asks for (a surface, frames, a volume, normals) into plain jobs on the plane. */

import { InputError, show } from '../compiler/errors.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Bounds, Field, FieldKind } from '../graph/field.ts'
import { param } from '../graph/params.ts'
import { checkChoice, checkField, checkNumber, isNumberWithin } from '../graph/validate.ts'
import { at, component, multiply, normal, position, project, vector } from '../nodes/index.ts'
import { type BakeOptions, type Job, planJob } from './job.ts'

export const SURFACES = ['plane', 'sphere', 'cylinder', 'cube'] as const
/** In the order of GL's cube maps. */
export const FACES = ['px', 'nx', 'py', 'ny', 'pz', 'nz'] as const

export interface SurfaceOptions {
  /** A sphere gives an equirectangular map, and a cube the six faces of one. Default `plane`. */
  readonly surface?: (typeof SURFACES)[number]
  /** Of the sphere or the cylinder. Default 1. */
  readonly radius?: number
  /** The metres in a unit, across and up. It multiplies heights, and leaves slopes and colours as they are. */
  readonly scale?: number
}

export interface SheetOptions extends SurfaceOptions {
  /** Bakes so many numbered files, `1 / fps` seconds apart. */
  readonly frames?: number
  /** Default 30. */
  readonly fps?: number
  /** Bakes a volume of so many layers. */
  readonly layers?: number
  /** The volume's first z and its end. Default: from 0, in cubic steps. */
  readonly zBounds?: readonly [number, number]
  /** Bakes a normal map, whose green points up or down the picture. */
  readonly normals?: 'opengl' | 'directx'
}

export const SHEET_OPTIONS = [
  'surface',
  'radius',
  'scale',
  'frames',
  'fps',
  'layers',
  'zBounds',
  'normals',
]

/** One file. */
export interface Sheet {
  /** What sets its name apart from the others'. */
  readonly suffix: string
  /** Its layers, first to last. */
  readonly jobs: readonly Job[]
}

type AnyField = Field<FieldKind>

export interface Face {
  readonly name: string
  readonly field: AnyField
  /** All of it, with north or the top of the face in row 0. */
  readonly bounds: Bounds
}

function inMetres(field: AnyField, { scale, normals }: SheetOptions): AnyField {
  checkField('bake', field)
  if (scale === undefined) return field
  checkNumber('scale', scale)
  if (field.kind === 'color') return field
  // The ground grows as the heights do, so a slope keeps all but its sign.
  return multiply(field, normals ? Math.sign(scale) : scale)
}

export function facesOf(given: AnyField, options: SheetOptions): Face[] {
  const { radius = 1 } = options
  const surface = checkChoice('surface', options.surface ?? 'plane', SURFACES)
  const field = inMetres(given, options)
  if (surface === 'plane') return [{ name: '', field, bounds: given.bounds ?? DEFAULT_BOUNDS }]
  if (surface === 'cube')
    return FACES.map((name) => ({
      name,
      field: project(field, { surface: name, radius }),
      bounds: [-1, -1, 1, 1],
    }))
  const top = surface === 'sphere' ? 90 : (Math.PI * radius) / 2
  return [{ name: '', field: project(field, { surface, radius }), bounds: [-180, top, 180, -top] }]
}

function normalMap(
  field: AnyField,
  [x0, y0, x1, y1]: Bounds,
  { normals, surface = 'plane' }: SheetOptions,
): AnyField {
  const green =
    checkChoice('kind of normal map', normals, ['opengl', 'directx']) === 'opengl' ? -1 : 1
  if (surface !== 'plane')
    throw new InputError(`Normal maps are for the plane, not a ${surface}. Leave one of them out.`)
  return multiply(normal(field as Field), vector(Math.sign(x1 - x0), green * Math.sign(y1 - y0), 1))
}

function layersOf(field: AnyField, base: BakeOptions, { layers, zBounds }: SheetOptions): Job[] {
  if (layers === undefined) return [planJob(field, base)]
  checkNumber('layers', layers, { min: 1, max: 2 ** 16, whole: true })
  if (zBounds && !(zBounds.length === 2 && zBounds.every((z) => isNumberWithin(z))))
    throw new InputError(`zBounds must be two numbers, not ${show(zBounds)}.`)
  const depth = 'the z of this layer'
  const slice = at(
    field,
    vector(component(position()), component(position(), { axis: 'y' }), param(depth)),
  )
  const job = planJob(slice, base)
  const step = zBounds
    ? (zBounds[1] - zBounds[0]) / Math.max(base.inclusive ? layers - 1 : layers, 1)
    : Math.abs(job.grid.stepX)
  return Array.from({ length: layers }, (_, layer) => ({
    ...job,
    settings: {
      ...job.settings,
      params: { ...base.params, [depth]: (zBounds?.[0] ?? 0) + layer * step },
    },
  }))
}

/** `base` holds only the options of a plain bake. */
export function planSheets(field: AnyField, base: BakeOptions, options: SheetOptions): Sheet[] {
  const { surface, frames, normals } = options
  const count = checkNumber('frames', frames ?? 1, { min: 1, max: 1e5, whole: true })
  const fps = checkNumber('fps', options.fps ?? 30, { min: 1e-6 })
  const width = base.width ?? 1024
  const height =
    base.height ?? (surface === 'sphere' || surface === 'cylinder' ? Math.ceil(width / 2) : width)
  return facesOf(field, options).flatMap((face) => {
    // GL puts a texel's sample at its middle.
    const [dx, dy] = face.name && !base.inclusive ? [1 / width, 1 / height] : [0, 0]
    const bounds =
      base.bounds ??
      (face.bounds.map((edge, place) => edge + (place % 2 ? dy : dx)) as unknown as Bounds)
    const jobs = layersOf(
      normals ? normalMap(face.field, bounds, options) : face.field,
      { ...base, width, height, bounds },
      options,
    )
    return Array.from({ length: count }, (_, frame) => ({
      suffix: [face.name, frames && `${frame}`.padStart(Math.max(4, `${count - 1}`.length), '0')]
        .map((part) => (part ? `-${part}` : ''))
        .join(''),
      jobs: frames
        ? jobs.map((job) => ({
            ...job,
            settings: { ...job.settings, time: (base.time ?? 0) + frame / fps },
          }))
        : jobs,
    }))
  })
}
