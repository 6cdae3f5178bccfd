/** A volume, as one job with settings for each layer. */
import { InputError } from '../compiler/errors.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { interned } from '../graph/intern.ts'
import { checkField, checkOptionNames } from '../graph/validate.ts'
import type { Heightmap } from './collect.ts'
import { BAKE_OPTIONS, type BakeOptions, type Job, planJob } from './job.ts'
import type { SeriesOptions } from './options.ts'
import { layersOf } from './series.ts'
import { sliced } from './slices.ts'

export interface VolumeOptions extends BakeOptions, Pick<SeriesOptions, 'layers' | 'zBounds'> {}

/** With layers, `data` holds them one after another. */
export interface Volume extends Heightmap {
  readonly layers?: number
}

export function planVolume(field: Field<FieldKind>, options: VolumeOptions): Job {
  checkOptionNames('bake', options, [...BAKE_OPTIONS, 'layers', 'zBounds'])
  const { layers, zBounds, ...flat } = options
  const source = interned(checkField('bake', field))
  if (layers === undefined) {
    if (zBounds) throw new InputError('zBounds are those of a volume. Give its layers too.')
    return planJob(source, flat)
  }
  const job = planJob(sliced(source), { ...flat, bounds: flat.bounds ?? source.bounds })
  return { ...job, slices: layersOf(options, job.grid) }
}
