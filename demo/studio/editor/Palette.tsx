import { type KeyboardEvent, type ReactElement, useState } from 'react'
import { BUILT_IN, infoOf } from '../model/graph.ts'
import { useStudio } from '../model/store.ts'
import { Dialog } from '../panels/Dialog.tsx'

const FIRST = [
  'simplex',
  'perlin',
  'cellular',
  'fbm',
  'ridged',
  'warp',
  'select',
  'add',
  'multiply',
  'colorRamp',
]

export function Palette({
  onPick,
  onClose,
}: {
  onPick(type: string): void
  onClose(): void
}): ReactElement {
  const { graph, scope } = useStudio()
  const [query, setQuery] = useState('')
  const [place, setPlace] = useState(0)
  const wanted = query.trim().toLowerCase()
  const found = [...new Set([...FIRST, ...Object.keys(graph.types ?? {}), ...BUILT_IN.keys()])]
    .filter((name) => scope === undefined || (name !== scope && name !== 'param'))
    .map((name) => {
      const { description } = infoOf(graph, name)
      const lower = name.toLowerCase()
      return {
        name,
        description,
        rank: [
          lower === wanted,
          lower.startsWith(wanted),
          lower.includes(wanted),
          description.toLowerCase().includes(wanted),
        ].indexOf(true),
      }
    })
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)

  function pick(type: string): void {
    onClose()
    onPick(type)
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (step) setPlace((place + step + found.length) % found.length || 0)
    else if (event.key === 'Enter' && found[place]) pick(found[place].name)
    else return
    event.preventDefault()
  }

  return (
    <Dialog label="Add a node" className="palette" onClose={onClose}>
      <input
        aria-label="Search the nodes"
        placeholder="Search the nodes"
        value={query}
        onKeyDown={onKeyDown}
        onChange={({ target }) => {
          setQuery(target.value)
          setPlace(0)
        }}
      />
      <div className="list">
        {found.map(({ name, description }, index) => (
          <button
            type="button"
            key={name}
            aria-current={index === place}
            onClick={() => pick(name)}
            ref={(button) => void (index === place && button?.scrollIntoView({ block: 'nearest' }))}
          >
            <b>{name}</b> <small>{description}</small>
          </button>
        ))}
        {found.length === 0 && <p>No node matches that.</p>}
      </div>
    </Dialog>
  )
}
