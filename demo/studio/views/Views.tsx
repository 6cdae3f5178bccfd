/** The view's pane: its toolbar, the canvas, and the captions and readout around that. */
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react'
import { setValue } from '../model/actions.ts'
import { formatNumber } from '../model/numbers.ts'
import { undersizedErosion } from '../model/simulations.ts'
import { update, useStudio } from '../model/state.ts'
import { setPreview } from '../model/store.ts'
import type { ViewContent } from '../model/view-content.ts'
import { PREVIEWS } from '../model/view-graph.ts'
import { VIEW_NAMES, type ViewName, worldOf } from '../model/world.ts'
import { Choice, Menu } from '../panels/Choice.tsx'
import { useKeys } from '../panels/keys.ts'
import { rangeOfPaint } from './colors.ts'
import { Histogram } from './Histogram.tsx'
import { openMap } from './map-view.ts'
import { Overlay } from './Overlay.tsx'
import { type Readout, Stage, type ViewOptions } from './stage.ts'
import { openTerrain } from './terrain-view.ts'

const VIEWS = { Map: openMap, Terrain: openTerrain(false), Globe: openTerrain(true) }

/**
 * Whether a report would change what is shown. Views report on every frame, and most reports need
 * no render.
 */
const changesReadout = (latest: Readout, before: Readout): boolean =>
  !!latest.survey ||
  (latest.text ?? before.text) !== before.text ||
  `${latest.window ?? before.window}` !== `${before.window}`

/** The caption for a previewed or draped node. Undefined when the view shows only the output. */
function captionOf(content: ViewContent, node: string): string | undefined {
  if (content.isPreview) return `Showing ${node}`
  if (content.paint?.role !== 'draped') return undefined
  const [low, high] = rangeOfPaint(content, content.paint).map((value) => formatNumber(value, 3))
  return content.paint.field.kind === 'scalar'
    ? `${node}: clear at ${low}, red at ${high}`
    : `${node}, draped`
}

/** Offers to widen an erosion that no longer covers the world. */
function UndersizedErosion(): ReactElement | null {
  const { graph, scope } = useStudio()
  const { bounds } = worldOf(graph)
  const erosion = scope === undefined ? undersizedErosion(graph, bounds) : undefined
  return erosion === undefined ? null : (
    <p>
      Part of the world lies outside {erosion}.{' '}
      <button type="button" onClick={() => setValue(erosion, 'bounds', bounds)}>
        Erode it all
      </button>
    </p>
  )
}

function Screen({
  name,
  viewOptions,
  resets,
}: {
  name: ViewName
  viewOptions: ViewOptions
  resets: number
}): ReactElement {
  const { content, documentId, selected, erosionProgress } = useStudio()
  const canvas = useRef<HTMLCanvasElement>(null)
  const [stage, setStage] = useState<Stage>()
  const [readout, setReadout] = useState<Readout>({})
  const [failure, setFailure] = useState('')

  useEffect(() => {
    const report = (latest: Readout): void =>
      setReadout((before) => (changesReadout(latest, before) ? { ...before, ...latest } : before))
    try {
      const made = new Stage(
        canvas.current as HTMLCanvasElement,
        VIEWS[name],
        report,
        ({ message }) => setFailure(message),
      )
      setStage(made)
      return () => made.dispose()
    } catch (error) {
      return setFailure((error as Error).message)
    }
  }, [name])

  useEffect(() => {
    if (!stage) return
    setFailure('')
    stage.show(content, viewOptions)
  }, [stage, content, viewOptions])

  useEffect(() => stage?.reset(), [documentId, resets])

  const message =
    failure || (content || erosionProgress !== undefined ? '' : 'The output appears here.')
  const caption = content && captionOf(content, selected[0] ?? '')
  return (
    <>
      <div className="screen">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label={`${name}. Arrow keys move; plus and minus zoom.`}
          className={content ? '' : 'blank'}
        />
        {content && readout.window && !viewOptions.isTiled && <Overlay window={readout.window} />}
        <div className="captions">
          <UndersizedErosion />
          {caption && <p>{caption}</p>}
          {erosionProgress !== undefined && (
            <p>
              Eroding <progress aria-label="Erosion" value={erosionProgress} />
            </p>
          )}
        </div>
        {message && <p className="message">{message}</p>}
      </div>
      <footer>
        <output aria-live="off">{content && readout.text}</output>
        {readout.survey && content && <Histogram survey={readout.survey} limits={content.limits} />}
      </footer>
    </>
  )
}

export function Views(): ReactElement {
  const { view: name, preview } = useStudio()
  const setName = (view: ViewName): void => update({ view })
  const [chosen, setViewOptions] = useState<ViewOptions>({
    shading: 'shaded',
    isTiled: false,
    isPlaying: false,
    isNight: false,
    isWalking: false,
  })
  const viewOptions = useMemo(
    () => ({ ...chosen, isWalking: chosen.isWalking && name === 'Terrain' }),
    [chosen, name],
  )
  const [resets, setResets] = useState(0)
  type Switch = Exclude<keyof ViewOptions, 'shading'>
  const flip = (key: Switch) => (): void =>
    setViewOptions({ ...viewOptions, [key]: !viewOptions[key] })
  const toggle = (key: Switch, label: string): ReactElement => (
    <button type="button" aria-pressed={viewOptions[key]} onClick={flip(key)}>
      {label}
    </button>
  )
  useKeys({
    ...Object.fromEntries(VIEW_NAMES.map((view, index) => [index + 1, () => setName(view)])),
    ' ': flip('isPlaying'),
    n: flip('isNight'),
    p: () => setPreview(PREVIEWS[(PREVIEWS.indexOf(preview) + 1) % PREVIEWS.length]),
  })
  return (
    <section className="views" aria-label="View">
      <div className="tools">
        <Choice label="View" choices={VIEW_NAMES} value={name} onChange={setName} />
        <Choice label="What to show (P)" choices={PREVIEWS} value={preview} onChange={setPreview} />
        <span className="gap" />
        {name === 'Map' && (
          <Menu
            label="Shading"
            choices={['grey', 'tinted', 'shaded'] as const}
            value={viewOptions.shading}
            onChange={(shading) => setViewOptions({ ...viewOptions, shading })}
          />
        )}
        {name === 'Map' ? toggle('isTiled', 'Tiling') : toggle('isNight', 'Night')}
        {name === 'Terrain' && toggle('isWalking', 'Walk')}
        <button type="button" title="Space" onClick={flip('isPlaying')}>
          {viewOptions.isPlaying ? 'Pause' : 'Play'}
        </button>
        <button type="button" onClick={() => setResets(resets + 1)}>
          Home
        </button>
      </div>
      <Screen key={name} name={name} viewOptions={viewOptions} resets={resets} />
    </section>
  )
}
