import { type ReactElement, useRef, useState } from 'react'
import type { Levels } from '../model/adding.ts'
import type { Option } from '../model/graph.ts'
import { rounded } from '../model/numbers.ts'

interface Props {
  readonly name: string
  readonly option: Option
  readonly value: number
  /** The values of the input that it is a level of. */
  readonly levels?: Levels
  onChange(value: number, gesture: unknown): void
}

/** Limits that are further apart than this say nothing of the usual values. */
const WIDEST_LIMITS = 100

function spanOf({ name, option, value, levels }: Props): readonly number[] {
  const { min = -Infinity, max = Infinity, whole, default: usual, hints } = option
  if (hints?.span) return hints.span
  if (levels && levels[1] > levels[0]) {
    const width = levels[1] - levels[0]
    return [levels[0] - width / 10, levels[1] + width / 10].map((end) => rounded(end, 30 * width))
  }
  if (max - min <= WIDEST_LIMITS) return [min, max]
  const isCount = whole || name === 'seed'
  const size = Math.max(Math.abs(value), Math.abs(Number(usual)), isCount ? 50 : 0.5)
  const reach = 2 * Number(size.toPrecision(1))
  const isPositive = value >= 0 && (isCount || Number(usual) > 0)
  return [Math.max(min, isPositive ? 0 : -reach), Math.min(max, reach)]
}

const isPowerOfTwo = (value: number): boolean => Number.isInteger(Math.log2(value))

/** Its ends widen to take in a value that is typed, but do not move under the mouse. */
export function Slider(props: Props): ReactElement {
  const { name, option, value, onChange } = props
  const gesture = useRef({})
  const [held, hold] = useState<readonly number[]>()
  const usual = spanOf(props)
  const span = held ?? [Math.min(usual[0], value), Math.max(usual[1], value)]
  const isWhole = option.whole || name === 'octaves' || name === 'seed'
  const isLogarithmic = option.hints?.isLogarithmic && span[0] > 0
  const [min, max, place] = [...span, value].map((end) => (isLogarithmic ? Math.log2(end) : end))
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
      value={place}
      onFocus={() => hold(span)}
      onBlur={() => hold(undefined)}
      onPointerDown={() => {
        gesture.current = {}
        hold(span)
      }}
      onChange={({ target }) => onChange(valueAt(target.valueAsNumber), gesture.current)}
    />
  )
}
