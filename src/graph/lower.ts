/**
 * Lowers a graph to a program.
 *
 * A graph is made of fields. Each is a node: a record (`define.ts`) with checked arguments. Lowering
 * starts at the output, and asks each node's record for its expression in an environment: the point,
 * the seed offset, the time, the sample's size and how to wrap. A node reads its inputs in that
 * environment or in a changed one, which is all that a transform or a fractal is. Params and the time
 * become the program's inputs, so changing them compiles nothing.
 */

import { InputError } from '../base/errors.ts'
import { RecentCache } from '../base/recent-cache.ts'
import {
  apply,
  argument,
  call,
  componentsOf,
  construct,
  create,
  keyOf,
  literal,
} from '../compiler/build.ts'
import { type Cost, costOf } from '../compiler/cost.ts'
import { type Expr, type Fn, floatType, reachable, sizeOf } from '../compiler/program.ts'
import { type Environment, labelOf, type Node, type Value } from './field.ts'
import type { Fixed, Settings } from './inputs.ts'
import { type Program, ProgramInputs } from './program-inputs.ts'

/** The limit on operations per sample. Eight octaves of simplex take about 1,000. */
const MAX_WORK = 1_000_000

/** A lowered field with its cost. `main` takes the point and returns the field's value. */
export interface Compiled extends Program {
  readonly cost: Cost
}

/** What a program is built for. */
export interface Variant {
  readonly dimensions: number
  /** Whether octaves that are finer than the sample's size fade out. */
  readonly fades?: boolean
  readonly fixed?: Fixed
}

type EnvironmentEntry = [Exclude<keyof Environment, 'wrap'>, Expr]

/** Lists an environment's expressions: the point first, and the rest sorted by name. */
const entriesOf = ({ wrap: _, point, ...exprs }: Environment): EnvironmentEntry[] => [
  ['point', point],
  ...(Object.entries(exprs) as EnvironmentEntry[]).filter(([, expr]) => expr).sort(),
]

/** Whether a function takes only the point, and does not use it. */
const isEverywhereAlike = ({ params, result }: Fn): boolean =>
  params.length === 1 && !reachable([result]).includes(params[0])

/** Clamps a value. Unlike a shader's `clamp`, this lets NaN and infinity through, for a bake to report. */
function within(value: Expr, [low, high]: Expr[]): Expr {
  const held = (x: Expr, limit: Expr, isBeyond: Expr): Expr =>
    Math.abs(limit.data[0]) === Infinity ? x : apply('select', isBeyond, limit, x)
  return construct(
    ...componentsOf(value).map((x) =>
      held(held(x, low, apply('less', x, low)), high, apply('less', high, x)),
    ),
  )
}

/**
 * One attempt at lowering. A node that is read in two environments must be a function, or the
 * shader would grow with the graph's paths. That shows only on the second read, which adds the node
 * to `shared` and gives a placeholder: the result is then thrown away, and lowering starts again.
 */
function attempt(
  output: Node,
  { dimensions, fades, fixed }: Variant,
  params: ProgramInputs,
  shared: Set<Node>,
): Fn {
  const names = ['time', ...params.list.map(({ name }) => name)]
  const inputs = [...names, 'sampleSize'].map((name, index) =>
    fixed?.[index] === undefined
      ? create('input', 'float', [], { data: [index], name })
      : literal(fixed[index]),
  )
  const lowered = new Map<Node, Map<string, Expr>>()
  const functions = new Map<Node, Map<string, [Fn, EnvironmentEntry[]]>>()
  const sharedAtFirst = new Set(shared)

  function inline(node: Node, environment: Environment): Expr {
    const name = node.name?.replace(/\d+$/, '') === node.type.name ? undefined : node.name
    const value = node.type.lower(node.args, {
      ...environment,
      name,
      label: labelOf(node),
      read: (input, changes) => read(input, { ...environment, ...changes }),
      asFunction: (input, changes) => asFunction(input as Node, { ...environment, ...changes }),
      param: () => inputs[names.lastIndexOf(node.name as string)],
      average: () =>
        params.average(compile(node, sizeOf(environment.point.type)), fixed, !!environment.loop),
    })
    if (name !== undefined && value.args.length) value.name = name
    return value
  }

  /**
   * Returns a node as a function, followed by the arguments to call it with. It takes the point, and
   * any other parts of the environment that it uses.
   */
  function asFunction(node: Node, environment: Environment): [Fn, ...Expr[]] {
    const entries = entriesOf(environment)
    const shape = entries.map(([name, { type }]) => name + type).join() + environment.wrap?.key
    const variants = functions.get(node) ?? new Map<string, [Fn, EnvironmentEntry[]]>()
    functions.set(node, variants)
    if (!variants.has(shape)) {
      const all = entries.map(
        ([key, { type }]): EnvironmentEntry => [key, argument(type, key === 'point' ? 'p' : key)],
      )
      const result = inline(node, {
        ...Object.fromEntries(all),
        wrap: environment.wrap,
      } as Environment)
      const body = new Set(reachable([result]))
      const used = all.filter(([key, parameter]) => key === 'point' || body.has(parameter))
      const params = used.map(([, parameter]) => parameter)
      variants.set(shape, [
        { name: node.name ?? node.type.name, params, result, owner: labelOf(node) },
        used,
      ])
    }
    const [fn, used] = variants.get(shape) as [Fn, EnvironmentEntry[]]
    return [fn, ...used.map(([key]) => environment[key] as Expr)]
  }

  /** Lowers a value, once for each environment: inline, or as a call if the node is in `shared`. */
  function read(value: Value, environment: Environment): Expr {
    if (typeof value === 'number') return literal(value)
    const node = value as Node
    const key =
      entriesOf(environment)
        .map(([name, expr]) => name + keyOf(expr))
        .join() + environment.wrap?.key
    const earlier = lowered.get(node) ?? new Map<string, Expr>()
    lowered.set(node, earlier)
    let expr = earlier.get(key)
    if (expr) return expr
    if (sharedAtFirst.has(node)) {
      const [fn, ...args] = asFunction(node, environment)
      expr = isEverywhereAlike(fn) ? fn.result : call(fn, ...args)
    } else if (earlier.size > 0 && node.depth > 1) {
      shared.add(node)
      expr = create('input', [...earlier.values()][0].type, [])
    } else expr = inline(node, environment)
    earlier.set(key, expr)
    return expr
  }

  const point = argument(floatType(dimensions), 'p')
  const footprint = fades ? inputs.at(-1) : undefined
  let result = read(output, { point, seed: literal(0, 'uint'), time: inputs[0], footprint })
  // Averages are estimates, and must not take a value out of the range.
  if (footprint && reachable([result]).includes(footprint))
    result = within(result, params.limits(compile(output, dimensions), fixed))
  return { name: 'field', params: [point], result }
}

/** Throws if a sample would cost over `MAX_WORK`, and names the innermost node that is over the limit. */
function refuseIfAbsurd(cost: Cost): void {
  if (cost.work <= MAX_WORK) return
  let culprit = cost.heaviest
  while (culprit?.cost.heaviest && culprit.cost.heaviest.cost.work > MAX_WORK) {
    culprit = culprit.cost.heaviest
  }
  throw new InputError(
    `A sample would take ${cost.work.toPrecision(2)} operations; the limit is ${MAX_WORK}. ` +
      `${culprit?.owner ?? 'The output'} multiplies the work: give it fewer octaves or a simpler source.`,
  )
}

export const programInputs = (output: Node): ProgramInputs =>
  new ProgramInputs(output, (setting) => compile(setting, 2))

const declared = new WeakMap<Node, ProgramInputs>()

/** Returns a graph's inputs for checking settings against, without lowering it. They are shared, so `lower` must not be given them. */
export function declaredInputs(output: Node): ProgramInputs {
  const inputs = declared.get(output) ?? programInputs(output)
  declared.set(output, inputs)
  return inputs
}

export function lower(output: Node, variant: Variant, params = programInputs(output)): Compiled {
  const shared = new Set<Node>()
  for (;;) {
    const before = shared.size
    try {
      const main = attempt(output, variant, params, shared)
      if (shared.size > before) continue
      const cost = costOf(main)
      refuseIfAbsurd(cost)
      return { field: output, main, params, cost }
    } catch (error) {
      // If `shared` grew, the error may be about a placeholder, which the next attempt will not have.
      if (shared.size === before) throw error
    }
  }
}

/** Caches each field's programs: for each number of dimensions, one that does not fade and one that does. */
const compiled = new WeakMap<Node, Compiled[]>()

/**
 * Caches programs for other values of the params that a simulation reads. Each holds its simulation's
 * results, so few are kept.
 */
const refolded = new WeakMap<Compiled, RecentCache<string, Compiled>>()

/** Returns a field's program for points of so many dimensions. It is cached for as long as the field lives. */
export function compile(output: Node, dimensions: number, settings: Settings = {}): Compiled {
  const fades = settings.sampleSize !== undefined
  if (!compiled.has(output)) compiled.set(output, [])
  const variants = compiled.get(output) as Compiled[]
  const variant = 2 * dimensions + (fades ? 1 : 0)
  variants[variant] ??= lower(output, { dimensions, fades })
  const base = variants[variant]
  const fixed = base.params.changedFolds(settings)
  if (!fixed) return base
  const programs = refolded.get(base) ?? new RecentCache<string, Compiled>(2)
  refolded.set(base, programs)
  return programs.get(`${fixed}`, () => lower(output, { dimensions, fades, fixed }))
}
