/** One input or option of a node, with the editor that its record asks for. */
import { type ReactElement, useRef } from 'react'
import * as actions from '../model/actions.ts'
import {
  type Entry,
  entriesIn,
  getOwn,
  isRows,
  type Option,
  outletsOf,
  portsOf,
} from '../model/graph.ts'
import { sourceOf } from '../model/links.ts'
import { chooseImage } from '../model/opening.ts'
import { update, useStudio } from '../model/state.ts'
import { CARD_THUMBNAIL_SIZE, useThumbnail } from '../model/thumbnails.ts'
import { worldOf } from '../model/world.ts'
import { FilePicker } from '../panels/FilePicker.tsx'
import { CurveEditor } from './CurveEditor.tsx'
import { Control } from './controls.tsx'
import { FormulaEditor } from './FormulaEditor.tsx'
import { RampEditor } from './RampEditor.tsx'

interface Props {
  readonly node: string
  readonly entry: Entry
  readonly name: string
  readonly option: Option
}

/** A menu that links or unlinks a port, which also works without a mouse. */
function SourceMenu({
  node,
  name,
  linked,
}: Pick<Props, 'node' | 'name'> & { linked: string }): ReactElement {
  const { graph, scope } = useStudio()
  const entries = entriesIn(graph, scope)
  const sources = [...entries].flatMap(([other, entry]) =>
    other === node ? [] : [other, ...outletsOf(graph, entry).map((outlet) => `${other}.${outlet}`)],
  )
  return (
    <select
      className={linked ? '' : 'unlinked'}
      aria-label={`Source of ${name}`}
      value={linked}
      onChange={({ target }) =>
        target.value
          ? actions.link(target.value, node, name)
          : actions.unlink({
              source: sourceOf(entries, linked) ?? linked,
              target: node,
              port: name,
            })
      }
    >
      <option value="">{linked ? 'unlink' : 'link'}</option>
      {sources.map((source) => (
        <option key={source} value={source}>
          {source}
        </option>
      ))}
    </select>
  )
}

function ImageMenu({ node, name, entry }: Props): ReactElement {
  const { images } = useStudio()
  const picker = useRef<HTMLInputElement>(null)
  const value = typeof entry[name] === 'string' ? entry[name] : ''
  return (
    <div className="row">
      <span>file</span>
      <select
        aria-label="File"
        value={value}
        onChange={({ target }) => actions.setValue(node, name, target.value)}
      >
        {!getOwn(images, value) && (
          <option value={value}>{value || (entry[name] ? 'in the graph' : 'none')}</option>
        )}
        {Object.keys(images).map((file) => (
          <option key={file}>{file}</option>
        ))}
      </select>
      <button type="button" onClick={() => picker.current?.click()}>
        Choose…
      </button>
      <FilePicker ref={picker} onPick={(files) => chooseImage(node, files)} />
    </div>
  )
}

/**
 * A button that switches to the map, where the setting can be dragged. Unset bounds start as the
 * world's.
 */
function MapButton({
  node,
  name,
  isUnset,
}: Pick<Props, 'node' | 'name'> & { isUnset: boolean }): ReactElement | null {
  const { view, graph } = useStudio()
  if (view === 'Map' && !isUnset) return null
  function begin(): void {
    if (isUnset) actions.setValue(node, name, worldOf(graph).bounds)
    update({ view: 'Map' })
  }
  return (
    <button type="button" title="Drag it on the map" onClick={begin}>
      Map
    </button>
  )
}

export function Setting(props: Props): ReactElement {
  const { node, entry, name, option } = props
  const { graph, images, scope } = useStudio()
  const { holds, levelOf = '' } = option.hints ?? {}
  const input = getOwn(entry, levelOf)
  const { valueRange } = useThumbnail(
    typeof input === 'string'
      ? { graph, images, scope, node: input, size: CARD_THUMBNAIL_SIZE }
      : undefined,
  )
  const value = getOwn(entry, name) ?? option.default
  const onChange = (next: unknown, gesture?: unknown): void =>
    actions.setValue(node, name, next, gesture)
  if (holds === 'pixels') return <ImageMenu {...props} />
  if (holds === 'formula') return <FormulaEditor node={node} name={name} text={`${value}`} />
  const isPort = portsOf(graph, entry.type).includes(name)
  const linked = isPort && typeof value === 'string' ? value : ''
  const isPlaced = holds === 'bounds' || holds === 'points' || holds === 'outline'
  return (
    <>
      {holds === 'curve' && isRows(value) && (
        <CurveEditor {...{ entry, valueRange, onChange }} rows={value as number[][]} />
      )}
      {holds === 'ramp' && isRows(value) && (
        <RampEditor {...{ entry, valueRange, onChange }} rows={value as [number, unknown][]} />
      )}
      <div
        className="row"
        title={`${option.description} ${option.takes ? `It takes ${option.takes}.` : ''}`}
      >
        <span>{name}</span>
        {!linked && <Control {...{ name, option, value, valueRange, onChange }} />}
        {isPort && <SourceMenu {...{ node, name, linked }} />}
        {isPlaced && <MapButton {...{ node, name }} isUnset={value === null} />}
      </div>
      {isPlaced && holds !== 'bounds' && (
        <small>Drag them on the map. A double click there adds or removes one.</small>
      )}
    </>
  )
}
