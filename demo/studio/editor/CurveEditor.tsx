import { type ReactElement, useMemo, useState } from 'react'
import type { Levels } from '../model/adding.ts'
import type { Entry } from '../model/graph.ts'
import { clamp, rounded, short } from '../model/numbers.ts'
import { Handle, type Spot, spotOf } from './DragHandle.tsx'
import { between, spanOver, traced } from './plots.ts'

interface Props {
  readonly entry: Entry
  readonly rows: readonly (readonly number[])[]
  readonly levels?: Levels
  onChange(rows: unknown, gesture?: unknown): void
}

const STEPS = 96

export function CurveEditor({ entry, rows: given, levels, onChange }: Props): ReactElement {
  const rows = given.toSorted(([a], [b]) => a - b)
  /** The axes stand still while a point is dragged. */
  const [held, hold] = useState<number[][]>()
  const axes = held ?? [
    spanOver([...rows.map(([x]) => x), ...(levels ?? [])]),
    spanOver(
      rows.map(([, y]) => y),
      0.15,
    ),
  ]
  const [[x0, x1], [y0, y1]] = axes
  const spotAt = ([x, y]: readonly number[]): Spot => [(x - x0) / (x1 - x0), (y1 - y) / (y1 - y0)]
  const pointAt = ([across, down]: Spot): number[] => [
    rounded(x0 + clamp(across, 0, 1) * (x1 - x0), x1 - x0),
    rounded(y1 - clamp(down, 0, 1) * (y1 - y0), y1 - y0),
  ]
  const values = useMemo(() => traced(entry, x0, x1, STEPS), [entry, x0, x1])
  const path = values.map(([y], step) => `${step / STEPS} ${spotAt([0, y])[1]}`).join('L')
  const [left, right] = (levels ?? [x0, x1]).map((x) => spotAt([x, 0])[0])

  function move(place: number, to: Spot, gesture: unknown): void {
    const [x, y] = pointAt(to)
    onChange(rows.with(place, [between(rows, place, x), y]), gesture)
  }
  return (
    <div className="plot">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the list under it adds points by keyboard */}
      <div
        className="curve"
        title="A double click adds or removes a point."
        onPointerDown={() => hold(axes)}
        onPointerUp={() => hold(undefined)}
        onDoubleClick={(event) =>
          onChange([...rows, pointAt(spotOf(event, event.currentTarget))].sort(([a], [b]) => a - b))
        }
      >
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label="The curve">
          <rect x={left} width={right - left} height={1} />
          {path && <path d={`M${path}`} />}
        </svg>
        {rows.map((row, place) => (
          <Handle
            key={place}
            label={`Point ${place + 1} of the curve`}
            at={spotAt(row)}
            onMove={(to, gesture) => move(place, to, gesture)}
            onRemove={() => onChange(rows.toSpliced(place, 1))}
          />
        ))}
      </div>
      <small>
        In: {short(x0, 3)} to {short(x1, 3)}. Out: {short(y0, 3)} to {short(y1, 3)}. A double click
        adds or removes a point.
      </small>
    </div>
  )
}
