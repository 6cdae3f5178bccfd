/** Arithmetic nodes. They work on each component of a vector or colour, and broadcast scalars. */

import { apply, componentsOf, construct, named, resize } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import type { ScalarOp } from '../../compiler/scalar-ops.ts'
import { TINY } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Value } from '../../graph/field.ts'

import { signedPower } from '../shared/powers.ts'

export const SOURCE = { name: 'source', kind: 'any', description: 'The field to change.' } as const

const PAIR = [
  { name: 'a', kind: 'any', description: 'The first operand.' },
  { name: 'b', kind: 'any', description: 'The second.' },
] as const

const NOISE_PAIR = [{ a: { type: 'perlin' }, b: { type: 'simplex' } }]

/**
 * Resizes values to the largest size among them: scalars are broadcast, vectors padded with zeros.
 */
export function alike(...values: Expr[]): Expr[] {
  const size = Math.max(...values.map((value) => sizeOf(value.type)))
  return values.map((value) => resize(value, size, true))
}

function combine(op: ScalarOp, { a, b }: { a: Value; b: Value }, { read }: Context): Expr {
  const operands = [read(a), read(b)]
  // The four operators accept a scalar beside a vector; min and max need operands of one size.
  const takesScalar = op !== 'min' && op !== 'max' && operands.some(({ type }) => type === 'float')
  return apply(op, ...(takesScalar ? operands : alike(...operands)))
}

const SMOOTHNESS = {
  default: 0,
  min: 0,
  description: 'Rounds the join where a and b differ by less than this.',
  hints: { span: [0, 1] },
} as const

/** Returns how far a smooth (parabolic) min or max lies from the sharp one. */
function smoothingOffset(
  args: { a: Value; b: Value; smoothness: Value },
  context: Context,
): Expr | 0 {
  if (args.smoothness === 0) return 0
  const width = apply('max', context.read(args.smoothness), TINY)
  const gap = apply('div', apply('abs', combine('sub', args, context)), width)
  const nearness = named('nearness', apply('max', apply('sub', 1, gap), 0))
  return apply('mul', apply('mul', nearness, nearness), apply('div', width, 4))
}

export const add = defineBuiltIn({
  name: 'add',
  description: 'a + b.',
  inputs: PAIR,
  options: {},
  examples: NOISE_PAIR,
  lower: (args, context) => combine('add', args, context),
})

export const subtract = defineBuiltIn({
  name: 'subtract',
  description: 'a − b.',
  inputs: PAIR,
  options: {},
  examples: NOISE_PAIR,
  lower: (args, context) => combine('sub', args, context),
})

export const multiply = defineBuiltIn({
  name: 'multiply',
  description: 'a × b.',
  hints: { words: 'mask product scale', startingValues: { b: 1 } },
  inputs: PAIR,
  options: {},
  examples: NOISE_PAIR,
  lower: (args, context) => combine('mul', args, context),
})

export const divide = defineBuiltIn({
  name: 'divide',
  description: 'a ÷ b.',
  hints: { startingValues: { b: 1 } },
  inputs: PAIR,
  options: {},
  examples: [{ a: { type: 'perlin' }, b: { type: 'add', a: { type: 'simplex' }, b: 2 } }],
  lower: (args, context) => combine('div', args, context),
})

export const mod = defineBuiltIn({
  name: 'mod',
  description: 'What is left of a after whole multiples of b. It has the sign of b.',
  hints: { startingValues: { b: 1 } },
  inputs: PAIR,
  options: {},
  examples: [{ a: { type: 'perlin' }, b: 0.7 }],
  jumps: 'It starts again at each multiple.',
  lower: ({ a, b }, { read }) => apply('mod', ...alike(read(a), read(b))),
})

export const power = defineBuiltIn({
  name: 'power',
  description: 'a to the power b. A negative a needs a whole b.',
  hints: { startingValues: { b: 1 } },
  inputs: PAIR,
  options: {},
  examples: [
    { a: { type: 'perlin' }, b: 3 },
    { a: { type: 'add', a: { type: 'perlin' }, b: 2 }, b: { type: 'simplex' } },
  ],
  lower({ a, b }, { read }) {
    const [bases, exponents] = alike(read(a), read(b)).map(componentsOf)
    return construct(...bases.map((base, index) => signedPower(base, exponents[index])))
  },
})

export const min = defineBuiltIn({
  name: 'min',
  description: 'The lesser of a and b, with a sharp or a smooth join.',
  hints: { words: 'darken intersect combine' },
  inputs: PAIR,
  options: { smoothness: SMOOTHNESS },
  examples: [...NOISE_PAIR, { ...NOISE_PAIR[0], smoothness: 0.4 }],
  lower: (args, context) =>
    apply('sub', combine('min', args, context), smoothingOffset(args, context)),
})

export const max = defineBuiltIn({
  name: 'max',
  description: 'The greater of a and b, with a sharp or a smooth join.',
  hints: { words: 'lighten union combine' },
  inputs: PAIR,
  options: { smoothness: SMOOTHNESS },
  examples: [...NOISE_PAIR, { ...NOISE_PAIR[0], smoothness: 0.4 }],
  lower: (args, context) =>
    apply('add', combine('max', args, context), smoothingOffset(args, context)),
})

export const abs = defineBuiltIn({
  name: 'abs',
  description: 'The magnitude: folds negative values up, leaving creases.',
  inputs: [SOURCE],
  options: {},
  examples: [{ source: { type: 'perlin' } }],
  lower: ({ source }, { read }) => apply('abs', read(source)),
})

export const clamp = defineBuiltIn({
  name: 'clamp',
  description: 'Holds a field between two limits.',
  hints: { words: 'levels limit clip saturate' },
  inputs: [SOURCE],
  options: {
    lower: { default: -1, description: 'Lesser values become this.', hints: { levelOf: 'source' } },
    upper: { default: 1, description: 'Greater values become this.', hints: { levelOf: 'source' } },
  },
  examples: [{ source: { type: 'simplex' }, lower: -0.2, upper: 0.5 }],
  check: checkOrder,
  lower({ source, lower, upper }, { read }) {
    // GLSL's clamp is undefined if the limits cross, as params and fields can.
    if (typeof lower === 'number' && typeof upper === 'number')
      return apply('clamp', read(source), lower, upper)
    return apply('min', apply('max', read(source), read(lower)), read(upper))
  },
})

export const scaleBias = defineBuiltIn({
  name: 'scaleBias',
  description: 'source × scale + bias.',
  hints: { words: 'levels gain offset brightness contrast amplify' },
  inputs: [SOURCE],
  options: {
    scale: { default: 1, description: 'Stretches the values.', hints: { span: [-2, 5] } },
    bias: { default: 0, description: 'Then raises them.' },
  },
  examples: [{ source: { type: 'simplex' }, scale: 120, bias: 40 }],
  lower: ({ source, scale, bias }, { read }) =>
    apply('add', apply('mul', read(source), read(scale)), read(bias)),
})

/** Returns an error message if both limits are numbers and are in the wrong order. */
export function checkOrder({ lower, upper }: { lower: Value; upper: Value }): string | undefined {
  if (typeof lower !== 'number' || typeof upper !== 'number' || lower <= upper) return undefined
  return `lower (${lower}) is above upper (${upper}). Swap them, or set both.`
}
