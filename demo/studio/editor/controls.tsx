/** The text boxes, menus and checkboxes that edit one value. */
import { type ReactElement, useState } from 'react'
import type { ValueRange } from '../model/adding.ts'
import type { Option } from '../model/graph.ts'
import { parseNumber } from '../model/numbers.ts'
import { attempt } from '../model/store.ts'
import { Slider } from './Slider.tsx'

/**
 * A text box that reports on Enter or on losing focus, so that half-typed values are not applied.
 */
export function TextBox({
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

/** A text box for a number. When it is empty, it reports undefined. */
export function NumberBox({
  label,
  value,
  onDone,
}: {
  label: string
  value?: number
  onDone(value?: number): void
}): ReactElement {
  function apply(text: string): void {
    if (text.trim() && !Number.isFinite(parseNumber(text)))
      throw new Error(`${label} must be a number, not "${text}".`)
    onDone(text.trim() ? parseNumber(text) : undefined)
  }
  return (
    <TextBox
      label={label}
      text={value === undefined ? '' : `${Number(value.toPrecision(10))}`}
      onDone={apply}
    />
  )
}

/**
 * Parses typed text as a number, or as a list with or without its brackets. Anything else stays
 * text, such as a node's name.
 */
function parseSetting(text: string, isList: boolean): unknown {
  if (!text.trim()) return undefined
  if (!isList && !Number.isNaN(parseNumber(text))) return parseNumber(text)
  for (const json of [text, `[${text}]`]) {
    try {
      return JSON.parse(json)
    } catch {
      // Not JSON. If it is not a name either, the library reports that when it is set.
    }
  }
  return text
}

interface Props {
  readonly name: string
  readonly option: Option
  readonly value: unknown
  readonly valueRange?: ValueRange
  onChange(value: unknown, gesture?: unknown): void
}

/** The control that suits an option: a menu, a checkbox, or a text box with a slider. */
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
      <TextBox
        label={name}
        text={value === null || value === undefined ? '' : JSON.stringify(value)}
        onDone={(text) =>
          onChange(parseSetting(text, Array.isArray(option.default) || !!option.takes))
        }
      />
    </>
  )
}
