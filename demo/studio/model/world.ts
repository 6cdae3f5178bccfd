/**
 * The world's size and appearance. A graph file keeps them under `editor`, where they change no
 * value.
 */
import type { Bounds, GraphJSON } from 'noiseloom'
import { DEFAULT_BOUNDS, type Entry, entriesIn, getOwn, hintsOf, nodesIn } from './graph.ts'
import { imageNamed, spansOf } from './images.ts'
import { upstreamOf } from './links.ts'
import { PALETTE_NAMES, type PaletteName } from './palettes.ts'

export const VIEW_NAMES = ['Map', 'Terrain', 'Globe'] as const
export type ViewName = (typeof VIEW_NAMES)[number]

export interface WorldSettings {
  /** The stem of every download's file name. */
  readonly name: string
  /** The metres in a unit, across and up. */
  readonly scale: number
  /** The height of the sea in the graph's units, or null for no sea. */
  readonly seaLevel: number | null
  /** The views' vertical stretch. If the file gives none, one is fitted to the land. */
  readonly exaggeration?: number
  readonly palette: PaletteName
  /** The view that it opens in. */
  readonly view?: ViewName
  /** The terrain ends at the bounds. */
  readonly clipped: boolean
}

export interface World extends WorldSettings {
  readonly bounds: Bounds
  /** The metres in a unit of x and of y. */
  readonly metres: readonly number[]
  /**
   * The georeferenced file that sets `metres`, if any. Heights are then in metres, and the scale is
   * 1.
   */
  readonly placedBy?: string
}

const DEFAULT_SCALE = 1000

export const fileNameOf = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .replace(/^-+|-+$/g, '')
    .slice(0, 80) || 'world'

const isPositive = (value: unknown): value is number =>
  Number.isFinite(value) && (value as number) > 0

export const isBounds = (value: unknown): value is Bounds =>
  Array.isArray(value) && value.length === 4 && value.every(Number.isFinite)

/** The width and the length of the bounds, in the graph's units. */
export const sidesOf = ([x0, y0, x1, y1]: Bounds): number[] => [
  Math.abs(x1 - x0),
  Math.abs(y1 - y0),
]

/** The nodes that feed the output, including all those inside the groups that do. */
function entriesUnder(graph: GraphJSON): Set<Entry> {
  const top = entriesIn(graph, undefined)
  const names = upstreamOf(graph, undefined, [graph.output])
  const found = new Set([...names].map((name) => top.get(name) as Entry))
  for (const { type } of found)
    if (getOwn(graph.types, type))
      for (const entry of Object.values(nodesIn(graph, type))) found.add(entry)
  return found
}

function georeferenceOf(
  graph: GraphJSON,
): Pick<World, 'metres' | 'placedBy' | 'scale'> | undefined {
  for (const { type, pixels, bounds } of entriesUnder(graph)) {
    const image = hintsOf(graph, type).isHeightmap ? imageNamed(pixels) : undefined
    if (!image?.place) continue
    const spans = spansOf(image)
    const { metres } = image.place
    const sides = isBounds(bounds) ? sidesOf(bounds) : spans
    const perUnit = sides.map((side, axis) => (metres[axis] * spans[axis]) / side)
    return { metres: perUnit, placedBy: pixels as string, scale: 1 }
  }
  return undefined
}

/**
 * The world's settings. A file may hold anything under `editor`, so a value that makes no sense
 * gets its default.
 */
export function worldOf(graph: GraphJSON): World {
  const { name, scale: given, seaLevel, exaggeration, palette, view, clipped } = graph.editor ?? {}
  const scale = isPositive(given) ? given : DEFAULT_SCALE
  return {
    name: fileNameOf(typeof name === 'string' ? name : ''),
    scale,
    metres: [scale, scale],
    seaLevel: seaLevel === null || Number.isFinite(seaLevel) ? (seaLevel as number | null) : 0,
    exaggeration: isPositive(exaggeration) ? exaggeration : undefined,
    palette: PALETTE_NAMES.find((other) => other === palette) ?? 'green',
    view: VIEW_NAMES.find((other) => other === view),
    clipped: clipped === true,
    bounds: isBounds(graph.bounds) ? graph.bounds : DEFAULT_BOUNDS,
    ...georeferenceOf(graph),
  }
}

export const withWorld = (graph: GraphJSON, settings: Partial<WorldSettings>): GraphJSON => ({
  ...graph,
  editor: { ...graph.editor, ...settings },
})

/** The world's width and length, in metres. */
export const extentOf = ({ bounds, metres }: World): number[] =>
  sidesOf(bounds).map((side, axis) => side * metres[axis])
