/** Where cards go on the board. */
import dagre from '@dagrejs/dagre'
import type { GraphJSON } from 'noiseloom'
import { entriesIn, infoOf, isParamType, outletsOf, type Scope } from './graph.ts'
import { linksIn } from './links.ts'

export type Point = { x: number; y: number }

export const CARD = { width: 156, height: 96 }
const ROW_HEIGHT = 18
/** Beyond this many nodes, automatic layout is too slow, and cards go in a plain grid. */
const MAX_ARRANGED = 400

/** Estimates a card's height before it is drawn. */
export function heightOf(graph: GraphJSON, type: string): number {
  if (isParamType(type)) return 28
  return (
    Math.max(CARD.height, 36 + ROW_HEIGHT * infoOf(graph, type).inputs.length) +
    ROW_HEIGHT * outletsOf(graph, { type }).length
  )
}

/** Lays out a scope's cards, from the sources on the left to the output on the right. */
export function arrange(graph: GraphJSON, scope: Scope): Map<string, Point> {
  const entries = [...entriesIn(graph, scope)]
  if (entries.length > MAX_ARRANGED)
    return new Map(
      entries.map(([name], index) => [
        name,
        { x: 200 * Math.floor(index / 30), y: 130 * (index % 30) },
      ]),
    )
  const ids = new Map(entries.map(([name], index) => [name, `${index}`]))
  const layout = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 12,
    edgesep: 2,
    ranksep: 40,
  })
  for (const [index, [, { type }]] of entries.entries())
    layout.setNode(`${index}`, {
      width: CARD.width,
      height: heightOf(graph, type),
    })
  for (const { source, target } of linksIn(graph, scope))
    layout.setEdge(ids.get(source) as string, ids.get(target) as string, {})
  dagre.layout(layout)
  return new Map(
    entries.map(([name], index) => {
      const { x, y, height } = layout.node(`${index}`)
      return [name, { x, y: y - height / 2 }]
    }),
  )
}

/** The distance from one card to the next. */
export const CARD_SPACING = { x: CARD.width + 40, y: CARD.height + 20 }

/** The first position at or below `near` where a new card overlaps no other. */
export function freePosition(others: readonly (Point & { height: number })[], near: Point): Point {
  const point = { ...near }
  const overlaps = ({ x, y, height }: (typeof others)[number]): boolean =>
    Math.abs(x - point.x) < CARD.width + 10 &&
    point.y > y - CARD_SPACING.y &&
    point.y < y + height + 20
  while (others.some(overlaps)) point.y += 10
  return point
}

/** Positions for a row of new cards, under all the others. */
export function rowBelow(others: readonly Point[], count: number): Point[] {
  const left = Math.min(...others.map(({ x }) => x))
  const lowest = Math.max(...others.map(({ y }) => y))
  return Array.from({ length: count }, (_, index) => ({
    x: left + index * CARD_SPACING.x,
    y: lowest + CARD_SPACING.y,
  }))
}
