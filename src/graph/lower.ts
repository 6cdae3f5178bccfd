/** Lowers a graph to a program. */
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
import { InputError } from '../compiler/errors.ts'
import { type Expr, type Fn, floatType, reachable, sizeOf } from '../compiler/program.ts'
import { labelOf, type Node, type Place, type Value } from './field.ts'
import {
  type Fixed,
  type Program,
  type ProgramInputs,
  programInputs,
  type Settings,
} from './inputs.ts'

/** Operations per sample. Eight octaves of simplex take about 1,000. */
const MAX_WORK = 1_000_000

/** `main` takes the point and gives the field's value. */
export interface Compiled extends Program {
  readonly cost: Cost
}

/** What a program is built for. */
export interface Variant {
  readonly dimensions: number
  /** Whether it heeds the size of a sample. */
  readonly fades?: boolean
  readonly fixed?: Fixed
}

type Entry = [Exclude<keyof Place, 'wrap'>, Expr]

const entriesOf = ({ wrap: _, point, ...exprs }: Place): Entry[] => [
  ['point', point],
  ...(Object.entries(exprs) as Entry[]).filter(([, expr]) => expr).sort(),
]

const isEverywhereAlike = ({ params, result }: Fn): boolean =>
  params.length === 1 && !reachable([result]).includes(params[0])

/** Unlike a shader's `clamp`, this lets NaN and infinity through, for a bake to report. */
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
 * One attempt at lowering. A node that is read at two places must be a function, or the shader
 * would grow with the graph's paths. That shows only on the second read, which adds the node to
 * `shared` and spoils the attempt.
 */
function attempt(
  output: Node,
  { dimensions, fades, fixed }: Variant,
  params: ProgramInputs,
  shared: Set<Node>,
): Fn {
  const names = ['time', ...params.list.map(({ name }) => name)]
  const inputs = [...names, 'sampleSize'].map((name, place) =>
    fixed?.[place] === undefined
      ? create('input', 'float', [], { data: [place], name })
      : literal(fixed[place]),
  )
  const lowered = new Map<Node, Map<string, Expr>>()
  const functions = new Map<Node, Map<string, [Fn, Entry[]]>>()
  const sharedAtFirst = new Set(shared)

  function inline(node: Node, place: Place): Expr {
    const name = node.name?.replace(/\d+$/, '') === node.type.name ? undefined : node.name
    const value = node.type.lower(node.args, {
      ...place,
      name,
      label: labelOf(node),
      read: (input, changes) => read(input, { ...place, ...changes }),
      asFunction: (input, changes) => asFunction(input as Node, { ...place, ...changes }),
      param: () => inputs[names.lastIndexOf(node.name as string)],
      average: () => params.average(compile(node, sizeOf(place.point.type)), fixed, !!place.loop),
    })
    if (name !== undefined && value.args.length) value.name = name
    return value
  }

  /** The node's function takes the point, and those other parts of a place that it uses. */
  function asFunction(node: Node, place: Place): [Fn, ...Expr[]] {
    const entries = entriesOf(place)
    const shape = entries.map(([name, { type }]) => name + type).join() + place.wrap?.key
    const variants = functions.get(node) ?? new Map<string, [Fn, Entry[]]>()
    functions.set(node, variants)
    if (!variants.has(shape)) {
      const all = entries.map(
        ([key, { type }]): Entry => [key, argument(type, key === 'point' ? 'p' : key)],
      )
      const result = inline(node, { ...Object.fromEntries(all), wrap: place.wrap } as Place)
      const body = new Set(reachable([result]))
      const used = all.filter(([key, parameter]) => key === 'point' || body.has(parameter))
      const params = used.map(([, parameter]) => parameter)
      variants.set(shape, [
        { name: node.name ?? node.type.name, params, result, owner: labelOf(node) },
        used,
      ])
    }
    const [fn, used] = variants.get(shape) as [Fn, Entry[]]
    return [fn, ...used.map(([key]) => place[key] as Expr)]
  }

  function read(value: Value, place: Place): Expr {
    if (typeof value === 'number') return literal(value)
    const node = value as Node
    const key =
      entriesOf(place)
        .map(([name, expr]) => name + keyOf(expr))
        .join() + place.wrap?.key
    const earlier = lowered.get(node) ?? new Map<string, Expr>()
    lowered.set(node, earlier)
    let expr = earlier.get(key)
    if (expr) return expr
    if (sharedAtFirst.has(node)) {
      const [fn, ...args] = asFunction(node, place)
      expr = isEverywhereAlike(fn) ? fn.result : call(fn, ...args)
    } else if (earlier.size > 0 && node.depth > 1) {
      shared.add(node)
      expr = create('input', [...earlier.values()][0].type, [])
    } else expr = inline(node, place)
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
      // A spoilt attempt holds stand-ins, which may be what was complained of.
      if (shared.size === before) throw error
    }
  }
}

const compiled = new WeakMap<Node, Record<string, Compiled>>()

/** The program for points of so many dimensions. Remembered for as long as the field lives. */
export function compile(output: Node, dimensions: number, settings: Settings = {}): Compiled {
  const fades = settings.sampleSize !== undefined
  const variants = compiled.get(output) ?? {}
  compiled.set(output, variants)
  variants[`${dimensions} ${fades}`] ??= lower(output, { dimensions, fades })
  return variants[`${dimensions} ${fades}`]
}
