/**
 * Erosion on a grid, whose points are called nodes. A survey holds the input fields, sampled at one
 * resolution. `coarse-to-fine.ts` cuts the valleys on ever finer grids, with `drainage.ts` to route
 * the water and `stream-power.ts` for each step. Then `output-planes.ts` traces the rivers as lines
 * (`network.ts`), gives them flood plains (`alluvium.ts`, `fans.ts`), bends and carves them
 * (`rivers.ts`), and turns hollows into lakes (`lakes.ts`). The result is a list of planes: arrays
 * with one value per node.
 *
 * The simulation is chaotic, yet a saved graph must always produce the same terrain. So it uses
 * only + − × ÷, square roots, comparisons and integer hashes, in a fixed order, and every constant
 * in this folder is part of what a saved graph means.
 */

import { erodedLevel, type Parent, recipeFor, type Survey, type World } from './coarse-to-fine.ts'
import { clamp, type Grid, halved, toControlPoints } from './grids.ts'
import { finish } from './output-planes.ts'
import { noiseGrid, saltOf } from './random.ts'

export interface Erosion {
  /** The resolution: a power of two. */
  readonly cells: number
  /**
   * The sampled fields, coarsest first. The coarse grids are derived from the first survey, so that
   * they do not depend on the resolution.
   */
  readonly surveys: readonly Survey[]
  readonly seed: number
  readonly strength: number
  readonly deposition: number
  readonly seaLevel: number | null
}

/**
 * Part of the key under which results are cached, on the disk too. Raise it whenever the same graph would give
 * other results, by a change in this folder or in how the source is sampled, so that old ones are not reused.
 */
export const EROSION_VERSION = 2

/** The cells of the first grid, along the longer side of the bounds. */
export const COARSEST = 64

/** Maps heights to and from the normalised range that suits float32 and the flood's buckets. */
interface Scale {
  readonly zero: number
  readonly unit: number
}

/** The normalised height of the source's lowest point. */
const FLOOR = 0.125
/** The source's normalised range of heights, which leaves a margin inside 0 to 1. */
const RELIEF = 0.75
/** Inputs are rounded to this many steps per unit. */
const STEPS = 1 << 20

/**
 * Normalises, clamps and rounds a grid in place. Rounding keeps a last bit that differs between
 * JavaScript engines from changing the result.
 */
function quantise({ data }: Grid, { zero, unit }: Scale, min: number, max: number): void {
  for (let node = 0; node < data.length; node++)
    data[node] = Math.round(clamp((data[node] - zero) / unit, min, max) * STEPS) / STEPS
}

/**
 * Returns a survey for each resolution, coarsest first. A missing one is halved from the next
 * finer.
 */
function pyramidOf(surveys: readonly Survey[]): Survey[] {
  const pyramid = [surveys[surveys.length - 1]]
  while (pyramid[0].cells > COARSEST) {
    const { cells, ...fields } = pyramid[0]
    const halves = () =>
      Object.fromEntries(Object.entries(fields).map(([name, grid]) => [name, grid && halved(grid)]))
    pyramid.unshift(
      surveys.find((survey) => survey.cells === cells / 2) ??
        ({ ...halves(), cells: cells / 2 } as Survey),
    )
  }
  return pyramid
}

/** Returns the land's mean slope, as a rise over the length of the bounds. */
function meanSlope({ cells, source: { width, height, data } }: Survey, sea: number): number {
  let sum = 0
  let count = 0
  for (let y = 1; y < height - 1; y++)
    for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
      if (data[node] <= sea) continue
      const dx = data[node + 1] - data[node - 1]
      const dy = data[node + width] - data[node - width]
      sum += Math.sqrt(dx * dx + dy * dy) / 2
      count++
    }
  return Math.max((cells * sum) / (count || 1), 0.01)
}

function worldOf(pyramid: readonly Survey[], { seed, strength }: Erosion, sea: number): World {
  const [{ source, cells }] = pyramid
  const [variety, fine] = [7, 19].map((count) =>
    noiseGrid(source, cells / count, saltOf(seed, count)),
  )
  for (let node = 0; node < variety.data.length; node++)
    variety.data[node] = 1 + 0.28 * variety.data[node] + 0.2 * fine.data[node]
  return {
    seed,
    strength,
    freedom: Math.min(1, Math.sqrt(strength)),
    sea,
    base: Math.max(FLOOR, sea),
    slope: meanSlope(pyramid[1], sea),
    variety,
  }
}

/**
 * Runs the erosion, yielding the fraction that is done. Returns the planes of `finish`, with the
 * first two converted to B-spline control points. Overwrites the surveys' arrays.
 */
export function* erode(erosion: Erosion): Generator<number, Float32Array[]> {
  const { surveys, seaLevel } = erosion
  const [low, high] = [Math.min, Math.max].map((pick) =>
    surveys[0].source.data.reduce((a, b) => pick(a, b)),
  )
  const unit = (high - low || Math.abs(high) * 1e-6 || 1e-30) / RELIEF
  const scale = { zero: low - FLOOR * unit, unit }
  for (const { source, hardness, rain, mask } of surveys) {
    quantise(source, scale, -1, 2)
    for (const [grid, max] of [
      [hardness, 1],
      [mask, 1],
      [rain, 8],
    ] as const)
      if (grid) quantise(grid, { zero: 0, unit: 1 }, 0, max)
  }
  const pyramid = pyramidOf(surveys)
  const toErode = pyramid.filter(({ cells }) => cells <= erosion.cells)
  const world = worldOf(
    pyramid,
    erosion,
    seaLevel === null ? -2 : Math.fround(clamp((seaLevel - scale.zero) / unit, -2, 3)),
  )
  const finest = toErode[toErode.length - 1]

  // Progress counts each step by its grid's area.
  const FINISHING_STEPS = 3
  const total = toErode.reduce(
    (sum, { cells }) => sum + recipeFor(cells).steps * cells * cells,
    FINISHING_STEPS * finest.cells * finest.cells,
  )
  let done = 0
  function* counted<T>(steps: Generator<void, T>, cells: number): Generator<number, T> {
    for (;;) {
      const step = steps.next()
      if (step.done) return step.value
      done += cells * cells
      yield done / total
    }
  }

  let parent: Parent | undefined
  for (const survey of toErode.slice(0, -1))
    parent = {
      ground: (yield* counted(erodedLevel(survey, world, parent), survey.cells)).drainage.ground,
      source: survey.source,
    }
  const land = yield* counted(erodedLevel(finest, world, parent), finest.cells)
  const planes = yield* counted(finish(land, finest, world, erosion.deposition), finest.cells)
  const [ground, source, , grain, table] = planes
  for (const data of [ground, source]) toControlPoints({ ...finest.source, data })
  for (let node = 0; node < ground.length; node++) {
    ground[node] = scale.zero + unit * ground[node]
    source[node] = scale.zero + unit * source[node]
    table[node] = scale.zero + unit * table[node]
    grain[node] *= unit
  }
  return planes
}
