/** One node on the board: its name, its ports and its thumbnail. */
import { Handle, type Node, type NodeProps, Position, useUpdateNodeInternals } from '@xyflow/react'
import { type ReactElement, useEffect, useRef } from 'react'
import {
  entriesIn,
  getOwn,
  infoOf,
  isParamType,
  outletsOf,
  outputsIn,
  portsOf,
} from '../model/graph.ts'
import { FORMULA_PORT, isFormula, sourceOf } from '../model/links.ts'
import { formatNumber } from '../model/numbers.ts'
import { keyOf, useStudio } from '../model/state.ts'
import { CARD_THUMBNAIL_SIZE, useThumbnail } from '../model/thumbnails.ts'
import { Picture } from './Picture.tsx'

export type CardNode = Node<{ name: string }>

/** Escapes a name for React Flow, which puts ids into CSS selectors. `nameOf` reverses it. */
export const idOf = (name: string): string =>
  [...name]
    .map((letter) => (/[a-z\d]/i.test(letter) ? letter : `_${letter.codePointAt(0)}_`))
    .join('')
export const nameOf = (id: string): string =>
  id.replace(/_(\d+)_/g, (_, code) => String.fromCodePoint(Number(code)))

export function Card({ id, data: { name } }: NodeProps<CardNode>): ReactElement {
  const { graph, images, scope, problem } = useStudio()
  const entries = entriesIn(graph, scope)
  const entry = entries.get(name) ?? { type: '' }
  const isParam = scope === undefined && isParamType(entry.type)
  const thumbnail = useThumbnail(
    isParam ? undefined : { graph, images, scope, node: name, size: CARD_THUMBNAIL_SIZE },
  )
  const { inputs } = infoOf(graph, entry.type)
  // An option shows as a port only once the inspector has linked it.
  const ports = isFormula(graph, entry)
    ? [FORMULA_PORT]
    : portsOf(graph, entry.type).filter(
        (port, index) => index < inputs.length || typeof entry[port] === 'string',
      )
  const outlets = outletsOf(graph, entry)
  const measure = useUpdateNodeInternals()
  const shape = [...ports, ...outlets].join()
  // Measures again only when the ports change. Doing so on mount would make the board fit itself to
  // whichever cards were measured first.
  const measured = useRef(shape)
  useEffect(() => {
    if (measured.current !== shape) measure(id)
    measured.current = shape
  }, [id, shape, measure])
  const fault =
    problem?.address && keyOf(...problem.address) === keyOf(scope, name)
      ? problem.message
      : thumbnail.problem
  const isOwn = (reference: string): boolean => sourceOf(entries, reference) === name
  const [main, ...others] = outputsIn(graph, scope)
  const files = Object.entries(scope === undefined ? (graph.outputs ?? {}) : {}).filter(
    ([, source]) => isOwn(source),
  )
  const badge = isOwn(main)
    ? 'output'
    : files.length === 1 && files[0][0] !== name
      ? files[0][0]
      : others.some(isOwn) && (scope === undefined ? 'baked' : 'output')
  const kinds = [
    fault && 'faulty',
    isOwn(main) && 'output',
    isParam && 'param',
    getOwn(graph.types, entry.type) && 'group',
  ]
  return (
    <div className={['card', ...kinds.filter(Boolean)].join(' ')} title={fault}>
      <header>
        <b>{name}</b>
        {isParam && <small>{formatNumber(Number(entry.value), 6)}</small>}
        {!isParam &&
          (badge ? (
            <em>{badge}</em>
          ) : (
            name.replace(/\d+$/, '') !== entry.type && <small>{entry.type}</small>
          ))}
      </header>
      {!isParam && (
        <>
          <ul>
            {ports.map((port, index) => (
              <li key={port}>
                <Handle
                  type="target"
                  id={idOf(port)}
                  position={Position.Left}
                  className={inputs[index]?.kind ?? 'scalar'}
                />
                <span>
                  {isFormula(graph, entry) ? `${entry.text ?? 0}` : port}{' '}
                  {typeof entry[port] === 'number' && <small>{entry[port]}</small>}
                </span>
              </li>
            ))}
          </ul>
          <Picture thumbnail={thumbnail} />
        </>
      )}
      {outlets.length === 0 ? (
        <Handle
          type="source"
          position={Position.Right}
          className={isParam ? 'scalar' : thumbnail.kind}
        />
      ) : (
        <ul className="outlets">
          {outlets.map((outlet) => (
            <li key={outlet}>
              <span>{outlet}</span>
              <Handle type="source" id={idOf(outlet)} position={Position.Right} />
            </li>
          ))}
        </ul>
      )}
    </div>
  )
}
