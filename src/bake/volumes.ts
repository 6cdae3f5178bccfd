/** A volume, as one job with settings for each layer. */
import { InputError } from '../compiler/errors.ts'
import type { Evaluate } from '../compiler/interpret.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { interned } from '../graph/intern.ts'
import { checkField, checkOptionNames } from '../graph/validate.ts'
import { spacingOf } from './anchor-spacing.ts'
import type { Heightmap } from './collect.ts'
import { BAKE_OPTIONS, type BakeOptions, type Job, planJob } from './job.ts'
import type { SeriesOptions } from './options.ts'
import { layerOf, layersOf, settingsAt } from './series.ts'

export interface VolumeOptions extends BakeOptions, Pick<SeriesOptions, 'layers' | 'zBounds'> {}

/** With layers, `data` holds them one after another. */
export interface Volume extends Heightmap {
  readonly layers?: number
}

export interface Stack {
  readonly job: Job
  /** A flat map has none. */
  readonly layers?: readonly Settings[]
}

export function planVolume(
  field: Field<FieldKind>,
  options: VolumeOptions,
  evaluate: Evaluate,
): Stack {
  checkOptionNames('bake', options, [...BAKE_OPTIONS, 'layers', 'zBounds'])
  const { layers: count, zBounds, ...flat } = options
  const source = interned(checkField('bake', field))
  if (count === undefined) {
    if (zBounds) throw new InputError('zBounds are those of a volume. Give its layers too.')
    const job = planJob(source, flat)
    return { job: { ...job, spacing: spacingOf(job, evaluate) } }
  }
  const job = planJob(layerOf(source), { ...flat, bounds: flat.bounds ?? source.bounds })
  const layers = (layersOf(options, job.grid) as number[]).map((z) => settingsAt(job.settings, z))
  const probed = new Set([0, count - 1].map((layer) => layers[layer]))
  const spacing = Math.min(
    ...[...probed].map((settings) => spacingOf({ ...job, settings }, evaluate)),
  )
  return { job: { ...job, spacing }, layers }
}
