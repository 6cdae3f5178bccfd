import { type ReactElement, type ReactNode, useEffect, useRef } from 'react'

interface Props {
  readonly label: string
  readonly className: string
  readonly children: ReactNode
  onClose(): void
}

export function Dialog({ label, className, children, onClose }: Props): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  return (
    <dialog
      ref={dialog}
      aria-label={label}
      className={className}
      onClose={onClose}
      onPointerDown={({ target }) => target === dialog.current && onClose()}
    >
      <div>{children}</div>
    </dialog>
  )
}
