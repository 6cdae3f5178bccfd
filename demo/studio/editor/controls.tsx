import { type ReactElement, useState } from 'react'
import type { Levels } from '../model/adding.ts'
import type { Option } from '../model/graph.ts'
import { numberIn } from '../model/numbers.ts'
import { attempt } from '../model/store.ts'
import { Slider } from './Slider.tsx'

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
    if (draft !== undefined && draft !== text) attempt(() => onDone(draft))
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

/** Empty is no number. */
export function TypedNumber({
  label,
  value,
  onDone,
}: {
  label: string
  value?: number
  onDone(value?: number): void
}): ReactElement {
  function take(text: string): void {
    if (text.trim() && !Number.isFinite(numberIn(text)))
      throw new Error(`${label} must be a number, not "${text}".`)
    onDone(text.trim() ? numberIn(text) : undefined)
  }
  return (
    <Typed
      label={label}
      text={value === undefined ? '' : `${Number(value.toPrecision(10))}`}
      onDone={take}
    />
  )
}

/** A number, a list with or without its brackets, or else a name. */
function read(text: string, isList: boolean): unknown {
  if (!text.trim()) return undefined
  if (!isList && !Number.isNaN(numberIn(text))) return numberIn(text)
  for (const json of [text, `[${text}]`]) {
    try {
      return JSON.parse(json)
    } catch {
      // The library says what is wrong with it.
    }
  }
  return text
}

interface Props {
  readonly name: string
  readonly option: Option
  readonly value: unknown
  readonly levels?: Levels
  onChange(value: unknown, gesture?: unknown): void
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
        onDone={(text) => onChange(read(text, Array.isArray(option.default) || !!option.takes))}
      />
    </>
  )
}
