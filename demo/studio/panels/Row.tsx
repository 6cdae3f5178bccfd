import type { ReactElement, ReactNode } from 'react'

export const Row = ({
  label,
  title,
  children,
}: {
  label: string
  title?: string
  children: ReactNode
}): ReactElement => (
  <div className="row" title={title}>
    <span>{label}</span>
    {children}
  </div>
)
