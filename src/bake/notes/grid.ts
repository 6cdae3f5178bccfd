/** Notes on where a bake's samples lie: stretched, or beside the land that the graph reads. */
import type { Bounds, Node } from '../../graph/field.ts'
import { groundOf } from '../../graph/ground.ts'
import { interned } from '../../graph/intern.ts'
import { type Grid, gridOver } from '../../jobs/job.ts'
import { erodedArea, heightmapUnder, samplesOf } from '../plan/own-samples.ts'
import { short } from './short-number.ts'

/**
 * The greatest aspect ratio of a sample that passes for square. An inclusive grid is invisibly off its
 * bounds' shape.
 */
const MOST_STRETCH = 1.01

/** Says if the samples are not square, and gives bounds that would make them so. */
export function oblongNotes(
  bounds: Bounds,
  { width, height, inclusive }: Pick<Grid, 'width' | 'height' | 'inclusive'>,
): string[] {
  const { stepX, stepY } = gridOver(bounds, width, height, inclusive)
  const tallness = Math.abs(stepY / stepX)
  const stretch = Math.max(tallness, 1 / tallness)
  if (stretch <= MOST_STRETCH || width === 1 || height === 1) return []
  const [x0, y0, x1, y1] = bounds
  const square = [x0, y0, x1, short(y0 + short((y1 - y0) / tallness, 6), 15)]
  const shape = tallness > 1 ? 'as tall as it is wide' : 'as wide as it is tall'
  return [
    `Each sample is ${short(stretch, 3)} times ${shape}, so the map is stretched. With --bounds ${square}, samples are square.`,
  ]
}

/** Returns `oblongNotes`, except for a heightmap file, whose own samples may well be oblong. */
export function stretchNotes(source: Node, bounds: Bounds, grid: Grid): string[] {
  const notes = oblongNotes(bounds, grid)
  return notes.length > 0 && (source.samples || groundOf(source)) ? [] : notes
}

/** The part of the plane where a graph has land of its own. */
interface Land {
  readonly area: readonly number[]
  readonly kind: 'heightmap' | 'erosion'
}

/** Caches `landOf`, since a field may be baked many times. */
const lands = new WeakMap<Node, Land | undefined>()

function landOf(source: Node): Land | undefined {
  if (!lands.has(source)) {
    const file = heightmapUnder(source)
    const area = file ? samplesOf(file).bounds : erodedArea(source)
    lands.set(source, area && { area, kind: file ? 'heightmap' : 'erosion' })
  }
  return lands.get(source)
}

const spanOf = (bounds: readonly number[], axis: number): number[] =>
  [bounds[axis], bounds[axis + 2]].sort((a, b) => a - b)

/** Returns the share of `bounds` that `other` covers. */
function coveredShare(bounds: readonly number[], other: readonly number[]): number {
  const [alongX, alongY] = [0, 1].map((axis) => {
    const [start, end] = spanOf(bounds, axis)
    const [otherStart, otherEnd] = spanOf(other, axis)
    return Math.max(0, Math.min(end, otherEnd) - Math.max(start, otherStart)) / (end - start)
  })
  return alongX * alongY
}

/** Says if a bake misses most of the heightmap or the erosion that it reads, or goes well past it. */
export function coverageNotes(source: Node, bounds: Bounds, areDefaultBounds: boolean): string[] {
  const land = landOf(interned(source))
  if (!land) return []
  const place = `The ${land.kind} lies over ${land.area.map((edge) => short(edge, 12))}`
  if (areDefaultBounds && coveredShare(land.area, bounds) < 0.5)
    return [
      `${place}, and the bake has the default bounds, ${bounds}. Give --bounds, or "bounds" in the graph file.`,
    ]
  // A file that is baked as it is should fill the map. One inside a graph may be a small stamp.
  const leastShare = source.samples ? 0.95 : land.kind === 'heightmap' ? 0.01 : 0.5
  const share = coveredShare(bounds, land.area)
  return share < leastShare
    ? [
        `${place}, and ${short(100 - 100 * share, 2)}% of the bake lies outside it. Check the bounds.`,
      ]
    : []
}
