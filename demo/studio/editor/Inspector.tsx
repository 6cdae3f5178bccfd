import type { ReactElement } from 'react'
import * as actions from '../model/actions.ts'
import {
  type Entry,
  entriesIn,
  infoOf,
  type Option,
  outputsIn,
  own,
  portsOf,
} from '../model/graph.ts'
import { useStudio } from '../model/store.ts'
import { Control, Typed } from './controls.tsx'
import { openGroup } from './Editor.tsx'

const KEYS = [
  ['A', 'add a node'],
  ['G', 'a new seed'],
  ['L', 'tidy the layout'],
  ['Space', 'play or pause'],
  ['1 2 3', 'map, terrain, globe'],
  ['N', 'day or night'],
  ['Shift drag', 'select several'],
  ['Ctrl G', 'group them'],
  ['Ctrl C V', 'copy, paste'],
  ['Ctrl Z Y', 'undo, redo'],
]

/** The menu makes links without a mouse. */
function Row({
  node,
  entry,
  name,
  option,
}: {
  node: string
  entry: Entry
  name: string
  option: Option
}): ReactElement {
  const { graph, scope } = useStudio()
  const value = own(entry, name) ?? option.default
  const isPort = portsOf(graph, entry.type).includes(name)
  const linked = isPort && typeof value === 'string' ? value : ''
  const sources = [...entriesIn(graph, scope)].flatMap(([other, { type }]) => {
    const outputs = Object.keys(own(graph.types, type)?.outputs ?? {})
    return other === node
      ? []
      : [other, ...(outputs.length > 1 ? outputs.map((output) => `${other}.${output}`) : [])]
  })
  return (
    <div
      className="row"
      title={`${option.description} ${option.takes ? `It takes ${option.takes}.` : ''}`}
    >
      <span>{name}</span>
      {!linked && (
        <Control
          name={name}
          option={option}
          value={value}
          onChange={(next, gesture) => actions.setValue(node, name, next, gesture)}
        />
      )}
      {isPort && (
        <select
          className={linked ? '' : 'unlinked'}
          aria-label={`Source of ${name}`}
          value={linked}
          onChange={({ target }) =>
            target.value ? actions.link(target.value, node, name) : actions.unlink(node, name)
          }
        >
          <option value="">{linked ? 'unlink' : 'link'}</option>
          {sources.map((source) => (
            <option key={source} value={source}>
              {source}
            </option>
          ))}
        </select>
      )}
    </div>
  )
}

function Overview(): ReactElement {
  const { graph } = useStudio()
  return (
    <>
      {Object.entries(graph.params ?? {}).map(([name, { value, min, max }]) => (
        <div className="row" key={name}>
          <span>{name}</span>
          <Control
            name={name}
            option={{ default: 0, min, max, description: '' }}
            value={value}
            onChange={(next, gesture) => actions.setValue(name, 'value', next, gesture)}
          />
        </div>
      ))}
      <p>Select a node to change it. Drag from its right-hand dot to link it.</p>
      <dl className="keys">
        {KEYS.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>{keys}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </>
  )
}

export function Inspector(): ReactElement {
  const { graph, scope, selected } = useStudio()
  const [node] = selected
  const entry = entriesIn(graph, scope).get(node)
  if (selected.length !== 1 || !entry) return <Overview />
  const { description, inputs, options } = infoOf(graph, entry.type)
  const rows: [string, Option][] = [
    ...inputs.map((input): [string, Option] => [
      input.name,
      { default: null, description: input.description },
    ]),
    ...Object.entries(options),
  ]
  const isInput = scope !== undefined && entry.type === 'input'
  return (
    <div key={node}>
      <div className="row heading">
        {isInput ? (
          <b>{node}</b>
        ) : (
          <Typed label="Name" text={node} onDone={(wanted) => actions.rename(node, wanted)} />
        )}
        {own(graph.types, entry.type) && (
          <button type="button" onClick={() => openGroup(node)}>
            Open group
          </button>
        )}
        <button
          type="button"
          disabled={outputsIn(graph, scope)[0] === node}
          onClick={() => actions.makeOutput(node)}
        >
          Make output
        </button>
        <button type="button" disabled={isInput} onClick={actions.removeSelected}>
          Delete
        </button>
      </div>
      <p>
        <b>{entry.type}</b> {description}
      </p>
      {rows.map(([name, option]) => (
        <Row key={name} node={node} entry={entry} name={name} option={option} />
      ))}
    </div>
  )
}
