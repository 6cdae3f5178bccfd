/** What can be dragged on the map: the world's bounds, and the selected node's bounds, points or outline. */
import type { Bounds } from 'noiseloom'
import { type ReactElement, useEffect, useRef } from 'react'
import { Handle, type Spot, spotOf } from '../editor/DragHandle.tsx'
import { setBounds, setValue } from '../model/actions.ts'
import { entriesIn, infoOf, isRows, own } from '../model/graph.ts'
import { lengthText, rounded } from '../model/numbers.ts'
import { useStudio } from '../model/state.ts'
import { extentOf, isBounds, sidesOf, worldOf } from '../model/world.ts'

type Point = readonly number[]

interface Chart {
  spotAt(point: Point): Spot
  pointAt(spot: Spot): number[]
  /** The least that a rectangle may be dragged to. */
  readonly smallest: number
}

/** Browsers place things badly that lie much further off than this many screens. */
const FURTHEST = 50

const chartOf = ([x0, y0, x1, y1]: Bounds): Chart => ({
  spotAt: ([x, y]) => [(x - x0) / (x1 - x0), (y - y0) / (y1 - y0)],
  pointAt: ([across, down]) =>
    [x0 + across * (x1 - x0), y0 + down * (y1 - y0)].map((part) => rounded(part, y1 - y0)),
  smallest: rounded((y1 - y0) / 50, y1 - y0),
})

const isInView = (spot: Spot): boolean => spot.every((share) => share > -0.05 && share < 1.05)

function Outline({
  spots,
  className,
}: {
  spots: readonly Spot[]
  className: string
}): ReactElement {
  const near = (share: number): number => Math.max(Math.min(share, FURTHEST), -FURTHEST)
  const path = `M${spots.map((spot) => spot.map(near).join(' ')).join('L')}z`
  return (
    <svg viewBox="0 0 1 1" preserveAspectRatio="none" className={className} aria-hidden="true">
      <path className="beyond" d={`M-1 -1H2V2H-1z${path}`} />
      <path d={path} />
    </svg>
  )
}

interface RectangleProps {
  readonly chart: Chart
  readonly bounds: Bounds
  readonly name: string
  readonly caption: string
  readonly className: string
  onChange(bounds: Bounds, gesture: unknown): void
}

/** Its corners size it, and keep its shape if Shift is held. Its caption moves it. */
function Rectangle({
  chart,
  bounds,
  name,
  caption,
  className,
  onChange,
}: RectangleProps): ReactElement {
  const corners = [
    [0, 1],
    [2, 1],
    [2, 3],
    [0, 3],
  ]
  const spots = corners.map((edges) => chart.spotAt(edges.map((edge) => bounds[edge])))
  const tidied = (edges: number[]): Bounds =>
    edges.map((edge) => Number(edge.toPrecision(12))) as never

  function resize(edges: number[], to: Spot, gesture: unknown, keepsShape: boolean): void {
    const [point, sides, next] = [chart.pointAt(to), sidesOf(bounds), [...bounds]]
    const ways = edges.map((edge) => Math.sign(bounds[edge] - bounds[edge ^ 2]))
    const wanted = edges.map((edge, axis) =>
      Math.max((point[axis] - bounds[edge ^ 2]) * ways[axis], chart.smallest),
    )
    if (keepsShape) wanted[1] = (wanted[0] * sides[1]) / sides[0]
    for (const [axis, edge] of edges.entries())
      next[edge] = bounds[edge ^ 2] + ways[axis] * wanted[axis]
    onChange(tidied(next), gesture)
  }

  const head = [
    (bounds[0] + bounds[2]) / 2,
    (className === 'world' ? Math.min : Math.max)(bounds[1], bounds[3]),
  ]
  function shift(to: Spot, gesture: unknown): void {
    const [from, point] = [chart.pointAt(chart.spotAt(head)), chart.pointAt(to)]
    onChange(
      tidied(bounds.map((edge, place) => edge + point[place % 2] - from[place % 2])),
      gesture,
    )
  }
  return (
    <>
      <Outline spots={spots} className={className} />
      {corners.map(
        (edges, place) =>
          isInView(spots[place]) && (
            <Handle
              key={`${edges}`}
              label={`Corner ${place + 1} of ${name}`}
              className={className}
              at={spots[place]}
              onMove={(...move) => resize(edges, ...move)}
            />
          ),
      )}
      {isInView(chart.spotAt(head)) && (
        <Handle
          label={`Move ${name}`}
          className={`caption ${className}`}
          at={chart.spotAt(head)}
          onMove={shift}
        >
          {caption}
        </Handle>
      )}
    </>
  )
}

/** The place after which a new corner makes the least detour. */
function nearestEdge(rows: readonly Point[], [x, y]: Point): number {
  const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1])
  const detours = rows.map((row, place) => {
    const next = rows[(place + 1) % rows.length]
    return distance(row, [x, y]) + distance([x, y], next) - distance(row, next)
  })
  return detours.indexOf(Math.min(...detours))
}

interface PointsProps {
  readonly chart: Chart
  /** Each begins with x and y. */
  readonly rows: readonly Point[]
  readonly isClosed: boolean
  onChange(rows: readonly Point[], gesture?: unknown): void
}

function Points({ chart, rows, isClosed, onChange }: PointsProps): ReactElement {
  const marker = useRef<HTMLElement>(null)
  useEffect(() => {
    const screen = marker.current?.closest('.screen') as HTMLElement
    function addPoint(event: MouseEvent): void {
      if (!(event.target instanceof HTMLCanvasElement)) return
      const point = chart.pointAt(spotOf(event, screen))
      const after = isClosed ? nearestEdge(rows, point) : rows.length - 1
      onChange(rows.toSpliced(after + 1, 0, [...point, ...rows[after].slice(2)]))
    }
    screen.addEventListener('dblclick', addPoint)
    return () => screen.removeEventListener('dblclick', addPoint)
  })
  const spots = rows.map(chart.spotAt)
  return (
    <>
      <i ref={marker} />
      {isClosed && <Outline spots={spots} className="own" />}
      {spots.map(
        (spot, place) =>
          isInView(spot) && (
            <Handle
              key={place}
              label={`Point ${place + 1}`}
              className="own"
              at={spot}
              onMove={(to, gesture) =>
                onChange(rows.with(place, [...chart.pointAt(to), ...rows[place].slice(2)]), gesture)
              }
              onRemove={() => onChange(rows.toSpliced(place, 1))}
            />
          ),
      )}
    </>
  )
}

export function Overlay({ window }: { window: Bounds }): ReactElement {
  const { graph, scope, selected } = useStudio()
  const [chart, world, [node]] = [chartOf(window), worldOf(graph), selected]
  const entry = selected.length === 1 ? entriesIn(graph, scope).get(node) : undefined
  const options = Object.entries(entry ? infoOf(graph, entry.type).options : {})
  return (
    <div className={world.clipped ? 'overlay clipped' : 'overlay'}>
      {options.map(([key, { hints: { holds } = {}, default: usual }]) => {
        const value = own(entry, key) ?? usual
        const onChange = (next: unknown, gesture?: unknown): void =>
          setValue(node, key, next, gesture)
        if (holds === 'bounds' && isBounds(value))
          return (
            <Rectangle
              key={key}
              {...{ chart, onChange }}
              bounds={value}
              name={node}
              caption={node}
              className="own"
            />
          )
        if ((holds === 'points' || holds === 'outline') && isRows(value))
          return (
            <Points
              key={key}
              {...{ chart, onChange }}
              rows={value as Point[]}
              isClosed={holds === 'outline'}
            />
          )
        return null
      })}
      <Rectangle
        chart={chart}
        bounds={world.bounds}
        name="the bounds"
        caption={extentOf(world).map(lengthText).join(' × ')}
        className="world"
        onChange={setBounds}
      />
    </div>
  )
}
