/** Checks that a value is a field, or suits a node's input or option. */
import { describeNumber, isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import {
  type FieldKind,
  type InputSpec,
  isNode,
  type Node,
  type OptionSpec,
  takesField,
} from './field.ts'

export const GREATEST_SEED = 4294967295
export const SEED_REMEDY = ' toSeed makes one of anything.'

/** Returns a phrase for what an option accepts, to go in an error, or undefined if `value` is valid. */
export function optionWants(spec: OptionSpec, value: unknown): string | undefined {
  const { choices } = spec
  if (choices) {
    return choices.includes(value as string) ? undefined : `one of ${choices.map(show).join(', ')}`
  }
  if (typeof spec.default === 'boolean')
    return typeof value === 'boolean' ? undefined : 'true or false'
  if (value === spec.default || isNumberWithin(value, spec)) return undefined
  return takesField(spec) && isNode(value) && value.kind === 'scalar'
    ? undefined
    : describeNumber(spec)
}

/**
 * Returns a phrase for what an input accepts, or undefined if `value` is valid. `kind` is the node's
 * kind, judging by its earlier inputs.
 */
export function inputWants(spec: InputSpec, value: unknown, kind: FieldKind): string | undefined {
  const valueKind = isNode(value) ? value.kind : isNumberWithin(value) ? 'scalar' : undefined
  if (spec.kind !== 'any') {
    if (valueKind === spec.kind || (valueKind === 'color' && spec.kind === 'vector'))
      return undefined
    return spec.kind === 'scalar' ? 'a number or a scalar field' : `a ${spec.kind} field`
  }
  if (!valueKind) return 'a number or a field'
  return valueKind === 'scalar' || kind === 'scalar' || valueKind === kind
    ? undefined
    : `a scalar or ${kind} field`
}

export function checkField(owner: string, value: unknown): Node {
  if (isNode(value)) return value
  throw new InputError(`${owner} needs a field, such as fbm(simplex()), not ${show(value)}.`)
}
