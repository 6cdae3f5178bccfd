/** Plans a bake of one map or one volume, over bounds that the user gives. */

import { checkNumber, isNumberWithin } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { checkBounds, DEFAULT_BOUNDS } from '../../graph/bounds.ts'
import type { Bounds, Field, FieldKind } from '../../graph/field.ts'
import { type Grid, gridOver, type Job, MAX_SIDE } from '../../jobs/job.ts'
import { coverageNotes, stretchNotes } from '../notes/grid.ts'
import { type Plan, planBake, withNotes } from './index.ts'
import { checkOptions, MAP_OPTIONS, type OutputChoice, type VolumeOptions } from './options.ts'
import { type Bakeable, relativesOf, select, sourcesOf } from './selection.ts'

const SIDE = { min: 1, max: MAX_SIDE, whole: true }

/** Returns the grid that the options describe, with their defaults filled in. */
export function gridFrom(
  options: Pick<VolumeOptions, 'width' | 'height' | 'bounds' | 'inclusive'>,
  usualBounds = DEFAULT_BOUNDS,
): { grid: Grid; bounds: Bounds } {
  const width = checkNumber('The width', options.width ?? 1024, SIDE)
  const height = checkNumber('The height', options.height ?? width, SIDE)
  const bounds = checkBounds(options.bounds ?? usualBounds)
  return { grid: gridOver(bounds, width, height, !!options.inclusive), bounds }
}

/** Returns the z of each slice of a volume, or undefined for a flat map. */
export function slicesFrom(
  { layers, zBounds }: Pick<VolumeOptions, 'layers' | 'zBounds'>,
  grid: Grid,
): number[] | undefined {
  if (layers === undefined) return undefined
  checkNumber('layers', layers, { min: 1, max: 2 ** 16, whole: true })
  if (zBounds && !(zBounds.length === 2 && zBounds.every((z) => isNumberWithin(z))))
    throw new InputError(`zBounds must be two numbers, not ${show(zBounds)}.`)
  const step = zBounds
    ? (zBounds[1] - zBounds[0]) / Math.max(grid.inclusive ? layers - 1 : layers, 1)
    : Math.abs(grid.stepX)
  return Array.from({ length: layers }, (_, slice) => (zBounds?.[0] ?? 0) + slice * step)
}

export function planMap(
  fields: Bakeable,
  options: VolumeOptions & OutputChoice,
  { avoidsEval }: Pick<Job, 'avoidsEval'> = {},
): Plan {
  checkOptions('bake', options, MAP_OPTIONS)
  const { params, time, fade, layers, zBounds } = options
  if (zBounds && layers === undefined)
    throw new InputError('zBounds are those of a volume. Give its layers too.')
  const selection = select('bake', fields, options)
  const { grid, bounds } = gridFrom(options, selection.main.bounds)
  const plan = planBake({
    outputs: sourcesOf(selection).map(({ name, source }) => ({ name, source, grid, bounds })),
    relatives: relativesOf(selection),
    slices: slicesFrom(options, grid),
    params,
    time,
    fade,
    avoidsEval,
  })
  const { source } = plan.lead
  const areDefaultBounds = !options.bounds && !selection.main.bounds
  return withNotes(plan, [
    ...stretchNotes(source, bounds, grid),
    ...coverageNotes(source, bounds, areDefaultBounds),
  ])
}

/** Returns the job of one field, for code that hands it to an engine by itself. */
export const planJob = (field: Field<FieldKind>, options: VolumeOptions): Job =>
  planMap(field, options).lead.faces[0]
