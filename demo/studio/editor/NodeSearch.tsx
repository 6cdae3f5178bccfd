/** The dialog that searches for a type of node to add. */
import { Fragment, type KeyboardEvent, type ReactElement, useState } from 'react'
import { search } from '../model/search.ts'
import { useStudio } from '../model/state.ts'
import { Dialog } from '../panels/Dialog.tsx'

export function NodeSearch({
  onPick,
  onClose,
}: {
  onPick(type: string): void
  onClose(): void
}): ReactElement {
  const { graph, scope } = useStudio()
  const [query, setQuery] = useState('')
  const [highlighted, setHighlighted] = useState(0)
  const found = search(graph, scope, query)

  function pick(type: string): void {
    onClose()
    onPick(type)
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (step) setHighlighted((highlighted + step + found.length) % found.length || 0)
    else if (event.key === 'Enter' && found[highlighted]) pick(found[highlighted].name)
    else return
    event.preventDefault()
  }

  return (
    <Dialog label="Add a node" className="node-search" onClose={onClose}>
      <input
        aria-label="Search the nodes"
        placeholder="Search: mountain, mask, levels, import…"
        value={query}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setQuery(target.value)
          setHighlighted(0)
        }}
      />
      <div className="list" key={query}>
        {found.map(({ name, description, family }, index) => (
          <Fragment key={`${family} ${name}`}>
            {!query.trim() && family !== found[index - 1]?.family && <h3>{family}</h3>}
            <button
              type="button"
              title={description}
              aria-current={index === highlighted}
              onClick={() => pick(name)}
              ref={(button) =>
                void (
                  index === highlighted &&
                  index > 0 &&
                  button?.scrollIntoView({ block: 'nearest' })
                )
              }
            >
              <b>{name}</b> <small>{description}</small>
            </button>
          </Fragment>
        ))}
        {found.length === 0 && <p>No node matches that.</p>}
      </div>
    </Dialog>
  )
}
