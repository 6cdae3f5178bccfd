import dagre from '@dagrejs/dagre'
import type { GraphJSON } from 'noiseloom'
import { entriesIn, infoOf, linksIn, type Scope } from './graph.ts'

export type Point = { x: number; y: number }

export const CARD = { width: 156, height: 96 }
/** Beyond this many nodes, a plain grid is quicker. */
const MOST_ARRANGED = 400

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
  const layout = new dagre.graphlib.Graph().setGraph({ rankdir: 'LR', nodesep: 16, ranksep: 40 })
  for (const [place, [, { type }]] of entries.entries())
    layout.setNode(`${place}`, {
      width: CARD.width,
      height: Math.max(CARD.height, 44 + 18 * infoOf(graph, type).inputs.length),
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
