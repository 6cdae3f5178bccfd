import {
  type CSSProperties,
  type MouseEvent,
  type ReactElement,
  type ReactNode,
  useRef,
} from 'react'

/** A position as shares of the parent's width and height, from its top left. */
export type Spot = readonly [across: number, down: number]

interface Props {
  readonly label: string
  readonly at: Spot
  readonly className?: string
  readonly style?: CSSProperties
  readonly children?: ReactNode
  onMove(to: Spot, gesture: unknown, isShifted: boolean): void
  onRemove?(): void
  onFocus?(): void
}

const KEY_STEP = 0.01
const STEPS: Partial<Record<string, Spot>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

export function spotOf(
  { clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>,
  box: Element,
): Spot {
  const { x, y, width, height } = box.getBoundingClientRect()
  return [(clientX - x) / width, (clientY - y) / height]
}

/** A point that the mouse or the arrow keys move. A double click, or Delete, removes it. */
export function DragHandle({
  label,
  at,
  className = '',
  style,
  children,
  onMove,
  onRemove,
  onFocus,
}: Props): ReactElement {
  /**
   * The offset from the pointer to the point, so that grabbing it does not make it jump. Each drag
   * has a new array, which also identifies the gesture.
   */
  const grip = useRef<Spot>([0, 0])
  const pointerOf = (event: MouseEvent): Spot =>
    spotOf(event, event.currentTarget.parentElement as Element)
  return (
    <button
      type="button"
      className={`handle ${className}`}
      aria-label={label}
      style={{ ...style, left: `${100 * at[0]}%`, top: `${100 * at[1]}%` }}
      onFocus={onFocus}
      onPointerDown={(event) => {
        const [across, down] = pointerOf(event)
        grip.current = [at[0] - across, at[1] - down]
        event.currentTarget.setPointerCapture(event.pointerId)
        // Safari does not focus a button when it is clicked.
        event.currentTarget.focus({ preventScroll: true })
      }}
      onPointerMove={(event) => {
        if (!event.currentTarget.hasPointerCapture(event.pointerId)) return
        const [across, down] = pointerOf(event)
        onMove([across + grip.current[0], down + grip.current[1]], grip.current, event.shiftKey)
      }}
      onDoubleClick={(event) => {
        event.stopPropagation()
        onRemove?.()
      }}
      onKeyDown={(event) => {
        const step = STEPS[event.key]
        if (step)
          onMove(
            [at[0] + KEY_STEP * step[0], at[1] + KEY_STEP * step[1]],
            grip.current,
            event.shiftKey,
          )
        else if (event.key === 'Delete' || event.key === 'Backspace') onRemove?.()
        else return
        event.preventDefault()
      }}
    >
      {children}
    </button>
  )
}
