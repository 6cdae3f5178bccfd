/** Evaluates a field at single points, with the reference engine's float64 code. */
import { checkOptionNames } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import type { PointFunction } from '../../compiler/javascript.ts'
import { referenceOf } from '../../compiler/reference.ts'
import { checkField } from '../../graph/check-arguments.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { SETTINGS, type Settings } from '../../graph/inputs.ts'
import { compile } from '../../graph/lower.ts'

/** Returns a field's value at a point. The number of coordinates selects 2D, 3D or 4D noise. */
export type Sampler<Kind extends FieldKind = 'scalar'> = (
  x: number,
  y: number,
  z?: number,
  w?: number,
) => Kind extends 'scalar' ? number : number[]

/**
 * Evaluates a field on the CPU, in float64. A field is compiled once, so asking for a new sampler
 * with another time or other params is cheap.
 */
export function sampler<Kind extends FieldKind>(
  field: Field<Kind>,
  settings: Settings = {},
): Sampler<Kind> {
  const node = checkField('sampler', field)
  checkOptionNames('sampler', settings, SETTINGS)
  const { main, params } = compile(node, 2, settings)
  const inputs = params.inputs(settings)
  const onPlane = referenceOf(main)
  let inVolume: PointFunction | undefined
  const sample = (x: number, y: number, z?: number, w?: number): number | number[] => {
    if (typeof x !== 'number' || typeof y !== 'number') {
      throw new InputError(
        `A sampler takes numbers, as in sample(0.5, 2), not ${show(x)} and ${show(y)}.`,
      )
    }
    if (z === undefined) return onPlane(inputs, x, y)
    if (w !== undefined) return referenceOf(compile(node, 4, settings).main)(inputs, x, y, z, w)
    inVolume ??= referenceOf(compile(node, 3, settings).main)
    return inVolume(inputs, x, y, z)
  }
  return sample as Sampler<Kind>
}
