/**
 * Forward-mode automatic differentiation. Each called function is differentiated once, with respect
 * to its own arguments, and the chain rule is applied at each call. The result therefore grows only
 * in proportion to the program.
 */
import {
  argument,
  call,
  componentsOf,
  construct,
  isAll,
  literal,
  named,
  operation,
  rebuild,
  swizzle,
  zero,
} from './build.ts'
import { dependents, expand } from './expand.ts'
import { byComponent } from './operations.ts'
import { type Expr, type Fn, floatType, type Kernel, sizeOf } from './program.ts'
import { type Dual, plus, slopeOf, times } from './slopes.ts'

/** The most variables for one derived function: three slopes and the value fill a `vec4`. */
const MAX_VARIABLES = 3
/** The step of finite differences, in the argument's units. A power of two scales without rounding. */
const DIFFERENCE_STEP = 2 ** -14

const isFloat = ({ type }: Expr): boolean => type === 'float' || type[0] === 'v'

/**
 * Unpacks this pass's form of an expression (its value, then each component's gradient, if any)
 * into a dual number for each component.
 */
function dualsOf([whole, ...slopes]: Expr[]): Dual[] {
  return componentsOf(whole).map((value, index) => ({
    value,
    slope: slopes[index] && !isAll(slopes[index], 0) ? slopes[index] : undefined,
  }))
}

/** Central differences of the fourth order, for a kernel whose code cannot be run in float64. */
function byFiniteDifferences(
  { reference, settings }: Kernel,
  variables: readonly number[],
): Kernel['reference'] {
  return (...args) => {
    const valueAt = (variable: number, steps: number): number =>
      reference?.(
        ...args.map((x, index) => (index === variable ? x + steps * DIFFERENCE_STEP : x)),
        ...settings,
      ) as number
    const slopes = variables.map(
      (v) =>
        (8 * (valueAt(v, 1) - valueAt(v, -1)) - valueAt(v, 2) + valueAt(v, -2)) /
        (12 * DIFFERENCE_STEP),
    )
    return [...slopes, valueAt(0, 0)]
  }
}

/** The reference and the ranges of a kernel's derivative. */
function derivedKernel(
  kernel: Kernel,
  variables: readonly number[],
  component: number,
  pointSize: number,
): Kernel {
  const limits = variables.map((variable) =>
    variable < pointSize ? (kernel.slope ?? Infinity) : Infinity,
  )
  return {
    reference: kernel.isApproximate ? byFiniteDifferences(kernel, variables) : undefined,
    settings: [],
    ranges: [...limits.map((limit) => [-limit, limit] as const), kernel.ranges[component]],
  }
}

/**
 * Applies the chain rule to a call. Returns a dual number for each component of the result, whose
 * value comes from the derived function too.
 */
function throughCall(callee: Fn, args: Expr[][]): Dual[] {
  const duals = args.flatMap(dualsOf)
  const variables = duals.flatMap(({ slope }, index) => (slope ? [index] : []))
  return Array.from({ length: sizeOf(callee.result.type) }, (_, component) => {
    let slope: Expr | undefined
    let value: Expr | undefined
    for (let first = 0; first < variables.length; first += MAX_VARIABLES) {
      const group = variables.slice(first, first + MAX_VARIABLES)
      const sloped = named(
        'sloped',
        call(differentiate(callee, group, component), ...args.map(([arg]) => arg)),
      )
      for (const [index, variable] of group.entries())
        slope = plus(slope, times(duals[variable].slope, swizzle(sloped, [index])))
      value ??= swizzle(sloped, [group.length])
    }
    return { value: value as Expr, slope }
  })
}

const derivativeCache = new WeakMap<Fn, Map<string, Fn>>()

/**
 * Returns a function with the parameters of `fn`, whose result is the slopes of one component of
 * `fn`'s result, followed by that component. `variables` are the indices to differentiate by,
 * counted through the components of all the parameters.
 */
export function differentiate(fn: Fn, variables: readonly number[], component = 0): Fn {
  const cache = derivativeCache.get(fn) ?? new Map<string, Fn>()
  derivativeCache.set(fn, cache)
  const key = `${variables} ${component}`
  if (cache.has(key)) return cache.get(key) as Fn

  const zeroSlope = zero(floatType(variables.length))
  // Seed each component of the parameters with its gradient: a unit vector, or zero.
  let count = 0
  const args = fn.params.map(({ type, name = '' }) => {
    const units = componentsOf(zero(type))
      .map(() => count++)
      .map((position) => literal(variables.map((v) => +(v === position))))
    return [argument(type, name), ...units]
  })
  const varying = dependents(
    fn,
    fn.params.filter((_, index) => args[index].slice(1).some((unit) => !isAll(unit, 0))),
  )
  const partsOf = (value: Expr, duals: Dual[], name?: string): Expr[] => [
    value,
    ...duals.map(({ slope }) => named(name && `${name} slope`, slope ?? zeroSlope)),
  ]

  function step(expr: Expr, operands: Expr[][]): Expr[] {
    const duals = operands.map(dualsOf)
    const isSloped =
      isFloat(expr) && !expr.callee?.isOpaque && duals.flat().some(({ slope }) => slope)
    if (isSloped && expr.callee) {
      const results = throughCall(expr.callee, operands)
      // A callee with a `split` rule is still called for its value, so that anchoring finds the
      // rule.
      const values = expr.callee.split
        ? [
            rebuild(
              expr,
              operands.map(([value]) => value),
            ),
          ]
        : results.map(({ value }) => value)
      return partsOf(construct(...values), results, expr.name)
    }
    const whole = rebuild(
      expr,
      operands.map(([value]) => value),
    )
    if (!isSloped) return [whole]
    const results = byComponent<Dual>(expr, duals, (op, _, inputs) => {
      const value = operation(
        op,
        'float',
        inputs.map((input) => input.value),
      )
      return { value, slope: slopeOf(op, value, inputs) }
    })
    return partsOf(whole, results, expr.name)
  }

  const result = expand(fn, {
    args,
    step,
    carry: (state, parts) =>
      varying.has(state) && isFloat(state) ? partsOf(parts[0], dualsOf(parts)) : [parts[0]],
  })
  const { value, slope = zeroSlope } = dualsOf(result)[component]
  const derivative = {
    ...fn,
    name: `${fn.name} sloped`,
    comment: `The slopes of ${fn.owner ? 'the field' : fn.name}, then its value.`,
    params: args.map(([param]) => param),
    result: construct(slope, value),
    split: undefined,
    kernel: fn.kernel && derivedKernel(fn.kernel, variables, component, sizeOf(fn.params[0].type)),
  }
  cache.set(key, derivative)
  return derivative
}
