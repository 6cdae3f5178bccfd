/** Nodes that reshape values. On vectors and colours they work on each component. */
import { add, apply, componentsOf, construct, div, mul, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Scalar } from '../../graph/field.ts'
import { alike, SOURCE } from '../arithmetic/arithmetic.ts'
import { plainPower } from '../shared/powers.ts'

const NOISE = { type: 'perlin' }

export const eachComponent = (value: Expr, shape: (component: Expr) => Expr): Expr =>
  construct(...componentsOf(value).map(shape))

/** Inverse interpolation: returns 0 at `from` and 1 at `to`, unclamped. */
const fraction = (value: Expr, from: Expr, to: Expr): Expr => div(sub(value, from), sub(to, from))

function checkApart(names: string, from: Scalar, to: Scalar): string | undefined {
  return from === to ? `${names} are the same. Set them apart.` : undefined
}

export const invert = defineBuiltIn({
  name: 'invert',
  description: 'Turns peaks into pits: −source.',
  hints: { words: 'negate flip' },
  inputs: [SOURCE],
  options: {},
  examples: [{ source: NOISE }],
  lower: ({ source }, { read }) => apply('neg', read(source)),
})

export const remap = defineBuiltIn({
  name: 'remap',
  description: 'Stretches one span of values onto another. It does not clamp.',
  hints: { words: 'levels range normalize autolevel fit' },
  inputs: [SOURCE],
  options: {
    fromLower: { default: -1, description: 'This becomes toLower.', hints: { levelOf: 'source' } },
    fromUpper: { default: 1, description: 'This becomes toUpper.', hints: { levelOf: 'source' } },
    toLower: { default: 0, description: 'What fromLower becomes.' },
    toUpper: { default: 1, description: 'What fromUpper becomes.' },
  },
  examples: [{ source: NOISE, toLower: 200, toUpper: 1500 }],
  check: ({ fromLower, fromUpper }) => checkApart('fromLower and fromUpper', fromLower, fromUpper),
  lower({ source, fromLower, fromUpper, toLower, toUpper }, { read }) {
    const share = fraction(read(source), read(fromLower), read(fromUpper))
    return add(mul(share, sub(read(toUpper), read(toLower))), read(toLower))
  },
})

export const exponent = defineBuiltIn({
  name: 'exponent',
  description: 'Bends [-1, 1] by a power. Above 1 it flattens lowlands and sharpens peaks.',
  hints: { words: 'gamma power' },
  inputs: [SOURCE],
  options: {
    exponent: {
      default: 1,
      description: 'The power of (source + 1) / 2.',
      hints: { span: [0.1, 10], isLogarithmic: true },
    },
  },
  examples: [{ source: NOISE, exponent: 2.7 }],
  lower: (args, { read }) =>
    eachComponent(read(args.source), (value) =>
      sub(mul(plainPower(apply('abs', div(add(value, 1), 2)), read(args.exponent)), 2), 1),
    ),
})

export const step = defineBuiltIn({
  name: 'step',
  description: '0 below an edge, and 1 from there up.',
  hints: { words: 'mask threshold binary', isMask: true },
  inputs: [SOURCE],
  options: {
    edge: {
      default: 0,
      description: 'The least value that gives 1.',
      hints: { levelOf: 'source' },
    },
  },
  examples: [{ source: NOISE, edge: 0.1 }],
  jumps: 'It switches at once.',
  lower: ({ source, edge }, { read }) => apply('step', read(edge), read(source)),
})

export const smoothstep = defineBuiltIn({
  name: 'smoothstep',
  description: 'Eases from 0 to 1 between two values.',
  hints: { words: 'mask threshold ramp', isMask: true },
  inputs: [SOURCE],
  options: {
    lower: { default: 0, description: 'Gives 0.', hints: { levelOf: 'source' } },
    upper: {
      default: 1,
      description: 'Gives 1. It may be the lesser.',
      hints: { levelOf: 'source' },
    },
  },
  examples: [{ source: NOISE, lower: -0.3, upper: 0.4 }],
  check: ({ lower, upper }) => checkApart('lower and upper', lower, upper),
  lower({ source, lower, upper }, { read }) {
    // GLSL's smoothstep is undefined unless its edges are in order.
    const isInOrder =
      typeof lower === 'number' &&
      typeof upper === 'number' &&
      Math.fround(lower) < Math.fround(upper)
    if (isInOrder) return apply('smoothstep', lower, upper, read(source))
    return apply('smoothstep', 0, 1, fraction(read(source), read(lower), read(upper)))
  },
})

export const blend = defineBuiltIn({
  name: 'blend',
  description: 'Mixes a and b in proportion to a control. Beyond its limits it extrapolates.',
  hints: { words: 'lerp mix combine mask interpolate' },
  inputs: [
    { name: 'a', kind: 'any', description: 'The value at the lower limit.' },
    { name: 'b', kind: 'any', description: 'The value at the upper one.' },
    { name: 'control', kind: 'scalar', description: 'The field that weighs them.' },
  ],
  options: {
    lower: {
      default: -1,
      description: 'The control that gives a. Set 0 for a mask in [0, 1].',
      hints: { levelOf: 'control' },
    },
    upper: { default: 1, description: 'The control that gives b.', hints: { levelOf: 'control' } },
  },
  examples: [
    { a: { type: 'perlin', frequency: 3 }, b: 0.5, control: { type: 'simplex', frequency: 0.4 } },
  ],
  check: ({ lower, upper }) => checkApart('lower and upper', lower, upper),
  lower: ({ a, b, control, lower, upper }, { read }) =>
    apply('mix', ...alike(read(a), read(b)), fraction(read(control), read(lower), read(upper))),
})
