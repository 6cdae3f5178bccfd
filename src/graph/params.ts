/** Params: named numbers that can change without the graph being compiled again. */

import { checkOptionNames, describeNumber, isNumberWithin } from '../base/checks.ts'
import { createNode } from './define.ts'
import type { Field, NodeType } from './field.ts'
import { limitsOf } from './program-inputs.ts'

export const PARAM: NodeType = {
  name: 'param',
  description: 'A number that changes without compiling.',
  inputs: [],
  options: {
    value: { default: 0, fixed: true, description: 'Its value until another is set.' },
    min: { default: null, fixed: true, description: 'Its least value.' },
    max: { default: null, fixed: true, description: 'Its greatest value.' },
  },
  examples: [{ name: 'height', value: 0.7 }],
  check(args) {
    const limits = limitsOf(args)
    if (isNumberWithin(args.value, limits)) return undefined
    return `value must be ${describeNumber(limits)}, not ${args.value}. Change it or its limits.`
  },
  variable: 'param',
  usage: 'param(name, value, { min, max })',
  lower: (_, context) => context.param(),
}

/** A named number that can change without compiling again. Set it with `params` or `--set`. */
export function param(name: string, value = 0, limits: { min?: number; max?: number } = {}): Field {
  checkOptionNames('param', limits, ['min', 'max'])
  return createNode(PARAM, { ...limits, name: name ?? '', value }) as Field
}
