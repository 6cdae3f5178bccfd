/** The functions of a formula: GLSL's, written in the program's own operations. */
import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  isLiteral,
  literal,
  mul,
  named,
  type Operand,
  resize,
  sub,
  swizzle,
} from '../../../compiler/build.ts'
import type { Expr } from '../../../compiler/program.ts'
import { TINY } from '../../../compiler/sentinels.ts'
import { angleOf, sine } from '../../shared/angles.ts'
import { cross } from '../../shared/compass.ts'
import { signedPower } from '../../shared/powers.ts'
import { alike } from '../arithmetic.ts'
import { FormulaError, type Span } from './parse.ts'

export interface FormulaFunction {
  /** How it is called. A `?` marks an argument that may be left out. */
  readonly params: string
  /** Of its result, if that is not the size of its arguments. */
  readonly size?: number
  readonly jumps?: boolean
  /** Its arguments come in one size. */
  build(...args: Expr[]): Expr
}

const [TURN, RADIAN] = [2 * Math.PI, Math.PI / 180]

const below = (a: Operand, b: Operand, yes: Operand, no: Operand): Expr =>
  apply('select', apply('less', a, b), yes, no)
const negative = (x: Expr): Expr => apply('neg', x)
const root = (x: Expr): Expr => apply('sqrt', x)
const exp = (x: Expr): Expr => apply('pow', Math.E, x)
const sin = (x: Expr): Expr => sine(div(x, TURN))
const cos = (x: Expr): Expr => sine(add(div(x, TURN), 0.25))
const atan = (y: Operand, x: Operand = 1): Expr => mul(angleOf(construct(x, y)), RADIAN)
const otherSide = (x: Expr): Expr => root(mul(sub(1, x), add(1, x)))
const withSignOf = (x: Expr, size: Expr): Expr => below(x, 0, negative(size), size)
const within = (x: Expr, low: Operand, high: Operand): Expr =>
  apply('min', apply('max', x, low), high)

/** GLSL leaves out limits and edges that are not in order, so only constants may use its own. */
const areInOrder = (low: Expr, high: Expr): boolean =>
  isLiteral(low) && isLiteral(high) && Math.fround(low.data[0]) < Math.fround(high.data[0])

/** A function of scalars, taken on each component. */
const each = (
  params: string,
  build: FormulaFunction['build'],
  jumps?: boolean,
): FormulaFunction => ({
  params,
  jumps,
  build(...args) {
    const parts = args.map(componentsOf)
    return construct(...parts[0].map((_, index) => build(...parts.map((part) => part[index]))))
  },
})

const whole = (
  params: string,
  op: Parameters<typeof apply>[0],
  more?: Partial<FormulaFunction>,
): FormulaFunction => ({ params, build: (...args) => apply(op, ...args), ...more })

const dot = (a: Expr, b: Expr): Expr => (a.type === 'float' ? mul(a, b) : apply('dot', a, b))
const length = (v: Expr): Expr => apply(v.type === 'float' ? 'abs' : 'length', v)

function refract(ray: Expr, normal: Expr, ratios: Expr): Expr {
  const [ratio, along] = [swizzle(ratios, [0]), dot(normal, ray)]
  const rest = named('rest', sub(1, mul(mul(ratio, ratio), sub(1, mul(along, along)))))
  const bend = add(mul(ratio, along), root(apply('max', rest, 0)))
  return mul(sub(mul(ray, ratio), mul(normal, bend)), apply('step', 0, rest))
}

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({
    abs: whole('x', 'abs'),
    sign: each('x', (x) => below(0, x, 1, below(x, 0, -1, 0)), true),
    floor: whole('x', 'floor', { jumps: true }),
    ceil: each('x', (x) => negative(apply('floor', negative(x))), true),
    round: each('x', (x) => apply('floor', add(x, 0.5)), true),
    trunc: each('x', (x) => withSignOf(x, apply('floor', apply('abs', x))), true),
    fract: whole('x', 'fract', { jumps: true }),
    mod: whole('x, y', 'mod', { jumps: true }),
    min: whole('a, b', 'min'),
    max: whole('a, b', 'max'),
    clamp: each('x, lower, upper', (x, low, high) =>
      areInOrder(low, high) ? apply('clamp', x, low, high) : within(x, low, high),
    ),
    mix: whole('a, b, t', 'mix'),
    step: whole('edge, x', 'step', { jumps: true }),
    smoothstep: each('from, to, x', (from, to, x) =>
      areInOrder(from, to)
        ? apply('smoothstep', from, to, x)
        : apply('smoothstep', 0, 1, div(sub(x, from), sub(to, from))),
    ),
    pow: each('x, y', signedPower),
    sqrt: whole('x', 'sqrt'),
    inversesqrt: each('x', (x) => div(1, root(x))),
    exp: each('x', exp),
    exp2: each('x', (x) => apply('pow', 2, x)),
    log: whole('x', 'log'),
    log2: each('x', (x) => mul(apply('log', x), Math.LOG2E)),
    radians: each('degrees', (x) => mul(x, RADIAN)),
    degrees: each('radians', (x) => div(x, RADIAN)),
    sin: each('x', sin),
    cos: each('x', cos),
    tan: each('x', (x) => div(sin(x), cos(x))),
    asin: each('x', (x) => within(atan(x, otherSide(x)), -TURN / 4, TURN / 4)),
    acos: each('x', (x) => apply('abs', atan(otherSide(x), x))),
    atan: each('y, x?', (y, x) => (x ? atan(y, x) : within(atan(y), -TURN / 4, TURN / 4)), true),
    sinh: each('x', (x) => mul(sub(exp(x), exp(negative(x))), 0.5)),
    cosh: each('x', (x) => mul(add(exp(x), exp(negative(x))), 0.5)),
    tanh: each('x', (x) => sub(1, div(2, add(exp(mul(within(x, -20, 20), 2)), 1)))),
    asinh: each('x', (x) =>
      withSignOf(x, apply('log', add(apply('abs', x), root(add(mul(x, x), 1))))),
    ),
    acosh: each('x', (x) => apply('log', add(x, root(sub(mul(x, x), 1))))),
    atanh: each('x', (x) => mul(apply('log', div(add(1, x), sub(1, x))), 0.5)),
    length: { params: 'v', size: 1, build: length },
    distance: { params: 'a, b', size: 1, build: (a, b) => length(sub(a, b)) },
    dot: { params: 'a, b', size: 1, build: dot },
    cross: { params: 'a, b', size: 3, build: (a, b) => cross(resize(a, 3), resize(b, 3)) },
    normalize: {
      params: 'v',
      build: (v) => apply('clamp', div(v, apply('max', length(v), TINY)), -1, 1),
    },
    reflect: {
      params: 'ray, normal',
      build: (ray, normal) => sub(ray, mul(normal, mul(dot(normal, ray), 2))),
    },
    refract: { params: 'ray, normal, ratio', jumps: true, build: refract },
  } satisfies Record<string, FormulaFunction>),
)

/** `float`, `vec2` and so on, with their sizes. */
export const CONSTRUCTORS: ReadonlyMap<string, number> = new Map(
  ['float', 'vec2', 'vec3', 'vec4'].map((name, index) => [name, index + 1]),
)

export function callFunction(call: Span & { readonly name: string }, args: Expr[]): Expr {
  const size = CONSTRUCTORS.get(call.name)
  if (!size) return (FUNCTIONS.get(call.name) as FormulaFunction).build(...alike(...args))
  if (args.length === 1) return resize(args[0], size, true)
  const parts = args.map(componentsOf)
  if (parts.slice(0, -1).flat().length >= size)
    throw new FormulaError(
      call,
      `${call.name} is full before its last argument`,
      'The point has a z here: write p.xy.',
    )
  // Only a vector whose size depends on the point can be short.
  const short = parts.find(({ length }) => length > 1)
  while (short && parts.flat().length < size) short.push(literal(0))
  return construct(...parts.flat().slice(0, size))
}
