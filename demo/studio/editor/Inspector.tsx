/** The Node tab: the selected node's settings, or with no selection the params and the keys. */
import type { ReactElement } from 'react'
import * as actions from '../model/actions.ts'
import {
  type Entry,
  entriesIn,
  getOwn,
  infoOf,
  isParamType,
  nodesIn,
  type Option,
  outletsOf,
  outputsIn,
} from '../model/graph.ts'
import { useStudio } from '../model/state.ts'
import { Control, TextBox } from './controls.tsx'
import { openGroup } from './Editor.tsx'
import { Setting } from './Setting.tsx'

const KEYS = [
  ['A', 'add a node after the selected one'],
  ['P', 'preview the selected node, or drape it'],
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

function ParamRow({ name }: { name: string }): ReactElement {
  const { value, min, max } = getOwn(useStudio().graph.params, name) ?? {}
  return (
    <div className="row wide" title={name}>
      <span>{name}</span>
      <Control
        name={name}
        option={{ default: 0, min, max, description: '' }}
        value={value}
        onChange={(next, gesture) => actions.setValue(name, 'value', next, gesture)}
      />
    </div>
  )
}

function Overview(): ReactElement {
  const { graph } = useStudio()
  return (
    <>
      {Object.keys(graph.params ?? {}).map((name) => (
        <ParamRow key={name} name={name} />
      ))}
      <p>
        Select a node to change it. Drag from its right-hand dot to link it. Drop a heightmap
        anywhere to start from that.
      </p>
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

/** The checkbox and the name that make a node a named output, which gets its own file in a bake. */
function OutputName({ reference, label }: { reference: string; label: string }): ReactElement {
  const { graph } = useStudio()
  const [name] =
    Object.entries(graph.outputs ?? {}).find(([, source]) => source === reference) ?? []
  const defaultName = reference === graph.output ? 'height' : label.replace(/[^\w-]/g, '_')
  return (
    <div
      className="row"
      title="A bake gives each of these a file of its own. The one called color is laid on the land."
    >
      <label>
        <input
          type="checkbox"
          checked={name !== undefined}
          onChange={({ target }) =>
            actions.nameOutput(reference, target.checked ? defaultName : undefined)
          }
        />
        Bake {label} {name !== undefined && 'as'}
      </label>
      {name !== undefined && (
        <TextBox
          label="Name of the output"
          text={name}
          onDone={(wanted) => actions.nameOutput(reference, wanted || undefined)}
        />
      )}
    </div>
  )
}

function Settings({ node, entry }: { node: string; entry: Entry }): ReactElement {
  const { graph, scope } = useStudio()
  const { inputs, options } = infoOf(graph, entry.type)
  const rows: [string, Option][] = [
    ...inputs.map(({ name, description }): [string, Option] => [
      name,
      { default: null, description },
    ]),
    ...Object.entries(options),
  ]
  const isGroup = !!getOwn(graph.types, entry.type)
  const rowsWhere = (isRare: boolean): ReactElement[] =>
    rows
      .filter(([, { hints }]) => !!hints?.isRare === isRare)
      .map(([name, option]) =>
        // A group's input that is fed by a param of the same name shows that param's slider.
        isGroup && scope === undefined && entry[name] === name && getOwn(graph.params, name) ? (
          <ParamRow key={name} name={name} />
        ) : (
          <Setting key={name} {...{ node, entry, name, option }} />
        ),
      )
  const rare = rowsWhere(true)
  return (
    <>
      {rowsWhere(false)}
      {rare.length > 0 && (
        <details>
          <summary>More</summary>
          {rare}
        </details>
      )}
    </>
  )
}

export function Inspector(): ReactElement {
  const { graph, scope, selected } = useStudio()
  const [node] = selected
  const entry = entriesIn(graph, scope).get(node)
  if (selected.length !== 1 || !entry) return <Overview />
  const isInput = scope !== undefined && !getOwn(nodesIn(graph, scope), node)
  const outlets = outletsOf(graph, entry)
  return (
    <div key={node}>
      <div className="row heading">
        {isInput ? (
          <b>{node}</b>
        ) : (
          <TextBox label="Name" text={node} onDone={(wanted) => actions.rename(node, wanted)} />
        )}
        {getOwn(graph.types, entry.type) && (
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
        <b>{entry.type}</b> {infoOf(graph, entry.type).description}
      </p>
      <Settings node={node} entry={entry} />
      {scope === undefined && !isParamType(entry.type) && (
        <div className="part">
          {outlets.length > 0 ? (
            outlets.map((outlet) => (
              <OutputName key={outlet} reference={`${node}.${outlet}`} label={outlet} />
            ))
          ) : (
            <OutputName reference={node} label={node} />
          )}
        </div>
      )}
    </div>
  )
}
