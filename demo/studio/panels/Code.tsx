import type { ReactElement } from 'react'
import { copy } from '../model/sharing.ts'

/** Read-only text with a button that copies it. */
export function Code({
  label,
  text,
  rows = 3,
}: {
  label: string
  text: string
  rows?: number
}): ReactElement {
  return (
    <div className="code">
      <textarea
        aria-label={label}
        readOnly
        rows={rows}
        spellCheck={false}
        wrap={text.includes('\n') ? 'off' : 'soft'}
        value={text}
      />
      <button type="button" aria-label={`Copy ${label}`} onClick={() => copy(text, label)}>
        Copy
      </button>
    </div>
  )
}
