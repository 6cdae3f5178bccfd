/**
 * The Bake tab: its choices, the bake's progress and result, and the command that does the same.
 */
import type { GraphJSON } from 'noiseloom'
import { type ReactElement, useState } from 'react'
import { NumberBox } from '../editor/controls.tsx'
import type { BakeResult } from '../model/bake.worker.ts'
import { bake } from '../model/bake-client.ts'
import {
  type BakeChoices,
  commandOf,
  FORMATS,
  GAME_ENGINES,
  hasFormat,
  hasLevels,
  NORMALS,
  optionsOf,
  PURPOSES,
  type Purpose,
  SURFACES,
} from '../model/bake-options.ts'
import { download } from '../model/graph-files.ts'
import { formatNumber } from '../model/numbers.ts'
import { current, showError, update } from '../model/state.ts'
import { typeScriptOf } from '../model/to-typescript.ts'
import { Checkbox, Menu } from './Choice.tsx'
import { Code } from './Code.tsx'
import { Row } from './Row.tsx'

const MAX_LISTED_FILES = 12

function Form({
  graph,
  choices,
  onChange,
}: {
  graph: GraphJSON
  choices: BakeChoices
  onChange(choices: BakeChoices): void
}): ReactElement {
  const { purpose, size, format, surface, normals, tileSize, isFitted, hasAllOutputs } = choices
  const choose = (changes: Partial<BakeChoices>): void => onChange({ ...choices, ...changes })
  return (
    <>
      <Row label="For">
        <Menu
          label="For"
          choices={Object.keys(PURPOSES) as Purpose[]}
          value={purpose}
          onChange={(next) =>
            choose({ purpose: next, size: `${PURPOSES[next].defaultSize}`, tileSize: undefined })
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
      {GAME_ENGINES[purpose] && (
        <Row label="Tile size" title="Cuts the world into terrains of this size.">
          <NumberBox
            label="Tile size"
            value={tileSize}
            onDone={(next) => choose({ tileSize: next })}
          />
        </Row>
      )}
      {hasLevels(choices) && (
        <Checkbox value={isFitted} onChange={(next) => choose({ isFitted: next })}>
          Fit black and white to this bake
        </Checkbox>
      )}
      {hasFormat(choices) && graph.outputs && (
        <Checkbox value={hasAllOutputs} onChange={(next) => choose({ hasAllOutputs: next })}>
          A file for each of the {Object.keys(graph.outputs).length} outputs
        </Checkbox>
      )}
    </>
  )
}

function Result({ baked }: { baked: BakeResult }): ReactElement {
  const { name, names, width, height, min, max, range, dialog, notes } = baked
  const more =
    names.length > MAX_LISTED_FILES ? `, and ${names.length - MAX_LISTED_FILES} more` : ''
  const facts = [
    ['Samples', `${width} × ${height}`],
    ['Values', `${formatNumber(min, 6)} to ${formatNumber(max, 6)}`],
    ...(range ? [['Black and white', range.map((end) => formatNumber(end, 7)).join(' and ')]] : []),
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
      {names.length > 1 && <p>{names.slice(0, MAX_LISTED_FILES).join(', ') + more}</p>}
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

function EquivalentCode({
  graph,
  choices,
}: {
  graph: GraphJSON
  choices: BakeChoices
}): ReactElement {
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
  const [choices, setChoices] = useState<BakeChoices>({
    purpose: 'Heightmap',
    size: `${PURPOSES.Heightmap.defaultSize}`,
    format: 'png',
    surface: 'sphere',
    normals: 'opengl',
    isFitted: false,
    hasAllOutputs: true,
  })
  const [stop, setStop] = useState<AbortController>()
  const [done, setDone] = useState(0)
  const [last, setLast] = useState<{ baked: BakeResult; documentId: number }>()

  async function start(): Promise<void> {
    const controller = new AbortController()
    const { images, documentId } = current()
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
      setLast({ baked, documentId })
      update({
        notice: `Baked ${baked.name}.`,
        ...(!current().problem?.isInDocument && { problem: undefined }),
      })
    } catch (error) {
      if (controller.signal.aborted) update({ notice: 'The bake was cancelled.' })
      else showError(error)
    }
    setStop(undefined)
  }

  // The panel stays mounted while hidden, so that a bake carries on behind the other tabs.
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
      {last?.documentId === current().documentId && <Result baked={last.baked} />}
      <EquivalentCode graph={graph} choices={choices} />
    </>
  )
}
