/**
 * Gullies, as stripes that lie along the slope. Each site of a jittered lattice sends out a wave across
 * the slope, and the waves are blended by distance; where they disagree, a stripe forks. Each octave
 * tilts the slope that the next one sees, so finer gullies run down the sides of coarser ones. The idea
 * is clayjohn's, refined by Fewes and runevision.
 */
import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  sub,
  zero,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr } from '../../compiler/program.ts'
import { visibility } from '../shared/fade.ts'
import { randomOf, wordOf } from '../shared/hashing.ts'
import { searchCells, siteIn } from '../shared/sites.ts'

export interface Stripes {
  /** The point, in the first octave's cells. A stripe is about one cell wide. */
  readonly point: Expr
  /** The lattice's period in cells, or zeros if it does not wrap. */
  readonly period: Expr
  /** The gradient, as the rise per cell of the first octave. */
  readonly slope: Expr
  /** A slope much less than this has no direction. */
  readonly least: Expr
  /** Rotates a vector by 90° within the surface. */
  across(vector: Expr): Expr
  readonly seed: Expr
  readonly octaves: number
  /** Each octave's steepness over the one before. */
  readonly persistence: Expr
  /** The distance between samples, in cells. */
  readonly footprint?: Expr
  readonly owner: string
}

/**
 * The radius of a site's influence, in cells. Every site outside the three-cell window is at least
 * this far away.
 */
const REACH = 1.25
/** The fraction of its cell that a site may lie in. */
const JITTER = 0.5
/** Rounds crests and creases. */
const BLUNTNESS = 0.02
const SEED_PER_OCTAVE = 1013904223

/** Approximates the cosine and the sine of an angle in turns, with a cubic. */
function phasorOf(turns: Expr): Expr {
  const ramp = named(
    'ramp',
    apply('abs', sub(mul(apply('fract', add(turns, literal([0, 0.75]))), 2), 1)),
  )
  return sub(mul(mul(ramp, ramp), sub(6, mul(ramp, 4))), 1)
}

/** Returns the weighted mean of the nearby sites' waves, as a (cosine, sine) vector. */
function blendedWaves(point: Expr, period: Expr, direction: Expr, seed: Expr, owner: string): Expr {
  const cell = named('cell', apply('floor', point))
  const inCell = named('inCell', apply('fract', point))
  const first = { waves: zero('vec2'), weights: literal(1e-3) }
  const { waves, weights } = searchCells(
    componentsOf(point).length,
    3,
    owner,
    first,
    (steps, sums) => {
      const cells = steps.map((step) => sub(step, 1))
      const hash = named(
        'hash',
        cells.map((ahead, axis) => wordOf(cell, period, seed, axis, ahead)).reduceRight(mul),
      )
      const offset = named(
        'offset',
        sub(
          inCell,
          siteIn(
            cells,
            cells.map((_, axis) => randomOf(hash, axis)),
            literal(JITTER),
          ),
        ),
      )
      const near = named(
        'near',
        apply('max', sub(1, mul(apply('dot', offset, offset), 1 / REACH ** 2)), 0),
      )
      const weight = named('weight', mul(mul(near, near), near))
      const wave = phasorOf(add(apply('dot', offset, direction), mul(randomOf(hash, 3), 0.5)))
      return { waves: add(sums.waves, mul(wave, weight)), weights: add(sums.weights, weight) }
    },
  )
  return named('phasor', div(waves, weights))
}

/**
 * Returns the height to add for gullies whose sides are as steep as the slope itself. It averages
 * 0.
 */
export function stripes({
  point,
  period,
  slope,
  least,
  across,
  seed,
  octaves,
  persistence,
  footprint,
  owner,
}: Stripes): Expr {
  const loop = new OpenLoop({ limit: octaves, owner }, 'gully')
  const frequency = loop.carry('frequency', literal(1), (last) => mul(last, 2))
  const steepness = loop.carry('steepness', literal(1), (last) => mul(last, persistence))
  const octaveSeed = loop.carry('seed', seed, (last) => add(last, SEED_PER_OCTAVE))
  const tilted = loop.state(slope, 'tilted')
  const sum = loop.state(literal(0), 'gullies')

  const softLength = (vector: Expr): Expr =>
    apply('sqrt', add(apply('dot', vector, vector), mul(least, least)))
  const direction = named('across', div(across(tilted), softLength(tilted)))
  const phasor = blendedWaves(
    mul(point, frequency),
    mul(period, frequency),
    direction,
    octaveSeed,
    owner,
  )
  const [cosine, sine] = componentsOf(phasor)
  const size = named('size', apply('sqrt', add(apply('dot', phasor, phasor), BLUNTNESS)))
  // |cos θ/2| − |sin θ/2|: straight sides, between a sharp crest and a sharp crease.
  const profile = sub(apply('sqrt', add(size, cosine)), apply('sqrt', sub(size, cosine)))
  const shown = footprint ? visibility(mul(footprint, frequency)) : literal(1)
  const side = named('side', mul(mul(steepness, shown), sub(softLength(slope), least)))
  loop.update(sum, add(sum, mul(profile, div(side, mul(frequency, 4 * Math.SQRT2)))))
  loop.update(tilted, sub(tilted, mul(direction, mul(mul(side, 0.55), div(sine, size)))))
  return resultOf(sum, loop.close(literal(octaves, 'int')))
}

export function quarterTurn(vector: Expr): Expr {
  const [x, y] = componentsOf(vector)
  return construct(apply('neg', y), x)
}
