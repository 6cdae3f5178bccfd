/** A plot of a curve, whose points can be dragged. */
import { type ReactElement, useMemo, useState } from 'react'
import type { ValueRange } from '../model/adding.ts'
import type { Entry } from '../model/graph.ts'
import { clamp, formatNumber, rounded } from '../model/numbers.ts'
import { DragHandle, type Spot, spotOf } from './DragHandle.tsx'
import { keptInOrder, sampleResponse, spanOver } from './plots.ts'

interface Props {
  readonly entry: Entry
  readonly rows: readonly (readonly number[])[]
  readonly valueRange?: ValueRange
  onChange(rows: unknown, gesture?: unknown): void
}

const STEPS = 96

export function CurveEditor({ entry, rows: given, valueRange, onChange }: Props): ReactElement {
  const rows = given.toSorted(([a], [b]) => a - b)
  /** The axes are frozen during a drag, or they would rescale under the pointer. */
  const [frozenAxes, freezeAxes] = useState<number[][]>()
  const axes = frozenAxes ?? [
    spanOver([...rows.map(([x]) => x), ...(valueRange ?? [])]),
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
  const values = useMemo(() => sampleResponse(entry, x0, x1, STEPS), [entry, x0, x1])
  const path = values.map(([y], step) => `${step / STEPS} ${spotAt([0, y])[1]}`).join('L')
  const [left, right] = (valueRange ?? [x0, x1]).map((x) => spotAt([x, 0])[0])

  function move(index: number, to: Spot, gesture: unknown): void {
    const [x, y] = pointAt(to)
    onChange(rows.with(index, [keptInOrder(rows, index, x), y]), gesture)
  }
  return (
    <div className="plot">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the list under it adds points by keyboard */}
      <div
        className="curve"
        title="A double click adds or removes a point."
        onPointerDown={() => freezeAxes(axes)}
        onPointerUp={() => freezeAxes(undefined)}
        onDoubleClick={(event) =>
          onChange([...rows, pointAt(spotOf(event, event.currentTarget))].sort(([a], [b]) => a - b))
        }
      >
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label="The curve">
          <rect x={left} width={right - left} height={1} />
          {path && <path d={`M${path}`} />}
        </svg>
        {rows.map((row, index) => (
          <DragHandle
            key={index}
            label={`Point ${index + 1} of the curve`}
            at={spotAt(row)}
            onMove={(to, gesture) => move(index, to, gesture)}
            onRemove={() => onChange(rows.toSpliced(index, 1))}
          />
        ))}
      </div>
      <small>
        In: {formatNumber(x0, 3)} to {formatNumber(x1, 3)}. Out: {formatNumber(y0, 3)} to{' '}
        {formatNumber(y1, 3)}. A double click adds or removes a point.
      </small>
    </div>
  )
}
