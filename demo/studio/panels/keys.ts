import { useEffect } from 'react'

export const isTyping = ({ target }: Event): boolean =>
  target instanceof Element &&
  !!target.closest('input:not([type=range], [type=checkbox]), textarea, dialog')

/**
 * Binds keyboard shortcuts. A binding's name is the key in lower case, with `mod+` before it for
 * Ctrl or Command, or `mod+shift+`.
 */
export function useKeys(bindings: Readonly<Record<string, () => unknown>>): void {
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const hasMod = event.ctrlKey || event.metaKey
      const name = `${hasMod ? `mod+${event.shiftKey ? 'shift+' : ''}` : ''}${event.key.toLowerCase()}`
      const isUsedByControl =
        !hasMod &&
        !!(event.target as Element).closest?.(
          name === ' ' ? 'button, a, input, select, summary, .react-flow__node' : 'select',
        )
      if (
        !Object.hasOwn(bindings, name) ||
        event.defaultPrevented ||
        event.altKey ||
        isTyping(event) ||
        isUsedByControl
      )
        return
      event.preventDefault()
      bindings[name]()
    }
    addEventListener('keydown', onKey)
    return () => removeEventListener('keydown', onKey)
  })
}
