/** The `superformula` and `supershape` nodes, after Johan Gielis. */
import { add, apply, argument, call, construct, div, mul, named } from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context, Scalar } from '../../graph/field.ts'
import { cosineAndSine, sine } from '../shared/angles.ts'
import { plainPower } from '../shared/powers.ts'
import { lazily } from '../shared/readers.ts'

/**
 * Cosine and sine kernels that take radians. Converting to degrees first would change the last bit
 * of a cosine near zero, which a small exponent magnifies.
 */
const radianKernels = lazily(() =>
  [Math.cos, Math.sin].map((reference, index): Fn => {
    const radians = argument('float', 'radians')
    const result = sine(add(div(radians, 2 * Math.PI), index ? 0 : 0.25))
    return {
      name: index ? 'sine' : 'cosine',
      params: [radians],
      result,
      kernel: { reference, settings: [], ranges: [[-1, 1]], slope: 1 },
    }
  }),
)

const OPTIONS = {
  m: { default: 0, description: 'How many lobes.' },
  n1: { default: 1, description: 'The outer power. Not 0.' },
  n2: {
    default: 1,
    description: "The cosine's power. Below 1 it makes cusps, where float32 is inexact.",
  },
  n3: { default: 1, description: "The sine's power, likewise." },
  a: { default: 1, description: 'Divides the cosine.' },
  b: { default: 1, description: 'Divides the sine.' },
  radians: { default: false, description: 'Whether the angle is in radians, not degrees.' },
} as const

type ShapeArgs = Record<'m' | 'n1' | 'n2' | 'n3' | 'a' | 'b', Scalar> & {
  readonly radians: boolean
}

const cosineAndSineOf = (angle: Expr, radians: boolean): Expr[] =>
  radians ? radianKernels().map((fn) => call(fn, angle)) : cosineAndSine(angle)

function radiusAt(
  angle: Expr,
  { m, n1, n2, n3, a, b, radians }: ShapeArgs,
  { read }: Context,
): Expr {
  const term = (wave: Expr, index: number): Expr =>
    plainPower(apply('abs', div(wave, read([a, b][index]))), read([n2, n3][index]))
  const sum = named(
    'sum',
    cosineAndSineOf(named('quarter', div(mul(read(m), angle), 4)), radians)
      .map(term)
      .reduce(add),
  )
  // The sum is never negative, but the range pass cannot always see that.
  const radius = apply('pow', apply('max', sum, 0), div(-1, read(n1)))
  return named('radius', apply('select', apply('less', 0, sum), radius, 0))
}

const check = ({ n1, a, b }: ShapeArgs): string | undefined =>
  [n1, a, b].includes(0) ? 'n1, a and b divide, so none may be 0.' : undefined
const CUSPS = 'A power below 1 makes a cusp, which is as steep as a jump.'
const STAR = { m: 6, n1: 2, n2: 4, n3: 4 }

export const superformula = defineBuiltIn({
  name: 'superformula',
  description:
    "The radius of Johan Gielis's supershape at an angle: (abs(cos(mφ/4) / a)^n2 + abs(sin(mφ/4) / b)^n3)^(−1/n1).",
  inputs: [{ name: 'angle', kind: 'scalar', description: 'The angle φ.' }],
  options: OPTIONS,
  examples: [{ angle: { type: 'angle', source: { type: 'position' } }, ...STAR }],
  jumps: CUSPS,
  check,
  lower: (args, context) => radiusAt(context.read(args.angle), args, context),
})

const TURNING = { type: 'scaleBias', source: { type: 'perlin' }, scale: 40 }

export const supershape = defineBuiltIn({
  name: 'supershape',
  description:
    "A point on the superformula's outline or, with a latitude, on its surface, whose pole is z.",
  inputs: [
    { name: 'longitude', kind: 'scalar', description: 'The angle round it.' },
    { name: 'latitude', kind: 'scalar', optional: true, description: 'The angle towards a pole.' },
  ],
  options: OPTIONS,
  kind: 'vector',
  examples: [{ longitude: TURNING, latitude: 20, ...STAR }],
  jumps: CUSPS,
  check,
  lower(args, context) {
    const outline = (angle: Expr): Expr[] =>
      cosineAndSineOf(angle, args.radians).map((wave) => mul(wave, radiusAt(angle, args, context)))
    const around = construct(...outline(context.read(args.longitude)))
    if (args.latitude === undefined) return around
    const [across, up] = outline(context.read(args.latitude))
    return construct(mul(around, across), up)
  },
})
