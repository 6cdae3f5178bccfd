/** What can be dragged on the map: the world's bounds, and the selected node's bounds, points or outline. */
import type { Bounds } from 'noiseloom'
import { type ReactElement, useEffect, useRef } from 'react'
import { DragHandle, type Spot, spotOf } from '../editor/DragHandle.tsx'
import { setBounds, setValue } from '../model/actions.ts'
import { entriesIn, getOwn, infoOf, isRows } from '../model/graph.ts'
import { formatLength, rounded } from '../model/numbers.ts'
import { useStudio } from '../model/state.ts'
import { extentOf, isBounds, sidesOf, worldOf } from '../model/world.ts'

type Point = readonly number[]

/** Converts between points of the graph and positions on the map. */
interface Chart {
  spotAt(point: Point): Spot
  pointAt(spot: Spot): number[]
  /** The shortest side to which a rectangle can be dragged. */
  readonly smallest: number
}

/**
 * Outlines are clamped to this many screens away, since browsers draw more distant points wrongly.
 */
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

/**
 * Draggable bounds. The corners resize them, keeping their shape if Shift is held, and the caption
 * moves them.
 */
function Rectangle({
  chart,
  bounds,
  name,
  caption,
  className,
  onChange,
}: RectangleProps): ReactElement {
  /** Each corner, as the indices of its x and y in the bounds. `edge ^ 2` is the opposite edge. */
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
    const point = chart.pointAt(to)
    const sides = sidesOf(bounds)
    const next = [...bounds]
    const directions = edges.map((edge) => Math.sign(bounds[edge] - bounds[edge ^ 2]))
    const wanted = edges.map((edge, axis) =>
      Math.max((point[axis] - bounds[edge ^ 2]) * directions[axis], chart.smallest),
    )
    if (keepsShape) wanted[1] = (wanted[0] * sides[1]) / sides[0]
    for (const [axis, edge] of edges.entries())
      next[edge] = bounds[edge ^ 2] + directions[axis] * wanted[axis]
    onChange(tidied(next), gesture)
  }

  const captionPoint = [
    (bounds[0] + bounds[2]) / 2,
    (className === 'world' ? Math.min : Math.max)(bounds[1], bounds[3]),
  ]
  function shift(to: Spot, gesture: unknown): void {
    const from = chart.pointAt(chart.spotAt(captionPoint))
    const point = chart.pointAt(to)
    onChange(
      tidied(bounds.map((edge, index) => edge + point[index % 2] - from[index % 2])),
      gesture,
    )
  }
  return (
    <>
      <Outline spots={spots} className={className} />
      {corners.map(
        (edges, index) =>
          isInView(spots[index]) && (
            <DragHandle
              key={`${edges}`}
              label={`Corner ${index + 1} of ${name}`}
              className={className}
              at={spots[index]}
              onMove={(...move) => resize(edges, ...move)}
            />
          ),
      )}
      {isInView(chart.spotAt(captionPoint)) && (
        <DragHandle
          label={`Move ${name}`}
          className={`caption ${className}`}
          at={chart.spotAt(captionPoint)}
          onMove={shift}
        >
          {caption}
        </DragHandle>
      )}
    </>
  )
}

/** The index of the corner after which a new one lengthens the outline least. */
function nearestEdge(rows: readonly Point[], [x, y]: Point): number {
  const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1])
  const detours = rows.map((row, index) => {
    const next = rows[(index + 1) % rows.length]
    return distance(row, [x, y]) + distance([x, y], next) - distance(row, next)
  })
  return detours.indexOf(Math.min(...detours))
}

interface PointsProps {
  readonly chart: Chart
  /** Each row begins with x and y. */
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
        (spot, index) =>
          isInView(spot) && (
            <DragHandle
              key={index}
              label={`Point ${index + 1}`}
              className="own"
              at={spot}
              onMove={(to, gesture) =>
                onChange(rows.with(index, [...chart.pointAt(to), ...rows[index].slice(2)]), gesture)
              }
              onRemove={() => onChange(rows.toSpliced(index, 1))}
            />
          ),
      )}
    </>
  )
}

export function Overlay({ window }: { window: Bounds }): ReactElement {
  const { graph, scope, selected } = useStudio()
  const chart = chartOf(window)
  const world = worldOf(graph)
  const [node] = selected
  const entry = selected.length === 1 ? entriesIn(graph, scope).get(node) : undefined
  const options = Object.entries(entry ? infoOf(graph, entry.type).options : {})
  return (
    <div className={world.clipped ? 'overlay clipped' : 'overlay'}>
      {options.map(([key, { hints: { holds } = {}, default: defaultValue }]) => {
        const value = getOwn(entry, key) ?? defaultValue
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
        caption={extentOf(world).map(formatLength).join(' × ')}
        className="world"
        onChange={setBounds}
      />
    </div>
  )
}
