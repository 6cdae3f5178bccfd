/**
 * Finds what a grid oversamples. On a large map, the first octaves change little from one sample to
 * the next, so they can be computed at every second or fourth sample each way, and interpolated.
 *
 * Cubic interpolation of a value errs by no more than a constant times its fourth derivative, or
 * its third. That error, times the most that the value can move the output, is its loss. `bounds`
 * proves limits on both. This file marks the values nearest the output whose losses together fit a
 * budget. So `abs(noise)` is marked before its crease, and the control of a hard edge not at all.
 */
import { add, apply, argument, call, literal, rebuild } from '../build.ts'
import { costOf } from '../cost.ts'
import { type Expr, type Fn, reachable, sizeOf, type Type } from '../program.ts'
import {
  type Bounded,
  boundsOf,
  magnitude,
  type Surroundings,
  sensitivitiesOf,
  times,
} from './bounds.ts'
import { straighten } from './straighten.ts'

/**
 * The spacings to try for the coarse grid, in samples. Grids are cut only at multiples of four, so
 * a stride must divide 4.
 */
const STRIDES = [2, 4]

/**
 * The Peano constant of cubic interpolation for the third derivative: its error per unit of that
 * derivative.
 */
const PEANO_THIRD = 0.05
/** The Peano constant for the fourth derivative. */
const PEANO_FOURTH = 3 / 128
/** Interpolating down the columns magnifies the error along the rows by at most this. */
const LEBESGUE = 1.25

/** The cost of interpolating one value, in operations per sample. */
const INTERPOLATION_WORK = 20
/** The fraction of the work that must be saved for interpolation to be used. */
const MIN_SAVING = 0.15
/** The most scalars that may be interpolated. */
const MAX_CHANNELS = 32

const markers = new Map<Type, Fn>()

/**
 * Returns the identity function that marks a value for interpolation. Engines that do not
 * interpolate just run it.
 */
function markerOf(type: Type): Fn {
  const value = argument(type, 'value')
  const marker = markers.get(type) ?? {
    name: 'coarse',
    params: [value],
    result: value,
    isOpaque: true,
  }
  markers.set(type, marker)
  return marker
}

export const isMarker = (fn: Fn): boolean => markers.get(fn.result.type) === fn

export interface Coarsened {
  /** The program, with each value to interpolate wrapped in a marker. */
  readonly main: Fn
  /** The spacing of the coarse grid, in samples. */
  readonly stride: number
  /** A limit on the error that interpolation adds. */
  readonly loss: number
  /** A cache key: coarsenings of one program have equal keys if they are equal. */
  readonly key: string
}

/** Bounds the error of interpolating a scalar from every `stride`th sample. */
function errorOf({ derivatives }: Bounded, stride: number): number {
  const [across, down] = derivatives.map(([, , third, fourth]) =>
    Math.min(PEANO_THIRD * third * stride ** 3, PEANO_FOURTH * fourth * stride ** 4),
  )
  return LEBESGUE * across + down
}

/**
 * The expressions that may be interpolated: those that depend on noise, and are small enough for
 * one float32. A position or a large sum is not, since anchoring keeps it as a base and an offset.
 */
function candidatesIn(main: Fn, bounds: Map<Expr, Bounded[]>): Expr[] {
  const noisy = new Set<Expr>()
  // Expressions that depend on the point other than through noise.
  const positional = new Set<Expr>(main.params)
  for (const expr of bounds.keys()) {
    const isNoise = expr.callee && !expr.callee.bends
    if (isNoise || expr.args.some((arg) => noisy.has(arg))) noisy.add(expr)
    if (!isNoise && expr.args.some((arg) => positional.has(arg))) positional.add(expr)
  }
  const isSmall = ({ range }: Bounded): boolean =>
    magnitude(range) <= 4 * (range[1] - range[0]) && magnitude(range) < 1e30
  return [...noisy].filter(
    (expr) =>
      /float|vec/.test(expr.type) && !positional.has(expr) && bounds.get(expr)?.every(isSmall),
  )
}

/** The cost of each expression, in operations per sample. */
function worksIn(bounds: Map<Expr, Bounded[]>, { isSeparable }: Surroundings): Map<Expr, number> {
  const kernelWorks = new Map<Fn, number>()
  const isAlongAxis = ({ derivatives }: Bounded): boolean =>
    derivatives.some(([first]) => first === 0)
  function workOf({ callee, type, args }: Expr): number {
    if (!callee) return args.length > 0 ? sizeOf(type) : 0
    if (isSeparable(callee) && bounds.get(args[0])?.every(isAlongAxis)) return 0
    if (!kernelWorks.has(callee)) kernelWorks.set(callee, costOf(callee).work)
    return kernelWorks.get(callee) as number
  }
  return new Map([...bounds.keys()].map((expr) => [expr, workOf(expr)]))
}

/**
 * Walks back from the result, stopping wherever `isCoarse` holds. `marked` lists those stops, and
 * `fine` the expressions passed on the way, which are still computed at every sample.
 */
function cutAt(result: Expr, isCoarse: (expr: Expr) => boolean): { fine: Expr[]; marked: Expr[] } {
  const found = new Set([result])
  for (const expr of found) if (!isCoarse(expr)) for (const arg of expr.args) found.add(arg)
  const all = [...found].sort((a, b) => a.id - b.id)
  return { fine: all.filter((expr) => !isCoarse(expr)), marked: all.filter(isCoarse) }
}

/**
 * Marks the values of `program` to interpolate. `budget` is the greatest error that this may add to
 * any sample. Returns undefined if too little work would be saved.
 */
export function coarsen(
  program: Fn,
  surroundings: Surroundings,
  budget: number,
): Coarsened | undefined {
  const straight = straighten(program, surroundings.inputs)
  if (!straight) return undefined
  const { main, counts } = straight
  const bounds = boundsOf(main, surroundings)
  const partsOf = (expr: Expr): Bounded[] => bounds.get(expr) as Bounded[]
  const outputs = partsOf(main.result)
  const candidates = candidatesIn(main, bounds)
  const sensitivities = sensitivitiesOf(outputs)
  const lossOf = (parts: Bounded[], stride: number, by: Map<Bounded, number>): number =>
    parts.reduce((sum, part) => sum + times(errorOf(part, stride), by.get(part) ?? 0), 0)

  const workOf = (exprs: readonly Expr[]): number =>
    exprs.reduce((sum, expr) => sum + (works.get(expr) as number), 0)
  const works = worksIn(bounds, surroundings)

  // Try each stride with ever lower thresholds on one value's loss, and keep the cheapest cut whose
  // total loss fits the budget.
  let best: (ReturnType<typeof cutAt> & { stride: number; loss: number }) | undefined
  let leastWork = (1 - MIN_SAVING) * workOf([...bounds.keys()])
  for (const stride of STRIDES) {
    const losses = new Map(
      candidates.map((expr) => [expr, lossOf(partsOf(expr), stride, sensitivities)]),
    )
    for (let threshold = 4 * budget; threshold > budget / 64; threshold /= Math.SQRT2) {
      const cut = cutAt(main.result, (expr) => (losses.get(expr) as number) <= threshold)
      const parts = cut.marked.flatMap(partsOf)
      const loss = lossOf(parts, stride, sensitivities)
      const work =
        workOf(cut.fine) +
        workOf(reachable(cut.marked)) / stride ** 2 +
        INTERPOLATION_WORK * parts.length
      if (!(loss <= budget && work < leastWork && parts.length <= MAX_CHANNELS)) continue
      best = { ...cut, stride, loss }
      leastWork = work
    }
  }
  if (!best) return undefined

  const { fine, marked, stride, loss } = best
  const rebuilt = new Map<Expr, Expr>()
  const limits = marked.map((expr) =>
    [0, 1].map((end) => partsOf(expr).map(({ range }) => range[end])),
  )
  // Clamp each marked value: interpolation can overshoot, and later code may rely on the range, as
  // a square root does on the sign.
  for (const [index, expr] of marked.entries())
    rebuilt.set(
      expr,
      apply('clamp', call(markerOf(expr.type), expr), ...limits[index].map((end) => literal(end))),
    )
  // Sum the fine terms before adding them to a coarse value. They are small, and added one by one,
  // each would be rounded at the coarse value's magnitude.
  const sums = new Map<Expr, [coarse: Expr, rest?: Expr]>(
    marked.map((expr) => [expr, [rebuilt.get(expr) as Expr]]),
  )
  for (const expr of fine) {
    const args = expr.args.map((arg) => rebuilt.get(arg) as Expr)
    const [coarse, earlierTerms] = (expr.op === 'add' && sums.get(expr.args[0])) || []
    const rest = earlierTerms ? add(earlierTerms, args[1]) : args[1]
    if (coarse) sums.set(expr, [coarse, rest])
    rebuilt.set(expr, coarse ? add(coarse, rest) : rebuild(expr, args))
  }
  const order = [...bounds.keys()].filter(({ args }) => args.length > 0)
  const key = `${counts} ${stride} ${marked.map((expr) => order.indexOf(expr))} ${limits}`
  return { main: { ...main, result: rebuilt.get(main.result) as Expr }, stride, loss, key }
}
