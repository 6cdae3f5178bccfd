import { useEffect } from 'react'

export const isTyping = ({ target }: Event): boolean =>
  target instanceof Element &&
  !!target.closest('input:not([type=range], [type=checkbox]), textarea, dialog')

/** By a key's name in lower case, after `mod+` for Ctrl or Command and then `shift+`. */
export function useKeys(bindings: Readonly<Record<string, () => unknown>>): void {
  useEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const hasMod = event.ctrlKey || event.metaKey
      const name = `${hasMod ? `mod+${event.shiftKey ? 'shift+' : ''}` : ''}${event.key.toLowerCase()}`
      const isTheirs =
        !hasMod &&
        !!(event.target as Element).closest?.(
          name === ' ' ? 'button, a, input, select, summary, .react-flow__node' : 'select',
        )
      if (
        !Object.hasOwn(bindings, name) ||
        event.defaultPrevented ||
        event.altKey ||
        isTyping(event) ||
        isTheirs
      )
        return
      event.preventDefault()
      bindings[name]()
    }
    addEventListener('keydown', onKey)
    return () => removeEventListener('keydown', onKey)
  })
}
