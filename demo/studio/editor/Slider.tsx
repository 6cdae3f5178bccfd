import { type ReactElement, useRef, useState } from 'react'
import type { ValueRange } from '../model/adding.ts'
import type { Option } from '../model/graph.ts'
import { rounded } from '../model/numbers.ts'

interface Props {
  readonly name: string
  readonly option: Option
  readonly value: number
  /** The range of the input that this option is compared with. */
  readonly valueRange?: ValueRange
  onChange(value: number, gesture: unknown): void
}

/** An option's limits serve as the slider's ends only if they are at most this far apart. */
const WIDEST_LIMITS = 100

/**
 * Chooses the slider's ends: from the record's hint, the input's range, the option's limits, or
 * else the size of the value.
 */
function spanOf({ name, option, value, valueRange }: Props): readonly number[] {
  const { min = -Infinity, max = Infinity, whole, default: defaultValue, hints } = option
  if (hints?.span) return hints.span
  if (valueRange && valueRange[1] > valueRange[0]) {
    const width = valueRange[1] - valueRange[0]
    return [valueRange[0] - width / 10, valueRange[1] + width / 10].map((end) =>
      rounded(end, 30 * width),
    )
  }
  if (max - min <= WIDEST_LIMITS) return [min, max]
  const isCount = whole || name === 'seed'
  const size = Math.max(Math.abs(value), Math.abs(Number(defaultValue)), isCount ? 50 : 0.5)
  const reach = 2 * Number(size.toPrecision(1))
  const isPositive = value >= 0 && (isCount || Number(defaultValue) > 0)
  return [Math.max(min, isPositive ? 0 : -reach), Math.min(max, reach)]
}

const isPowerOfTwo = (value: number): boolean => Number.isInteger(Math.log2(value))

/** A slider whose ends widen to include a typed value, but stay fixed while it is in use. */
export function Slider(props: Props): ReactElement {
  const { name, option, value, onChange } = props
  const gesture = useRef({})
  const [frozenSpan, freezeSpan] = useState<readonly number[]>()
  const preferred = spanOf(props)
  const span = frozenSpan ?? [Math.min(preferred[0], value), Math.max(preferred[1], value)]
  const isWhole = option.whole || name === 'octaves' || name === 'seed'
  const isLogarithmic = option.hints?.isLogarithmic && span[0] > 0
  const [min, max, position] = [...span, value].map((end) => (isLogarithmic ? Math.log2(end) : end))
  const linearStep = isWhole ? 1 : 10 ** Math.floor(Math.log10((max - min) / 100))
  const step = !isLogarithmic ? linearStep : isWhole && span.every(isPowerOfTwo) ? 1 : 0.05
  const valueAt = (at: number): number =>
    !isLogarithmic ? at : isWhole ? Math.round(2 ** at) : Number((2 ** at).toPrecision(3))
  return (
    <input
      type="range"
      aria-label={`${name} slider`}
      aria-valuetext={`${value}`}
      {...{ min, max, step }}
      value={position}
      onFocus={() => freezeSpan(span)}
      onBlur={() => freezeSpan(undefined)}
      onPointerDown={() => {
        gesture.current = {}
        freezeSpan(span)
      }}
      onChange={({ target }) => onChange(valueAt(target.valueAsNumber), gesture.current)}
    />
  )
}
