import type { ReactElement, ReactNode } from 'react'

interface Props<T> {
  readonly label: string
  readonly choices: readonly T[]
  readonly value: T
  onChange(value: NoInfer<T>): void
}

/** A row of buttons, of which one is pressed. */
export function Choice<T extends string>({
  label,
  choices,
  value,
  onChange,
}: Props<T>): ReactElement {
  return (
    <fieldset className="choice" aria-label={label} title={label}>
      {choices.map((choice) => (
        <button
          type="button"
          key={choice}
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
        >
          {choice}
        </button>
      ))}
    </fieldset>
  )
}

export function Menu<T extends string | number>({
  label,
  choices,
  value,
  onChange,
}: Props<T>): ReactElement {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(choices[target.selectedIndex])}
    >
      {choices.map((choice) => (
        <option key={choice}>{choice}</option>
      ))}
    </select>
  )
}

export const Checkbox = ({
  value,
  onChange,
  children,
}: Pick<Props<boolean>, 'value' | 'onChange'> & { children: ReactNode }): ReactElement => (
  <label className="row">
    <input type="checkbox" checked={value} onChange={({ target }) => onChange(target.checked)} />
    {children}
  </label>
)
