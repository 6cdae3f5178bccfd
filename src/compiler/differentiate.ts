/**
 * Exact derivatives, carried forward through a function. A function that it calls is differentiated
 * by its own arguments, once, and the chain rule joins them: so the program grows in proportion.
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

/** Three slopes and a value fill a `vec4`. */
const MOST_VARIABLES = 3
const STEP = 2 ** -14

const isFloat = ({ type }: Expr): boolean => type === 'float' || type[0] === 'v'

/** An expression travels as itself, then the gradient of each component if it has any. */
function dualsOf([whole, ...slopes]: Expr[]): Dual[] {
  return componentsOf(whole).map((value, index) => ({
    value,
    slope: slopes[index] && !isAll(slopes[index], 0) ? slopes[index] : undefined,
  }))
}

/** Central differences of the fourth order, for a kernel whose code cannot be run in float64. */
function measured(
  { reference, settings }: Kernel,
  variables: readonly number[],
): Kernel['reference'] {
  return (...args) => {
    const at = (variable: number, steps: number): number =>
      reference?.(
        ...args.map((x, index) => (index === variable ? x + steps * STEP : x)),
        ...settings,
      ) as number
    const slopes = variables.map(
      (v) => (8 * (at(v, 1) - at(v, -1)) - at(v, 2) + at(v, -2)) / (12 * STEP),
    )
    return [...slopes, at(0, 0)]
  }
}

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
    reference: kernel.isApproximate ? measured(kernel, variables) : undefined,
    settings: [],
    ranges: [...limits.map((limit) => [-limit, limit] as const), kernel.ranges[component]],
  }
}

/** Slopes of each component of a call, and its value as the derived functions give it. */
function throughCall(callee: Fn, args: Expr[][]): Dual[] {
  const duals = args.flatMap(dualsOf)
  const variables = duals.flatMap(({ slope }, index) => (slope ? [index] : []))
  return Array.from({ length: sizeOf(callee.result.type) }, (_, component) => {
    let slope: Expr | undefined
    let value: Expr | undefined
    for (let first = 0; first < variables.length; first += MOST_VARIABLES) {
      const some = variables.slice(first, first + MOST_VARIABLES)
      const found = named(
        'sloped',
        call(differentiate(callee, some, component), ...args.map(([arg]) => arg)),
      )
      for (const [index, variable] of some.entries())
        slope = plus(slope, times(duals[variable].slope, swizzle(found, [index])))
      value ??= swizzle(found, [some.length])
    }
    return { value: value as Expr, slope }
  })
}

const derived = new WeakMap<Fn, Map<string, Fn>>()

/**
 * A function with the parameters of `fn`, which gives the slopes of one component of its result,
 * and then that component. `variables` count through the components of all the parameters.
 */
export function differentiate(fn: Fn, variables: readonly number[], component = 0): Fn {
  const known = derived.get(fn) ?? new Map<string, Fn>()
  derived.set(fn, known)
  const key = `${variables} ${component}`
  if (known.has(key)) return known.get(key) as Fn

  const flat = zero(floatType(variables.length))
  let count = 0
  const args = fn.params.map(({ type, name = '' }) => {
    const units = componentsOf(zero(type))
      .map(() => count++)
      .map((own) => literal(variables.map((v) => +(v === own))))
    return [argument(type, name), ...units]
  })
  const varying = dependents(
    fn,
    fn.params.filter((_, index) => args[index].slice(1).some((unit) => !isAll(unit, 0))),
  )
  const partsOf = (value: Expr, duals: Dual[], name?: string): Expr[] => [
    value,
    ...duals.map(({ slope }) => named(name && `${name} slope`, slope ?? flat)),
  ]

  function step(expr: Expr, operands: Expr[][]): Expr[] {
    const duals = operands.map(dualsOf)
    const isSloped =
      isFloat(expr) && !expr.callee?.isOpaque && duals.flat().some(({ slope }) => slope)
    if (isSloped && expr.callee) {
      const results = throughCall(expr.callee, operands)
      // A function with a rule of anchoring must still give the value itself.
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
  const { value, slope = flat } = dualsOf(result)[component]
  const made = {
    ...fn,
    name: `${fn.name} sloped`,
    comment: `The slopes of ${fn.owner ? 'the field' : fn.name}, then its value.`,
    params: args.map(([param]) => param),
    result: construct(slope, value),
    split: undefined,
    kernel: fn.kernel && derivedKernel(fn.kernel, variables, component, sizeOf(fn.params[0].type)),
  }
  known.set(key, made)
  return made
}
