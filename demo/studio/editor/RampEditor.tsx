import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { Levels } from '../model/adding.ts'
import type { Entry } from '../model/graph.ts'
import { clamp, rounded, short } from '../model/numbers.ts'
import { Handle, spotOf } from './DragHandle.tsx'
import { between, spanOver, traced } from './plots.ts'

type Stop = readonly [level: number, color: unknown]

interface Props {
  readonly entry: Entry
  readonly rows: readonly Stop[]
  readonly levels?: Levels
  onChange(rows: unknown, gesture?: unknown): void
}

const STEPS = 64

/** With its alpha only if that is not whole. */
const hexOf = (color: readonly number[] = [0, 0, 0]): string =>
  `#${color
    .map((part) =>
      Math.round(255 * clamp(part, 0, 1))
        .toString(16)
        .padStart(2, '0'),
    )
    .join('')}`.replace(/^(#.{6})ff$/, '$1')

/** However it is written. */
const colorOf = ([, color]: Stop): string =>
  hexOf(
    traced(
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

export function RampEditor({ entry, rows: given, levels, onChange }: Props): ReactElement {
  const rows = useMemo(() => given.toSorted(([a], [b]) => a - b), [given])
  const [held, hold] = useState<number[]>()
  const [wanted, choose] = useState(0)
  const picking = useRef({})
  const chosen = Math.min(wanted, rows.length - 1)
  const span = held ?? spanOver([...rows.map(([level]) => level), ...(levels ?? [])])
  const [low, high] = span
  const levelAt = (share: number): number =>
    rounded(low + clamp(share, 0, 1) * (high - low), high - low)
  const blend = useMemo(() => traced(entry, low, high, STEPS).map(hexOf), [entry, low, high])
  const colors = useMemo(() => rows.map(colorOf), [rows])

  function addAt(share: number): void {
    const level = levelAt(share)
    const place = rows.filter(([other]) => other < level).length
    onChange(rows.toSpliced(place, 0, [level, blend[Math.round(share * STEPS)]]))
    choose(place)
  }
  return (
    <div className="plot">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the list under it adds stops by keyboard */}
      <div
        className="ramp"
        style={{ background: `linear-gradient(90deg, ${blend})` }}
        onPointerDown={() => hold(span)}
        onPointerUp={() => hold(undefined)}
        onDoubleClick={(event) => addAt(spotOf(event, event.currentTarget)[0])}
      >
        {rows.map(([level, color], place) => (
          <Handle
            key={place}
            label={`Stop ${place + 1}`}
            className={place === chosen ? 'chosen' : ''}
            style={{ background: colors[place] }}
            at={[(level - low) / (high - low), 1]}
            onFocus={() => choose(place)}
            onMove={([share], gesture) =>
              onChange(rows.with(place, [between(rows, place, levelAt(share)), color]), gesture)
            }
            onRemove={() => onChange(rows.toSpliced(place, 1))}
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
        <small>At {short(rows[chosen][0])}. A double click adds or removes a stop.</small>
      </div>
    </div>
  )
}
