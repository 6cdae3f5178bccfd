/** A browser that is on this machine. */
export interface Installation {
  readonly path: string
  /** Whether this is the headless shell, a cut-down build that has no window at all. */
  readonly isShell?: boolean
  /** Variables that it needs in its environment. */
  readonly env?: Readonly<Record<string, string>>
}
