import dagre from '@dagrejs/dagre'
import type { GraphJSON } from 'noiseloom'
import { entriesIn, infoOf, isParamType, outletsOf, type Scope } from './graph.ts'
import { linksIn } from './links.ts'

export type Point = { x: number; y: number }

export const CARD = { width: 156, height: 96 }
const ROW = 18
/** Beyond this many nodes, a plain grid is quicker. */
const MOST_ARRANGED = 400

/** As the card will be drawn, roughly. */
export function heightOf(graph: GraphJSON, type: string): number {
  if (isParamType(type)) return 28
  return (
    Math.max(CARD.height, 36 + ROW * infoOf(graph, type).inputs.length) +
    ROW * outletsOf(graph, { type }).length
  )
}

/** From the sources on the left to the output on the right. */
export function arrange(graph: GraphJSON, scope: Scope): Map<string, Point> {
  const entries = [...entriesIn(graph, scope)]
  if (entries.length > MOST_ARRANGED)
    return new Map(
      entries.map(([name], place) => [
        name,
        { x: 200 * Math.floor(place / 30), y: 130 * (place % 30) },
      ]),
    )
  const ids = new Map(entries.map(([name], place) => [name, `${place}`]))
  const layout = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 12,
    edgesep: 2,
    ranksep: 40,
  })
  for (const [place, [, { type }]] of entries.entries())
    layout.setNode(`${place}`, {
      width: CARD.width,
      height: heightOf(graph, type),
    })
  for (const { source, target } of linksIn(graph, scope))
    layout.setEdge(ids.get(source) as string, ids.get(target) as string, {})
  dagre.layout(layout)
  return new Map(
    entries.map(([name], place) => {
      const { x, y, height } = layout.node(`${place}`)
      return [name, { x, y: y - height / 2 }]
    }),
  )
}

/** From one card to the next. */
export const PITCH = { x: CARD.width + 40, y: CARD.height + 20 }

/** At `near`, or as little below it as there is room. */
export function freePlace(others: readonly (Point & { height: number })[], near: Point): Point {
  const point = { ...near }
  const overlaps = ({ x, y, height }: (typeof others)[number]): boolean =>
    Math.abs(x - point.x) < CARD.width + 10 && point.y > y - PITCH.y && point.y < y + height + 20
  while (others.some(overlaps)) point.y += 10
  return point
}

/** A row of places under all the others. */
export function below(others: readonly Point[], count: number): Point[] {
  const [left, lowest] = [
    Math.min(...others.map(({ x }) => x)),
    Math.max(...others.map(({ y }) => y)),
  ]
  return Array.from({ length: count }, (_, place) => ({
    x: left + place * PITCH.x,
    y: lowest + PITCH.y,
  }))
}
