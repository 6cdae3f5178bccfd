/** Interpolates a simulated grid at any point, and adds procedural detail below its resolution. */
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
import type { ErosionSite } from './site.ts'

/** A point's position on the grid, with methods that interpolate the grid there. */
export class Spot {
  /** The position, in cells from the first grid node. */
  readonly at: Expr
  /** Fades erosion in across the margin: 0 at the grid's edge, and 1 within the bounds. */
  readonly weight: Expr
  /** The fractional position in the cell, for each axis. */
  private readonly within: Expr[]
  /** The indices of the four columns and the four rows around the point. */
  private readonly lines: Expr[][]

  constructor({ grid, margin }: ErosionSite, point: Expr) {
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

  /** Returns the 4×4 grid values around the point, column by column. */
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

  /** Returns the spline's gradient, as the rise per cell. */
  slope(reader: Fn, channel: number): Expr {
    const [x, y] = this.within
    // Subtract a nearby height first, so that float32 keeps the small differences.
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

  /**
   * Interpolates only the four nearest grid values, so the result is exact where they are equal.
   */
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
  /** The distance between samples, in cells. */
  readonly footprint?: Expr
  readonly owner: string
  /** Noise of about ±1, with cells as large as the grid's. */
  readonly noise: Expr
}

/** The relief's channel for the eroded height. */
const GROUND = 0
/** The relief's channel for the source's height. */
const SOURCE = 1
/** The relief's channel that scales the detail on slopes. */
const ROUGH = 2
/** The relief's channel that scales the fine noise. */
const GRAIN = 3

/** The width, in cells, of the coarsest gullies that are too fine for the grid. */
const FIRST_GULLY = 3

/**
 * Returns the eroded height, with gullies and grain. `source` is the source's exact value at the
 * point; part of its detail between grid nodes is kept on slopes.
 */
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
  const sourceDetail = mul(
    sub(source, spot.spline(relief, SOURCE)),
    footprint ? visibility(div(footprint, 2)) : 1,
  )
  const onSlopes = mul(rough, add(mul(gullies, 0.55), mul(sourceDetail, 0.3)))
  const everywhere = mul(mul(grain, noise), add(0.05, mul(rough, 0.4)))
  return add(spot.spline(relief, GROUND), mul(add(onSlopes, everywhere), amount))
}
