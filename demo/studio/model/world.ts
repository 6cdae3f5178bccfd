/** The world's size and look. A graph file keeps them under `editor`, where they change no value. */
import type { Bounds, GraphJSON } from 'noiseloom'
import { DEFAULT_BOUNDS, type Entry, entriesIn, hintsOf, nodesIn, own } from './graph.ts'
import { imageNamed, spansOf } from './images.ts'
import { upstreamOf } from './links.ts'
import { PALETTE_NAMES, type PaletteName } from './palettes.ts'

export const VIEW_NAMES = ['Map', 'Terrain', 'Globe'] as const
export type ViewName = (typeof VIEW_NAMES)[number]

export interface WorldSettings {
  /** Downloads begin with it. */
  readonly name: string
  /** The metres in a unit, across and up. */
  readonly scale: number
  /** In the graph's units. Null is no sea. */
  readonly seaLevel: number | null
  /** A graph from elsewhere has none, and is given one that suits it. */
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
  /** The georeferenced file that sets those. Heights are then metres, and the scale is 1. */
  readonly placedBy?: string
}

const USUAL_SCALE = 1000

export const fileNameOf = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_-]+/gu, '-')
    .replace(/^-+|-+$/g, '')
    .slice(0, 80) || 'world'

const isPositive = (value: unknown): value is number =>
  Number.isFinite(value) && (value as number) > 0

export const isBounds = (value: unknown): value is Bounds =>
  Array.isArray(value) && value.length === 4 && value.every(Number.isFinite)

export const sidesOf = ([x0, y0, x1, y1]: Bounds): number[] => [
  Math.abs(x1 - x0),
  Math.abs(y1 - y0),
]

/** With those inside its groups. */
function entriesUnder(graph: GraphJSON): Set<Entry> {
  const top = entriesIn(graph, undefined)
  const names = upstreamOf(graph, undefined, [graph.output])
  const found = new Set([...names].map((name) => top.get(name) as Entry))
  for (const { type } of found)
    if (own(graph.types, type))
      for (const entry of Object.values(nodesIn(graph, type))) found.add(entry)
  return found
}

function georeferenceOf(
  graph: GraphJSON,
): Pick<World, 'metres' | 'placedBy' | 'scale'> | undefined {
  for (const { type, pixels, bounds } of entriesUnder(graph)) {
    const image = hintsOf(graph, type).isHeightmap ? imageNamed(pixels) : undefined
    if (!image?.place) continue
    const [spans, { metres }] = [spansOf(image), image.place]
    const sides = isBounds(bounds) ? sidesOf(bounds) : spans
    const perUnit = sides.map((side, axis) => (metres[axis] * spans[axis]) / side)
    return { metres: perUnit, placedBy: pixels as string, scale: 1 }
  }
  return undefined
}

/** A file may hold anything, so what makes no sense gets its default. */
export function worldOf(graph: GraphJSON): World {
  const { name, scale: given, seaLevel, exaggeration, palette, view, clipped } = graph.editor ?? {}
  const scale = isPositive(given) ? given : USUAL_SCALE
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

/** Its width and its length, in metres. */
export const extentOf = ({ bounds, metres }: World): number[] =>
  sidesOf(bounds).map((side, axis) => side * metres[axis])
