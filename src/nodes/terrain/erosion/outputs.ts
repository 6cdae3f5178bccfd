/** Lowers each of an erosion's outputs to an expression. */
import { apply, div, isLiteral, literal, mul, named, resize, sub } from '../../../compiler/build.ts'
import type { Expr, Fn } from '../../../compiler/program.ts'
import {
  type Context,
  isNode,
  type Move,
  type Node,
  type NodeType,
  type Scalar,
} from '../../../graph/field.ts'
import { rangeAt } from '../../../graph/range.ts'
import { type ParamValues, paramsUnder, type Simulation } from '../../../graph/simulations.ts'
import { fbm } from '../../fractals/fbm.ts'
import { constant } from '../../inputs/values.ts'
import { simplex } from '../../noise/simplex.ts'
import { seedOf } from '../../shared/lattice.ts'
import { lazily, lazyReader } from '../../shared/readers.ts'
import { resultsOf } from '../../shared/simulate-now.ts'
import { groundAt, Spot } from './read-grid.ts'
import { ownParams, SIMULATED, type SimulatedArgs, simulationOf } from './simulation.ts'
import { type ErosionSite, siteOf } from './site.ts'

interface Args extends SimulatedArgs {
  readonly output: string
  readonly detail: Scalar
}

const MASKS = ['flow', 'wear', 'deposit']

const readers = new Map<string, WeakRef<Fn>[]>()

/**
 * Returns the readers of the relief, the water table and the masks. They are cached by simulation,
 * so that its outputs share textures and computation.
 */
function readersOf(simulation: Simulation, { grid: { width, height } }: ErosionSite): Fn[] {
  for (const [key, references] of readers)
    if (references.every((reference) => !reference.deref())) readers.delete(key)
  const all = simulation.results.map(({ channels, hasLevels }, index) => {
    const results = lazily(() => resultsOf(simulation))
    return (
      readers.get(simulation.key)?.[index].deref() ??
      lazyReader(
        ['relief', 'waterTable', 'masks'][index],
        { width, height, channels, isImage: true },
        hasLevels ? [0, 1] : [-Infinity, Infinity],
        () => results()[index],
      )
    )
  })
  readers.set(
    simulation.key,
    all.map((reader) => new WeakRef(reader)),
  )
  return all
}

/**
 * Returns the values of the params that the simulation depends on. A program is specialised to
 * them, so each is either a constant or at its default.
 */
function valuesIn(args: SimulatedArgs, { read }: Context): ParamValues {
  const entries = paramsUnder(SIMULATED.map((key) => args[key])).map((param) => {
    const value = read(param)
    return [param.name, isLiteral(value) ? value.data[0] : param.args.value]
  })
  return Object.fromEntries(entries)
}

const grainNoise = lazily(() =>
  fbm(simplex(), { octaves: 5, frequency: 0.5, persistence: 0.55, name: 'grain' }),
)

/** The readers and expressions that all the outputs share. */
interface Located extends Record<'relief' | 'table' | 'masks', Fn> {
  readonly site: ErosionSite
  readonly spot: Spot
  /** The environment in which to read the source. */
  readonly onPlane: Move & { readonly seed: Expr }
  /** How much erosion applies: from 0, where the source is unchanged, to 1. */
  readonly weight: Expr
  /** Returns the range of the source's values. */
  range(): number[]
}

function locate(args: Args, context: Context): Located {
  const site = siteOf(args)
  const values = valuesIn(args, context)
  const [relief, table, masks] = readersOf(simulationOf(args, context.label, values), site)
  const spot = new Spot(site, context.point)
  // The source was simulated in 2D with no seed offset, so it is read that way in any environment.
  const onPlane = {
    point: resize(context.point, 2),
    footprint: context.footprint,
    wrap: undefined,
    seed: literal(0, 'uint'),
  }
  const maskWeight =
    args.mask === 1 ? 1 : apply('smoothstep', 0, 0.25, context.read(args.mask, onPlane))
  const range = (): number[] =>
    isNode(args.source)
      ? rangeAt(args.source, 2, { params: ownParams(args.source, values) })
      : [args.source as number, args.source as number]
  // The grid smooths the land even when nothing is cut, so the least strengths fade it out.
  const strengthWeight = apply('clamp', mul(context.read(args.strength, onPlane), 10), 0, 1)
  const weight = mul(spot.weight, mul(maskWeight, strengthWeight))
  return { site, relief, table, masks, spot, onPlane, weight, range }
}

function lowerHeight(args: Args, context: Context): Expr {
  const { site, relief, spot, onPlane, weight, range } = locate(args, context)
  const source = context.read(args.source, onPlane)
  const seed = seedOf(args.seed, { ...context, seed: onPlane.seed })
  const footprint = context.footprint && div(context.footprint, Math.abs(site.grid.stepX))
  const noise = context.read(grainNoise(), { point: spot.at, footprint, wrap: undefined, seed })
  const ground = groundAt(spot, relief, source, {
    amount: context.read(args.detail),
    seed,
    footprint,
    owner: context.label,
    noise,
  })
  return named('eroded', apply('mix', source, apply('clamp', ground, ...range()), weight))
}

const heightNodes = new WeakMap<object, Node[]>()

/**
 * Returns one shared node for all erosions that differ only in `output`, so that reading both the
 * height and the water computes the height once.
 */
function heightNodeOf(args: Args): Node {
  const cacheKey = isNode(args.source) ? args.source : args
  const isAlike = (other: Node): boolean =>
    Object.entries(args).every(
      ([key, value]) =>
        key === 'output' ||
        value === other.args[key] ||
        (key === 'bounds' && `${value}` === `${other.args[key]}`),
    )
  const known = heightNodes.get(cacheKey) ?? []
  const blank = constant(0) as Node
  const type: NodeType = {
    ...blank.type,
    name: 'erosion',
    lower: (nodeArgs, context) => lowerHeight(nodeArgs as unknown as Args, context),
  }
  const node = known.find(isAlike) ?? { ...blank, type, args: { ...args }, depth: 2 }
  // Keep the four most recently used nodes for each source.
  heightNodes.set(cacheKey, [...known.filter((other) => other !== node).slice(-3), node])
  return node
}

export function lowerOutput(args: Args, context: Context): Expr {
  if (args.output === 'height') return context.read(heightNodeOf(args))
  const { table, masks, spot, weight, range } = locate(args, context)
  if (args.output !== 'water')
    return mul(apply('clamp', spot.spline(masks, MASKS.indexOf(args.output)), 0, 1), weight)
  const [low, high] = range()
  const depth = apply(
    'clamp',
    sub(spot.blend(table, 0), context.read(heightNodeOf(args))),
    0,
    high - low,
  )
  return mul(depth, apply('smoothstep', 0, 0.5, spot.weight))
}
