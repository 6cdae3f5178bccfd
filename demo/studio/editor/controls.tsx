import { type ReactElement, useRef, useState } from 'react'
import type { Option } from '../model/graph.ts'
import { MOST_OCTAVES } from '../model/live.ts'

/** Reports its text on Enter or on leaving, so that half-typed values are not tried. */
export function Typed({
  label,
  text,
  onDone,
}: {
  label: string
  text: string
  onDone(text: string): void
}): ReactElement {
  const [draft, setDraft] = useState<string>()
  function finish(): void {
    if (draft !== undefined && draft !== text) onDone(draft)
    setDraft(undefined)
  }
  return (
    <input
      aria-label={label}
      placeholder="none"
      spellCheck={false}
      value={draft ?? text}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={finish}
      onKeyDown={({ key }) => key === 'Enter' && finish()}
    />
  )
}

function read(text: string): unknown {
  if (!text.trim()) return undefined
  try {
    return JSON.parse(text)
  } catch {
    return Number.isNaN(Number(text)) ? text : Number(text)
  }
}

/** Ends that suit the value, within the option's limits. */
function spanFor(
  name: string,
  { min = -Infinity, max = Infinity, whole, default: usual }: Option,
  value: number,
): [number, number] {
  const size = Math.max(
    Math.abs(value),
    Math.abs(Number(usual)),
    /angle/.test(name) ? 90 : whole || name === 'seed' ? 50 : 0.5,
  )
  const reach = 2 * Number(size.toPrecision(1))
  if (name === 'octaves') return [1, Math.max(value, MOST_OCTAVES)]
  if (max - min <= 100) return [min, max]
  return [
    Math.max(min, value >= 0 && (whole || Number(usual) > 0) ? 0 : -reach),
    Math.min(max, Math.max(reach, value)),
  ]
}

interface Props {
  readonly name: string
  readonly option: Option
  readonly value: unknown
  onChange(value: unknown, gesture?: unknown): void
}

function Slider({ name, option, value, onChange }: Props & { value: number }): ReactElement {
  const gesture = useRef({})
  const [span, setSpan] = useState(() => spanFor(name, option, value))
  if (value < span[0] || value > span[1])
    setSpan([
      Math.min(value, spanFor(name, option, value)[0]),
      Math.max(value, spanFor(name, option, value)[1]),
    ])
  const isWhole = option.whole || name === 'octaves' || name === 'seed'
  return (
    <input
      type="range"
      aria-label={`${name} slider`}
      min={span[0]}
      max={span[1]}
      step={isWhole ? 1 : 10 ** Math.floor(Math.log10((span[1] - span[0]) / 100))}
      value={value}
      onPointerDown={() => {
        gesture.current = {}
      }}
      onChange={({ target }) => onChange(target.valueAsNumber, gesture.current)}
    />
  )
}

/** Whatever suits the option's record. */
export function Control(props: Props): ReactElement {
  const { name, option, value, onChange } = props
  if (option.choices)
    return (
      <select
        aria-label={name}
        value={`${value}`}
        onChange={({ target }) => onChange(target.value)}
      >
        {option.choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    )
  if (typeof option.default === 'boolean')
    return (
      <input
        type="checkbox"
        aria-label={name}
        checked={!!value}
        onChange={({ target }) => onChange(target.checked)}
      />
    )
  return (
    <>
      {typeof value === 'number' && <Slider {...props} value={value} />}
      <Typed
        label={name}
        text={value === null || value === undefined ? '' : JSON.stringify(value)}
        onDone={(text) => onChange(read(text))}
      />
    </>
  )
}
