import type { ReactElement } from 'react'
import { copy } from '../model/actions.ts'

export function Code({ label, text }: { label: string; text: string }): ReactElement {
  return (
    <div className="code">
      <textarea
        aria-label={label}
        readOnly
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
