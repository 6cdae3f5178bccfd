/** Functions of one value: rounding, easing and waves. On vectors and colours they work on each component. */
import { add, apply, div, literal, mul, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { SOURCE } from '../arithmetic/arithmetic.ts'
import { sine } from '../shared/angles.ts'
import { eachComponent } from './shaping.ts'

const exp = (x: Expr): Expr => apply('pow', Math.E, x)
const square = (x: Expr): Expr => mul(x, x)
const root = (x: Expr): Expr => apply('sqrt', apply('max', x, 0))

/** Returns f(t), rescaled so that it is 0 at t = 0 and 1 at t = 1. */
const normalized = (f: (t: Expr) => Expr, t: Expr): Expr =>
  div(sub(f(t), f(literal(0))), sub(f(literal(1)), f(literal(0))))

const CURVES = {
  linear: (t) => t,
  square,
  cube: (t) => mul(square(t), t),
  cubic: (t) => mul(square(t), sub(3, mul(t, 2))),
  quintic: (t) => mul(mul(square(t), t), add(mul(t, sub(mul(t, 6), 15)), 10)),
  sine: (t) => sub(0.5, mul(sine(add(mul(t, 0.5), 0.25)), 0.5)),
  sineIn: (t) => sub(1, sine(mul(add(t, 1), 0.25))),
  sineOut: (t) => sine(mul(t, 0.25)),
  circleIn: (t) => sub(1, root(sub(1, square(t)))),
  circleOut: (t) => root(mul(t, sub(2, t))),
  catenary: (t) => normalized((x) => add(exp(x), exp(apply('neg', x))), t),
  exponential: (t, k) => normalized((x) => exp(mul(k, x)), t),
  logarithmic: (t, k) => normalized((x) => apply('log', add(mul(k, x), 1)), t),
  gauss: (t, k) => normalized((x) => exp(mul(square(mul(k, sub(x, 1))), -0.5)), t),
  logistic: (t, k, middle) => normalized((x) => div(1, add(exp(mul(k, sub(middle, x))), 1)), t),
} satisfies Record<string, (t: Expr, steepness: Expr, middle: Expr) => Expr>

type Curve = keyof typeof CURVES
const UNIT_NOISE = { type: 'remap', source: { type: 'perlin' } }

export const ease = defineBuiltIn({
  name: 'ease',
  description: 'Bends [0, 1] onto itself. Outside that, the formula carries on.',
  inputs: [SOURCE],
  options: {
    curve: {
      default: 'cubic',
      choices: /* @__PURE__ */ Object.keys(CURVES) as Curve[],
      description: 'Cubic, quintic, sine and logistic are S-shaped.',
    },
    steepness: {
      default: 4,
      description: 'Of the exponential, logarithmic, gauss and logistic curves. Not 0.',
    },
    middle: { default: 0.5, description: 'Where the logistic curve is steepest.' },
  },
  examples: ['logistic', 'sine', 'logarithmic', 'circleOut'].map((curve) => ({
    source: UNIT_NOISE,
    curve,
  })),
  check: ({ steepness }) =>
    steepness === 0 ? 'steepness is 0. Give another, or the linear curve.' : undefined,
  lower: ({ source, curve, steepness, middle }, { read }) =>
    eachComponent(read(source), (t) => {
      const value = CURVES[curve](t, read(steepness), read(middle))
      if (curve !== 'cubic' && curve !== 'quintic') return value
      // These curves stay in [0, 1] while t does. The clamp changes no value; it tells the range
      // pass so.
      return apply(
        'select',
        apply('less', 0.5, apply('abs', sub(t, 0.5))),
        value,
        apply('clamp', value, 0, 1),
      )
    }),
})

export const floor = defineBuiltIn({
  name: 'floor',
  description: 'Rounds down to a multiple of a step.',
  inputs: [SOURCE],
  options: {
    step: {
      default: 1,
      description: 'The step.',
      hints: { span: [0.01, 10], isLogarithmic: true },
    },
  },
  examples: [{ source: { type: 'perlin' }, step: 0.3 }],
  jumps: 'It jumps at each multiple.',
  check: ({ step }) => (step === 0 ? 'step is 0. Give another.' : undefined),
  lower: ({ source, step }, { read }) =>
    mul(apply('floor', div(read(source), read(step))), read(step)),
})

const SHAPES = {
  sine: (t: Expr) => apply('neg', sine(add(t, 0.25))),
  triangle: (t: Expr) => sub(1, mul(apply('abs', sub(apply('fract', t), 0.5)), 4)),
  saw: (t: Expr) => sub(mul(apply('fract', t), 2), 1),
  square: (t: Expr) => sub(mul(apply('step', 0.5, apply('fract', t)), 2), 1),
}

export const wave = defineBuiltIn({
  name: 'wave',
  description:
    'A wave in [-1, 1] that starts at −1. Of a coordinate, a distance or an angle, it is a linear, radial or conic gradient.',
  inputs: [SOURCE],
  options: {
    shape: {
      default: 'sine',
      choices: ['sine', 'triangle', 'saw', 'square'],
      description: 'Its form.',
    },
    period: {
      default: 1,
      description: 'How far the source goes in one cycle.',
      hints: { span: [0.01, 10], isLogarithmic: true },
    },
    phase: { default: 0, description: 'Cycles added. 0.25 starts a sine at 0, rising.' },
  },
  examples: [
    { source: { type: 'length', source: { type: 'position' } }, period: 0.8 },
    { source: { type: 'perlin' }, shape: 'saw', period: 0.9, phase: 0.3 },
  ],
  jumps: 'A saw and a square jump.',
  check: ({ period }) => (period === 0 ? 'period is 0. Give another.' : undefined),
  lower: ({ source, shape, period, phase }, { read }) =>
    eachComponent(
      named('cycles', add(div(read(source), read(period)), read(phase))),
      SHAPES[shape],
    ),
})
