import { Handle, type Node, type NodeProps, Position, useUpdateNodeInternals } from '@xyflow/react'
import { type ReactElement, useEffect } from 'react'
import { entriesIn, infoOf, outputsIn, portsOf, sourceOf } from '../model/graph.ts'
import { keyOf, useStudio } from '../model/store.ts'
import { useThumbnail } from '../model/thumbnails.ts'
import { Picture } from './Picture.tsx'

export type CardNode = Node<{ name: string }>

/** Names may hold anything, and ids go into selectors. */
export const idOf = (name: string): string =>
  [...name]
    .map((letter) => (/[a-z\d]/i.test(letter) ? letter : `_${letter.codePointAt(0)}_`))
    .join('')
export const nameOf = (id: string): string =>
  id.replace(/_(\d+)_/g, (_, code) => String.fromCodePoint(Number(code)))

export function Card({ id, data: { name } }: NodeProps<CardNode>): ReactElement {
  const { graph, scope, problem } = useStudio()
  const thumbnail = useThumbnail({ graph, scope, node: name, size: 56 })
  const entries = entriesIn(graph, scope)
  const entry = entries.get(name) ?? { type: '' }
  const { inputs } = infoOf(graph, entry.type)
  // An option shows as a port only once the inspector has linked it.
  const ports = portsOf(graph, entry.type).filter(
    (port, place) => place < inputs.length || typeof entry[port] === 'string',
  )
  const measure = useUpdateNodeInternals()
  const shape = ports.join()
  useEffect(() => void (shape && measure(id)), [id, shape, measure])
  const fault =
    problem?.place && keyOf(...problem.place) === keyOf(scope, name)
      ? problem.message
      : thumbnail.problem
  const isOutput = outputsIn(graph, scope).some(
    (reference) => sourceOf(entries, reference) === name,
  )
  return (
    <div className={`card ${fault ? 'faulty' : ''} ${isOutput ? 'output' : ''}`} title={fault}>
      <header>
        <b>{name}</b>
        {isOutput ? (
          <em>output</em>
        ) : (
          name.replace(/\d+$/, '') !== entry.type && <small>{entry.type}</small>
        )}
      </header>
      <ul>
        {ports.map((port, place) => (
          <li key={port}>
            <Handle
              type="target"
              id={idOf(port)}
              position={Position.Left}
              className={inputs[place]?.kind ?? 'scalar'}
            />
            {port} {typeof entry[port] === 'number' && <small>{entry[port]}</small>}
          </li>
        ))}
      </ul>
      <Picture thumbnail={thumbnail} />
      <Handle type="source" position={Position.Right} className={thumbnail.kind} />
    </div>
  )
}
