import type { GraphJSON } from 'noiseloom'
import { type ReactElement, useState } from 'react'
import { TypedNumber } from '../editor/controls.tsx'
import type { Baked } from '../model/bake.worker.ts'
import { bake } from '../model/bake-client.ts'
import {
  type Choices,
  commandOf,
  ENGINES,
  FORMATS,
  hasFormat,
  hasLevels,
  NORMALS,
  optionsOf,
  PURPOSES,
  type Purpose,
  SURFACES,
} from '../model/bake-options.ts'
import { download } from '../model/graph-files.ts'
import { short } from '../model/numbers.ts'
import { current, report, update } from '../model/state.ts'
import { typeScriptOf } from '../model/to-typescript.ts'
import { Menu, Tick } from './Choice.tsx'
import { Code } from './Code.tsx'
import { Row } from './Row.tsx'

const MOST_LISTED = 12

function Form({
  graph,
  choices,
  onChange,
}: {
  graph: GraphJSON
  choices: Choices
  onChange(choices: Choices): void
}): ReactElement {
  const { purpose, size, format, surface, normals, tileSize, isFitted, hasAllOutputs } = choices
  const choose = (changes: Partial<Choices>): void => onChange({ ...choices, ...changes })
  return (
    <>
      <Row label="For">
        <Menu
          label="For"
          choices={Object.keys(PURPOSES) as Purpose[]}
          value={purpose}
          onChange={(next) =>
            choose({ purpose: next, size: `${PURPOSES[next].usual}`, tileSize: undefined })
          }
        />
        {purpose === 'Planet' && (
          <Menu
            label="Surface"
            choices={SURFACES}
            value={surface}
            onChange={(next) => choose({ surface: next })}
          />
        )}
        {purpose === 'Normal map' && (
          <Menu
            label="Green"
            choices={NORMALS}
            value={normals}
            onChange={(next) => choose({ normals: next })}
          />
        )}
      </Row>
      {hasFormat(choices) && (
        <Row label="Format">
          <Menu
            label="Format"
            choices={FORMATS}
            value={format}
            onChange={(next) => choose({ format: next })}
          />
        </Row>
      )}
      <Row label="Size" title="Any number of samples across, or two, as in 2048x1024.">
        <input
          aria-label="Size"
          value={size}
          onChange={({ target }) => choose({ size: target.value })}
        />
        <Menu
          label="Usual sizes"
          choices={['usual', ...PURPOSES[purpose].sizes]}
          value="usual"
          onChange={(next) => choose({ size: `${next}` })}
        />
      </Row>
      {ENGINES[purpose] && (
        <Row label="Tile size" title="Cuts the world into terrains of this size.">
          <TypedNumber
            label="Tile size"
            value={tileSize}
            onDone={(next) => choose({ tileSize: next })}
          />
        </Row>
      )}
      {hasLevels(choices) && (
        <Tick value={isFitted} onChange={(next) => choose({ isFitted: next })}>
          Fit black and white to this bake
        </Tick>
      )}
      {hasFormat(choices) && graph.outputs && (
        <Tick value={hasAllOutputs} onChange={(next) => choose({ hasAllOutputs: next })}>
          A file for each of the {Object.keys(graph.outputs).length} outputs
        </Tick>
      )}
    </>
  )
}

function Result({ baked }: { baked: Baked }): ReactElement {
  const { name, names, width, height, min, max, range, dialog, notes } = baked
  const more = names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : ''
  const facts = [
    ['Samples', `${width} × ${height}`],
    ['Values', `${short(min, 6)} to ${short(max, 6)}`],
    ...(range ? [['Black and white', range.map((end) => short(end, 7)).join(' and ')]] : []),
  ]
  const table = (label: string, rows: (string | number)[][]): ReactElement => (
    <table aria-label={label}>
      <tbody>
        {rows.map(([key, value]) => (
          <tr key={key}>
            <th scope="row">{key}</th>
            <td>{value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
  return (
    <div className="part selectable">
      <b>{name}</b>
      {names.length > 1 && <p>{names.slice(0, MOST_LISTED).join(', ') + more}</p>}
      {table('What was baked', facts)}
      {dialog && <b>Type these into the importer</b>}
      {dialog && table('What to type in', Object.entries(dialog))}
      {notes.map((note) => (
        <p key={note} className="note">
          {note}
        </p>
      ))}
    </div>
  )
}

function Elsewhere({ graph, choices }: { graph: GraphJSON; choices: Choices }): ReactElement {
  try {
    const options = optionsOf(choices, graph)
    return (
      <div className="part grow">
        <p>
          The same from the command, once you have saved the graph
          {options.for ? '' : ', or from a program'}:
        </p>
        <Code label="the command" text={commandOf(options, graph)} />
        {!options.for && <Code label="the TypeScript" text={typeScriptOf(graph, options)} />}
      </div>
    )
  } catch (error) {
    return <p className="note">{(error as Error).message}</p>
  }
}

export function BakePanel({
  graph,
  isShown,
}: {
  graph: GraphJSON
  isShown: boolean
}): ReactElement | null {
  const [choices, setChoices] = useState<Choices>({
    purpose: 'Heightmap',
    size: `${PURPOSES.Heightmap.usual}`,
    format: 'png',
    surface: 'sphere',
    normals: 'opengl',
    isFitted: false,
    hasAllOutputs: true,
  })
  const [stop, setStop] = useState<AbortController>()
  const [done, setDone] = useState(0)
  const [last, setLast] = useState<{ baked: Baked; opened: number }>()

  async function start(): Promise<void> {
    const [controller, { images, opened }] = [new AbortController(), current()]
    setStop(controller)
    setDone(0)
    setLast(undefined)
    try {
      const baked = await bake(
        { graph, images, options: optionsOf(choices, graph) },
        controller.signal,
        setDone,
      )
      download(baked.name, baked.content)
      setLast({ baked, opened })
      update({
        notice: `Baked ${baked.name}.`,
        ...(!current().problem?.isStanding && { problem: undefined }),
      })
    } catch (error) {
      if (controller.signal.aborted) update({ notice: 'The bake was cancelled.' })
      else report(error)
    }
    setStop(undefined)
  }

  // It stays mounted, so that a bake goes on behind the other tabs.
  if (!isShown) return null
  return (
    <>
      <Form graph={graph} choices={choices} onChange={setChoices} />
      <div className="row">
        <button
          type="button"
          className={stop ? '' : 'primary'}
          onClick={stop ? () => stop.abort() : start}
        >
          {stop ? 'Cancel' : 'Bake and download'}
        </button>
        {stop && <progress aria-label="Progress" value={done} />}
      </div>
      {last?.opened === current().opened && <Result baked={last.baked} />}
      <Elsewhere graph={graph} choices={choices} />
    </>
  )
}
