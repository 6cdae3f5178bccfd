/** A colour ramp, whose stops can be dragged and recoloured. */
import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { ValueRange } from '../model/adding.ts'
import type { Entry } from '../model/graph.ts'
import { clamp, formatNumber, rounded } from '../model/numbers.ts'
import { DragHandle, spotOf } from './DragHandle.tsx'
import { keptInOrder, sampleResponse, spanOver } from './plots.ts'

type Stop = readonly [value: number, color: unknown]

interface Props {
  readonly entry: Entry
  readonly rows: readonly Stop[]
  readonly valueRange?: ValueRange
  onChange(rows: unknown, gesture?: unknown): void
}

const STEPS = 64

/** A colour as `#rrggbb`, or as `#rrggbbaa` if it is not opaque. */
const hexOf = (color: readonly number[] = [0, 0, 0]): string =>
  `#${color
    .map((part) =>
      Math.round(255 * clamp(part, 0, 1))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`.replace(/^(#.{6})ff$/, '$1')

/**
 * A stop's colour in hex. It may be a CSS name or a list, so the library is asked to evaluate it.
 */
const colorOf = ([, color]: Stop): string =>
  hexOf(
    sampleResponse(
      {
        type: 'colorRamp',
        stops: [
          [0, color],
          [1, color],
        ],
      },
      0,
      1,
      1,
    )[0],
  )

export function RampEditor({ entry, rows: given, valueRange, onChange }: Props): ReactElement {
  const rows = useMemo(() => given.toSorted(([a], [b]) => a - b), [given])
  const [frozenSpan, freezeSpan] = useState<number[]>()
  const [wanted, choose] = useState(0)
  const picking = useRef({})
  const chosen = Math.min(wanted, rows.length - 1)
  const span = frozenSpan ?? spanOver([...rows.map(([value]) => value), ...(valueRange ?? [])])
  const [low, high] = span
  const valueAt = (share: number): number =>
    rounded(low + clamp(share, 0, 1) * (high - low), high - low)
  const blend = useMemo(
    () => sampleResponse(entry, low, high, STEPS).map(hexOf),
    [entry, low, high],
  )
  const colors = useMemo(() => rows.map(colorOf), [rows])

  function addAt(share: number): void {
    const value = valueAt(share)
    const index = rows.filter(([other]) => other < value).length
    onChange(rows.toSpliced(index, 0, [value, blend[Math.round(share * STEPS)]]))
    choose(index)
  }
  return (
    <div className="plot">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the list under it adds stops by keyboard */}
      <div
        className="ramp"
        style={{ background: `linear-gradient(90deg, ${blend})` }}
        onPointerDown={() => freezeSpan(span)}
        onPointerUp={() => freezeSpan(undefined)}
        onDoubleClick={(event) => addAt(spotOf(event, event.currentTarget)[0])}
      >
        {rows.map(([value, color], index) => (
          <DragHandle
            key={index}
            label={`Stop ${index + 1}`}
            className={index === chosen ? 'chosen' : ''}
            style={{ background: colors[index] }}
            at={[(value - low) / (high - low), 1]}
            onFocus={() => choose(index)}
            onMove={([share], gesture) =>
              onChange(rows.with(index, [keptInOrder(rows, index, valueAt(share)), color]), gesture)
            }
            onRemove={() => onChange(rows.toSpliced(index, 1))}
          />
        ))}
      </div>
      <div className="row">
        <input
          type="color"
          aria-label="Colour of the stop"
          value={colors[chosen].slice(0, 7)}
          onFocus={() => {
            picking.current = {}
          }}
          onChange={({ target }) =>
            onChange(
              rows.with(chosen, [rows[chosen][0], target.value + colors[chosen].slice(7)]),
              picking.current,
            )
          }
        />
        <small>At {formatNumber(rows[chosen][0])}. A double click adds or removes a stop.</small>
      </div>
    </div>
  )
}
