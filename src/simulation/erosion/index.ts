/**
 * Erosion, on a grid. `levels` cuts the valleys, from coarse to fine. Then, in `finish`, the rivers are traced
 * as lines (`network`), given plains (`alluvium`, `fans`), bent and cut in (`rivers`), and hollows become `lakes`.
 *
 * It is chaotic, and its results are promised. So it uses only + − × ÷, roots, comparisons and integer
 * hashes, in a fixed order, and every number in this folder is part of what a saved graph means.
 */

import { erodedLevel, type Parent, recipeFor, type Survey, type World } from './coarse-to-fine.ts'
import { clamp, type Grid, halved, toControlPoints } from './grids.ts'
import { finish } from './output-planes.ts'
import { noiseGrid, saltOf } from './random.ts'

export interface Erosion {
  /** The resolution: a power of two. */
  readonly cells: number
  /** The coarse levels come from the first, so that they do not depend on the resolution. */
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

export const COARSEST = 64

/** Takes heights to where float32 and the flood's buckets suit them, and back. */
interface Scale {
  readonly zero: number
  readonly unit: number
}

const [FLOOR, RELIEF, STEPS] = [0.125, 0.75, 1 << 20]

/** To a fixed step, so that a last bit which differs between JavaScript engines changes nothing. */
function quantise({ data }: Grid, { zero, unit }: Scale, least: number, most: number): void {
  for (let node = 0; node < data.length; node++)
    data[node] = Math.round(clamp((data[node] - zero) / unit, least, most) * STEPS) / STEPS
}

/** Each level's fields, from the coarsest. */
function pyramidOf(surveys: readonly Survey[]): Survey[] {
  const levels = [surveys[surveys.length - 1]]
  while (levels[0].cells > COARSEST) {
    const { cells, ...fields } = levels[0]
    const halves = () =>
      Object.fromEntries(Object.entries(fields).map(([name, grid]) => [name, grid && halved(grid)]))
    levels.unshift(
      surveys.find((survey) => survey.cells === cells / 2) ??
        ({ ...halves(), cells: cells / 2 } as Survey),
    )
  }
  return levels
}

/** The mean rise of the land over the length of the bounds. */
function meanSlope({ cells, source: { width, height, data } }: Survey, sea: number): number {
  let [sum, count] = [0, 0]
  for (let y = 1; y < height - 1; y++)
    for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
      if (data[node] <= sea) continue
      const [dx, dy] = [data[node + 1] - data[node - 1], data[node + width] - data[node - width]]
      sum += Math.sqrt(dx * dx + dy * dy) / 2
      count++
    }
  return Math.max((cells * sum) / (count || 1), 0.01)
}

function worldOf(levels: readonly Survey[], { seed, strength }: Erosion, sea: number): World {
  const [{ source, cells }] = levels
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
    slope: meanSlope(levels[1], sea),
    variety,
  }
}

/** Yields the share that is done, and gives the planes of `finish`, the first two as a B-spline's control points. It takes the surveys' arrays for its own. */
export function* erode(erosion: Erosion): Generator<number, Float32Array[]> {
  const { surveys, seaLevel } = erosion
  const [low, high] = [Math.min, Math.max].map((pick) =>
    surveys[0].source.data.reduce((a, b) => pick(a, b)),
  )
  const unit = (high - low || Math.abs(high) * 1e-6 || 1e-30) / RELIEF
  const scale = { zero: low - FLOOR * unit, unit }
  for (const { source, hardness, rain, mask } of surveys) {
    quantise(source, scale, -1, 2)
    for (const [grid, most] of [
      [hardness, 1],
      [mask, 1],
      [rain, 8],
    ] as const)
      if (grid) quantise(grid, { zero: 0, unit: 1 }, 0, most)
  }
  const pyramid = pyramidOf(surveys)
  const levels = pyramid.filter(({ cells }) => cells <= erosion.cells)
  const world = worldOf(
    pyramid,
    erosion,
    seaLevel === null ? -2 : Math.fround(clamp((seaLevel - scale.zero) / unit, -2, 3)),
  )
  const finest = levels[levels.length - 1]

  const FINISHING_STEPS = 3
  const total = levels.reduce(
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
  for (const survey of levels.slice(0, -1))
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
