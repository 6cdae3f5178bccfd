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
  /** The parameter list, as errors show it. A `?` marks an optional parameter. */
  readonly params: string
  /** The number of components in the result, if that differs from the arguments'. */
  readonly size?: number
  /** Whether the function is discontinuous. */
  readonly jumps?: boolean
  /** Builds the result. The arguments have already been resized to one size. */
  build(...args: Expr[]): Expr
}

/** Radians in a full turn. */
const TURN = 2 * Math.PI
/** Radians in a degree. */
const RADIANS_PER_DEGREE = Math.PI / 180

const ifLess = (a: Operand, b: Operand, yes: Operand, no: Operand): Expr =>
  apply('select', apply('less', a, b), yes, no)
const negative = (x: Expr): Expr => apply('neg', x)
const root = (x: Expr): Expr => apply('sqrt', x)
const exp = (x: Expr): Expr => apply('pow', Math.E, x)
const sin = (x: Expr): Expr => sine(div(x, TURN))
const cos = (x: Expr): Expr => sine(add(div(x, TURN), 0.25))
const atan = (y: Operand, x: Operand = 1): Expr => mul(angleOf(construct(x, y)), RADIANS_PER_DEGREE)
/** Returns √(1 − x²), factored to stay accurate near ±1. */
const pythagoreanComplement = (x: Expr): Expr => root(mul(sub(1, x), add(1, x)))
const withSignOf = (x: Expr, size: Expr): Expr => ifLess(x, 0, negative(size), size)
const clampSafely = (x: Expr, low: Operand, high: Operand): Expr =>
  apply('min', apply('max', x, low), high)

/**
 * GLSL's clamp and smoothstep are undefined for limits out of order, so they are used only with
 * ordered constants.
 */
const areInOrder = (low: Expr, high: Expr): boolean =>
  isLiteral(low) && isLiteral(high) && Math.fround(low.data[0]) < Math.fround(high.data[0])

/** Defines a function from a scalar one, which is applied to each component. */
const componentwise = (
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

/** Defines a function that is a single operation of the program. */
const primitive = (
  params: string,
  op: Parameters<typeof apply>[0],
  overrides?: Partial<FormulaFunction>,
): FormulaFunction => ({ params, build: (...args) => apply(op, ...args), ...overrides })

const dot = (a: Expr, b: Expr): Expr => (a.type === 'float' ? mul(a, b) : apply('dot', a, b))
const length = (v: Expr): Expr => apply(v.type === 'float' ? 'abs' : 'length', v)

function refract(ray: Expr, normal: Expr, ratios: Expr): Expr {
  const ratio = swizzle(ratios, [0])
  const along = dot(normal, ray)
  const rest = named('rest', sub(1, mul(mul(ratio, ratio), sub(1, mul(along, along)))))
  const bend = add(mul(ratio, along), root(apply('max', rest, 0)))
  return mul(sub(mul(ray, ratio), mul(normal, bend)), apply('step', 0, rest))
}

export const FUNCTIONS: ReadonlyMap<string, FormulaFunction> = new Map(
  Object.entries({
    abs: primitive('x', 'abs'),
    sign: componentwise('x', (x) => ifLess(0, x, 1, ifLess(x, 0, -1, 0)), true),
    floor: primitive('x', 'floor', { jumps: true }),
    ceil: componentwise('x', (x) => negative(apply('floor', negative(x))), true),
    round: componentwise('x', (x) => apply('floor', add(x, 0.5)), true),
    trunc: componentwise('x', (x) => withSignOf(x, apply('floor', apply('abs', x))), true),
    fract: primitive('x', 'fract', { jumps: true }),
    mod: primitive('x, y', 'mod', { jumps: true }),
    min: primitive('a, b', 'min'),
    max: primitive('a, b', 'max'),
    clamp: componentwise('x, lower, upper', (x, low, high) =>
      areInOrder(low, high) ? apply('clamp', x, low, high) : clampSafely(x, low, high),
    ),
    mix: primitive('a, b, t', 'mix'),
    step: primitive('edge, x', 'step', { jumps: true }),
    smoothstep: componentwise('from, to, x', (from, to, x) =>
      areInOrder(from, to)
        ? apply('smoothstep', from, to, x)
        : apply('smoothstep', 0, 1, div(sub(x, from), sub(to, from))),
    ),
    pow: componentwise('x, y', signedPower),
    sqrt: primitive('x', 'sqrt'),
    inversesqrt: componentwise('x', (x) => div(1, root(x))),
    exp: componentwise('x', exp),
    exp2: componentwise('x', (x) => apply('pow', 2, x)),
    log: primitive('x', 'log'),
    log2: componentwise('x', (x) => mul(apply('log', x), Math.LOG2E)),
    radians: componentwise('degrees', (x) => mul(x, RADIANS_PER_DEGREE)),
    degrees: componentwise('radians', (x) => div(x, RADIANS_PER_DEGREE)),
    sin: componentwise('x', sin),
    cos: componentwise('x', cos),
    tan: componentwise('x', (x) => div(sin(x), cos(x))),
    asin: componentwise('x', (x) =>
      clampSafely(atan(x, pythagoreanComplement(x)), -TURN / 4, TURN / 4),
    ),
    acos: componentwise('x', (x) => apply('abs', atan(pythagoreanComplement(x), x))),
    atan: componentwise(
      'y, x?',
      (y, x) => (x ? atan(y, x) : clampSafely(atan(y), -TURN / 4, TURN / 4)),
      true,
    ),
    sinh: componentwise('x', (x) => mul(sub(exp(x), exp(negative(x))), 0.5)),
    cosh: componentwise('x', (x) => mul(add(exp(x), exp(negative(x))), 0.5)),
    tanh: componentwise('x', (x) => sub(1, div(2, add(exp(mul(clampSafely(x, -20, 20), 2)), 1)))),
    asinh: componentwise('x', (x) =>
      withSignOf(x, apply('log', add(apply('abs', x), root(add(mul(x, x), 1))))),
    ),
    acosh: componentwise('x', (x) => apply('log', add(x, root(sub(mul(x, x), 1))))),
    atanh: componentwise('x', (x) => mul(apply('log', div(add(1, x), sub(1, x))), 0.5)),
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

/** Lowers a call to a function or to a constructor such as `vec3`. */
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
  // Components can be missing only if a vector's size depends on the point. Pad that vector with
  // zeros.
  const short = parts.find(({ length }) => length > 1)
  while (short && parts.flat().length < size) short.push(literal(0))
  return construct(...parts.flat().slice(0, size))
}
