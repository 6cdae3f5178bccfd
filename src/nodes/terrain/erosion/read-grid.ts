/** Reads a simulated grid at any point, and goes on where its resolution ends. */
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  div,
  isAll,
  literal,
  mul,
  named,
  resize,
  sub,
  swizzle,
  zero,
} from '../../../compiler/build.ts'
import type { Expr, Fn } from '../../../compiler/program.ts'
import { visibility } from '../../shared/fade.ts'
import { eased } from '../../shared/hashing.ts'
import { bSpline, bSplineSlope } from '../../shared/splines.ts'
import { quarterTurn, stripes } from '../stripes.ts'
import type { Site } from './site.ts'

/** A point on the grid. */
export class Spot {
  /** In cells from the first node. */
  readonly at: Expr
  /** From 0 at the grid's edge to 1 at the bounds. */
  readonly weight: Expr
  private readonly within: Expr[]
  private readonly lines: Expr[][]

  constructor({ grid, margin }: Site, point: Expr) {
    const lasts = [grid.width - 1, grid.height - 1]
    this.at = named(
      'at',
      mul(
        sub(resize(point, 2), literal([grid.x0, grid.y0])),
        literal([1 / grid.stepX, 1 / grid.stepY]),
      ),
    )
    this.within = componentsOf(named('f', apply('fract', this.at)))
    this.lines = componentsOf(apply('floor', this.at)).map((index, axis) =>
      [-1, 0, 1, 2].map((ahead) =>
        named(axis ? 'row' : 'column', apply('clamp', add(index, ahead), 0, lasts[axis])),
      ),
    )
    const [x, y] = componentsOf(
      apply('smoothstep', 0, margin, apply('min', this.at, sub(literal(lasts), this.at))),
    )
    this.weight = named('inside', mul(x, y))
  }

  /** The sixteen nodes around, column by column. */
  private nodes(reader: Fn, channel: number): Expr[][] {
    const [columns, rows] = this.lines
    return columns.map((column) =>
      rows.map((row) => swizzle(named('node', call(reader, construct(column, row))), [channel])),
    )
  }

  spline(reader: Fn, channel: number, across = bSpline, down = bSpline): Expr {
    const [x, y] = this.within
    return across(
      this.nodes(reader, channel).map((column) => down(column, y)),
      x,
    )
  }

  /** Of the spline, in a cell. */
  slope(reader: Fn, channel: number): Expr {
    const [x, y] = this.within
    // From a node nearby, so that float32 keeps what the heights differ by.
    const nodes = this.nodes(reader, channel)
    const rises = nodes.map((column) => column.map((node) => sub(node, nodes[1][1])))
    return construct(
      bSplineSlope(
        rises.map((column) => bSpline(column, y)),
        x,
      ),
      bSpline(
        rises.map((column) => bSplineSlope(column, y)),
        x,
      ),
    )
  }

  /** Of the four nearest nodes alone, so it is exactly theirs where they agree. */
  blend(reader: Fn, channel: number): Expr {
    const [x, y] = this.within.map((share) => eased(share, 'cubic'))
    const between = ([, a, b]: Expr[], share: Expr): Expr => add(a, mul(sub(b, a), share))
    return between(
      this.nodes(reader, channel).map((column) => between(column, y)),
      x,
    )
  }
}

export interface Detail {
  readonly amount: Expr
  readonly seed: Expr
  /** In cells. */
  readonly footprint?: Expr
  readonly owner: string
  /** Noise of about ±1, with cells as large as the grid's. */
  readonly noise: Expr
}

const [GROUND, SOURCE, ROUGH, GRAIN] = [0, 1, 2, 3]

/** In cells: the width of the first gullies that the grid cannot hold. */
const FIRST_GULLY = 3

/** `source` is its exact value here. What it has between the nodes stays on the slopes, in part. */
export function groundAt(
  spot: Spot,
  relief: Fn,
  source: Expr,
  { amount, seed, footprint, owner, noise }: Detail,
): Expr {
  if (isAll(amount, 0)) return spot.spline(relief, GROUND)
  const [rough, grain] = [ROUGH, GRAIN].map((channel) => spot.blend(relief, channel))
  const gullies = stripes({
    point: div(spot.at, FIRST_GULLY),
    period: zero('vec2'),
    slope: named('slope', mul(spot.slope(relief, GROUND), FIRST_GULLY)),
    least: add(mul(grain, 0.15 * FIRST_GULLY), 1e-15),
    across: quarterTurn,
    seed,
    octaves: 5,
    persistence: literal(0.78),
    footprint: footprint && div(footprint, FIRST_GULLY),
    owner,
  })
  const between = mul(
    sub(source, spot.spline(relief, SOURCE)),
    footprint ? visibility(div(footprint, 2)) : 1,
  )
  const onSlopes = mul(rough, add(mul(gullies, 0.55), mul(between, 0.3)))
  const everywhere = mul(mul(grain, noise), add(0.05, mul(rough, 0.4)))
  return add(spot.spline(relief, GROUND), mul(add(onSlopes, everywhere), amount))
}
