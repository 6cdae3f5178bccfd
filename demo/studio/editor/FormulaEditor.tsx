import { type ReactElement, useRef, useState } from 'react'
import { setValue } from '../model/actions.ts'
import { set } from '../model/edits.ts'
import { current } from '../model/state.ts'

/**
 * A formula's text box. Valid text is applied as it is typed. Invalid text stays in the box, with
 * its error underneath.
 */
export function FormulaEditor({
  node,
  name,
  text,
}: {
  node: string
  name: string
  text: string
}): ReactElement {
  const [faulty, setFaulty] = useState<{ over: string; text: string; fault: string }>()
  const typing = useRef({})
  const draft = faulty?.over === text ? faulty : undefined

  function apply(typed: string): void {
    const { graph, scope } = current()
    try {
      set(graph, scope, node, name, typed)
      setFaulty(undefined)
      setValue(node, name, typed, typing.current)
    } catch (error) {
      const fault = (error as Error).message.replace(/^.*?formula[^:]*: /, '')
      setFaulty({ over: text, text: typed, fault: fault[0].toUpperCase() + fault.slice(1) })
    }
  }
  const [message, ...pointer] = draft?.fault.split('\n') ?? []
  return (
    <div className="formula">
      <textarea
        aria-label="Formula"
        aria-invalid={!!draft}
        spellCheck={false}
        rows={3}
        value={draft?.text ?? text}
        onFocus={() => {
          typing.current = {}
        }}
        onChange={({ target }) => apply(target.value)}
      />
      <div role="status" className="selectable">
        {pointer.length > 0 && <pre>{pointer.join('\n')}</pre>}
        {message ?? <small>Name any node or param, x, y or time. The functions are GLSL's.</small>}
      </div>
    </div>
  )
}
