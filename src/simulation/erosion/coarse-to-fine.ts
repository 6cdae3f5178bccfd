/**
 * Erodes one grid of the coarse-to-fine sequence: the previous result is doubled in resolution,
 * roughened, and eroded again. Each grid adds the next smaller order of valleys.
 */
import { Drainage } from './drainage.ts'
import {
  blur,
  clamp,
  copyOf,
  cubicAt,
  doubled,
  type Grid,
  gridOf,
  resampled,
  smoothstep,
} from './grids.ts'
import { raisePuddles } from './lakes.ts'
import { noiseGrid, saltOf } from './random.ts'
import { carry, cut, type Land, type Rates } from './stream-power.ts'

/** The settings that all the grids share. Heights are normalised to lie between 0 and 1. */
export interface World {
  readonly seed: number
  readonly strength: number
  /** From 0 to 1: how far the land may depart from the source. It is 1 from a strength of 1. */
  readonly freedom: number
  /** The sea level, or a height far below all ground if there is no sea. */
  readonly sea: number
  /** The height below which no outlet is cut. */
  readonly base: number
  /** The source's mean slope, as a rise over the length of the bounds. */
  readonly slope: number
  /** Random variation in the rock's softness, on the coarsest grid. */
  readonly variety: Grid
}

/** The input fields, sampled at the nodes of one grid. */
export interface Survey {
  /** The number of cells along the longer side of the bounds. */
  readonly cells: number
  readonly source: Grid
  readonly hardness?: Grid
  readonly rain?: Grid
  readonly mask?: Grid
}

/** The previous, coarser grid: its eroded ground, and the source that it began from. */
export interface Parent {
  readonly ground: Grid
  readonly source: Grid
}

interface Recipe extends Omit<Rates, 'diagonalRun'> {
  readonly steps: number
  /** The height of the bumps that seed new valleys, as a multiple of the slope. */
  readonly roughness: number
  /** The rate of soil creep. */
  readonly creep: number
}

/** The settings for each grid, by its cells: up to 64, then 128, 256 and so on. */
const RECIPES: readonly Recipe[] = [
  { steps: 8, cutting: 0.03, settling: 0.7, talus: 1.4, roughness: 1.7, creep: 0 },
  { steps: 10, cutting: 0.04, settling: 0.6, talus: 1.5, roughness: 2.2, creep: 0 },
  { steps: 8, cutting: 0.08, settling: 0.4, talus: 1.8, roughness: 2.2, creep: 0 },
  { steps: 7, cutting: 0.11, settling: 0.3, talus: 2.1, roughness: 1.8, creep: 0.06 },
  { steps: 3, cutting: 0.1, settling: 0.3, talus: 2.4, roughness: 1.1, creep: 0.09 },
  { steps: 2, cutting: 0.06, settling: 0.3, talus: 2.7, roughness: 0.7, creep: 0.09 },
  { steps: 2, cutting: 0.04, settling: 0.3, talus: 3, roughness: 0.6, creep: 0.09 },
]

export const recipeFor = (cells: number): Recipe => RECIPES[Math.max(0, 25 - Math.clz32(cells))]

/**
 * How far the parent is warped as it is enlarged, in its own cells. This bends its valleys, which
 * would otherwise stay straight.
 */
const WARP = 0.8

/** Returns the parent's ground at twice the resolution, warped by noise. */
function enlarged(parent: Grid, { source, cells }: Survey, { seed, freedom }: World): Grid {
  const ground = gridOf(source)
  const warp = WARP * freedom * freedom
  const [alongX, alongY] = [1, 2].map(
    (use) => doubled(noiseGrid(parent, 2.5, saltOf(seed, use, cells))).data,
  )
  for (let y = 0, node = 0; y < ground.height; y++)
    for (let x = 0; x < ground.width; x++, node++)
      ground.data[node] = cubicAt(parent, x / 2 + warp * alongX[node], y / 2 + warp * alongY[node])
  return ground
}

/**
 * Adds the detail that the source has at this resolution but not at the parent's, and random bumps,
 * both mostly on slopes. Under the sea and outside the mask, the ground is reset to the source.
 */
function roughen(
  ground: Grid,
  { source, cells, mask, hardness }: Survey,
  world: World,
  parent?: Parent,
): void {
  const { width, height, data } = ground
  const rise = world.slope / cells
  const { sea } = world
  const smooth = parent ? doubled(parent.source).data : source.data
  const bumps = noiseGrid(ground, 2, saltOf(world.seed, 3, cells)).data
  const roughness = recipeFor(cells).roughness
  for (let y = 0, node = 0; y < height; y++)
    for (let x = 0; x < width; x++, node++) {
      const isInside = x > 0 && y > 0 && x < width - 1 && y < height - 1
      const dx = isInside ? data[node + 1] - data[node - 1] : 0
      const dy = isInside ? data[node + width] - data[node - width] : 0
      const slope = Math.sqrt(dx * dx + dy * dy) / 2
      const soft = world.freedom * (hardness ? Math.min(1, 2 - 2 * hardness.data[node]) : 1)
      const detail =
        (source.data[node] - smooth[node]) * (1 - soft + 0.6 * soft * Math.min(1, slope / rise))
      const bump = (roughness * Math.min(slope, 3 * rise) + 0.05 * rise) * bumps[node]
      bumps[node] = detail + soft * smoothstep(0, 3 * rise, data[node] - sea) * bump
    }
  for (let node = 0; node < data.length; node++) {
    const original = source.data[node]
    const free =
      smoothstep(-rise, rise, Math.max(original, data[node]) - sea) *
      (mask ? smoothstep(0, 0.5, mask.data[node]) : 1)
    data[node] = original + free * (data[node] + bumps[node] - original)
  }
}

/**
 * Returns each node's uplift for one step. It restores height lost from the source, over distances
 * far larger than a valley.
 */
function uplift({ source, mask }: Survey, ground: Grid, world: World): Float32Array {
  const [coarseSource, coarseGround] = [source, ground].map((grid) =>
    resampled(grid, world.variety.width),
  )
  const loss = gridOf(coarseSource)
  for (let node = 0; node < loss.data.length; node++)
    loss.data[node] = coarseSource.data[node] - coarseGround.data[node]
  // The number of passes scales with the coarsest grid's area: 20 for 69² nodes.
  blur(loss, Math.ceil(20 * (loss.data.length / 4761)))
  for (let node = 0; node < loss.data.length; node++)
    loss.data[node] = 0.25 * Math.max(0, loss.data[node])
  const { data } = resampled(loss, source.width)
  const shore = world.slope / 128
  for (let node = 0; node < data.length; node++)
    data[node] *=
      clamp((ground.data[node] - world.sea) / shore, 0, 1) * (mask ? mask.data[node] : 1)
  return data
}

/** Adds soil creep to `change`: a diffusion that rounds gentle slopes, and fades on steep ones. */
function creep({ drainage, change, rise, softness }: Land, rate: number): void {
  const { width, height, data } = drainage.ground
  for (let y = 1; y < height - 1; y++)
    for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
      const west = data[node - 1]
      const east = data[node + 1]
      const north = data[node - width]
      const south = data[node + width]
      const corners =
        data[node - width - 1] +
        data[node - width + 1] +
        data[node + width - 1] +
        data[node + width + 1]
      const fall = (data[node] - Math.min(west, east, north, south)) / rise
      const bend = 4 * (west + east + north + south) + corners - 20 * data[node]
      change[node] += (rate * Math.min(1, softness[node]) * bend) / (6 + 24 * fall * fall)
    }
}

function softnessOf({ source, hardness, mask }: Survey, { variety }: World): Float32Array {
  const { data } = resampled(copyOf(variety), source.width)
  if (hardness)
    for (let node = 0; node < data.length; node++) data[node] *= 2 * (1 - hardness.data[node])
  if (mask) for (let node = 0; node < data.length; node++) data[node] *= mask.data[node]
  return data
}

/**
 * Measures how much more the slopes face along the axes than along the diagonals: the mean of cos
 * 4θ, weighted by steepness.
 */
function axialBias({ width, height, data }: Grid, sea: number): number {
  let sum = 0
  let total = 1e-9
  for (let y = 1; y < height - 1; y += 2)
    for (let node = y * width + 1, end = node + width - 2; node < end; node++) {
      const dx = data[node + 1] - data[node - 1]
      const dy = data[node + width] - data[node - width]
      const squared = dx * dx + dy * dy
      if (squared === 0 || data[node] <= sea) continue
      sum += Math.sqrt(squared) * (1 - (8 * dx * dx * dy * dy) / (squared * squared))
      total += Math.sqrt(squared)
    }
  return sum / total
}

/**
 * Returns the length that a diagonal step counts for. It is tuned above the true √2 so that slopes
 * face all directions equally, and corrected by the bias measured on the parent.
 */
const diagonalRunAfter = (parent: Parent | undefined, sea: number): number =>
  1.55 + (parent ? clamp(6 * axialBias(parent.ground, sea), -0.2, 0.2) : 0)

/**
 * Erodes one grid, and returns its state. Yields once per step, so that progress can be reported.
 */
export function* erodedLevel(survey: Survey, world: World, parent?: Parent): Generator<void, Land> {
  const { cells, source, rain, mask } = survey
  const ground = parent ? enlarged(parent.ground, survey, world) : copyOf(source)
  roughen(ground, survey, world, parent)
  const drainage = new Drainage(ground, world.sea)
  const [catchment, change, load] = [0, 1, 2].map(() => new Float32Array(ground.data.length))
  const softness = softnessOf(survey, world)
  const land = {
    drainage,
    rise: world.slope / cells,
    base: world.base,
    softness,
    rain: rain?.data,
    mask: mask?.data,
    catchment,
    change,
    load,
  }
  const recipe = recipeFor(cells)
  const rates = {
    ...recipe,
    diagonalRun: diagonalRunAfter(parent, world.sea),
    cutting: recipe.cutting * world.strength,
    talus: recipe.talus / (world.freedom + 1e-9),
  }
  raisePuddles(drainage, cells / 1024)
  drainage.flood()
  let lift: Float32Array = new Float32Array(0)
  for (let step = 0; step < recipe.steps; step++) {
    yield
    if (cells <= 128 || (step % 4 === 0 && cells <= 512)) lift = uplift(survey, ground, world)
    // On the fine grids, one routing of the water serves for two steps.
    const isFresh = cells <= 256 || step % 2 === 0
    if (isFresh) drainage.route(saltOf(world.seed, 4, cells))
    carry(land, recipe.settling)
    for (let node = 0; node < lift.length; node++) change[node] += lift[node]
    if (recipe.creep && isFresh) creep(land, recipe.creep * world.freedom)
    cut(land, rates)
  }
  return land
}
