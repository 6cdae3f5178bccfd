/** A browser that is on this machine. */
export interface Installation {
  readonly path: string
  /** The cut-down build that has no window at all. */
  readonly isShell?: boolean
  /** Variables that it needs in its environment. */
  readonly env?: Readonly<Record<string, string>>
}
