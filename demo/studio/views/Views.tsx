import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react'
import { setValue } from '../model/actions.ts'
import { short } from '../model/numbers.ts'
import { outgrownErosion } from '../model/simulations.ts'
import { update, useStudio } from '../model/state.ts'
import { setPreview } from '../model/store.ts'
import type { Live } from '../model/view-content.ts'
import { PREVIEWS } from '../model/view-graph.ts'
import { VIEW_NAMES, type ViewName, worldOf } from '../model/world.ts'
import { Choice, Menu } from '../panels/Choice.tsx'
import { useKeys } from '../panels/keys.ts'
import { rangeOfPaint } from './colors.ts'
import { Histogram } from './Histogram.tsx'
import { openMap } from './map-view.ts'
import { Overlay } from './Overlay.tsx'
import { type Look, type Readout, Stage } from './stage.ts'
import { openTerrain } from './terrain-view.ts'

const VIEWS = { Map: openMap, Terrain: openTerrain(false), Globe: openTerrain(true) }

const isNews = (news: Readout, before: Readout): boolean =>
  !!news.survey ||
  (news.text ?? before.text) !== before.text ||
  `${news.window ?? before.window}` !== `${before.window}`

/** Says so when the picture is not simply the output. */
function captionOf(live: Live, node: string): string | undefined {
  if (live.isPreview) return `Showing ${node}`
  if (live.paint?.role !== 'draped') return undefined
  const [low, high] = rangeOfPaint(live, live.paint).map((value) => short(value, 3))
  return live.paint.field.kind === 'scalar'
    ? `${node}: clear at ${low}, red at ${high}`
    : `${node}, draped`
}

function Outgrown(): ReactElement | null {
  const { graph, scope } = useStudio()
  const { bounds } = worldOf(graph)
  const erosion = scope === undefined ? outgrownErosion(graph, bounds) : undefined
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
  look,
  resets,
}: {
  name: ViewName
  look: Look
  resets: number
}): ReactElement {
  const { live, opened, selected, eroded } = useStudio()
  const canvas = useRef<HTMLCanvasElement>(null)
  const [stage, setStage] = useState<Stage>()
  const [readout, setReadout] = useState<Readout>({})
  const [failure, setFailure] = useState('')

  useEffect(() => {
    const report = (news: Readout): void =>
      setReadout((before) => (isNews(news, before) ? { ...before, ...news } : before))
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
    stage.show(live, look)
  }, [stage, live, look])

  useEffect(() => stage?.reset(), [opened, resets])

  const message = failure || (live || eroded !== undefined ? '' : 'The output appears here.')
  const caption = live && captionOf(live, selected[0] ?? '')
  return (
    <>
      <div className="screen">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label={`${name}. Arrow keys move; plus and minus zoom.`}
          className={live ? '' : 'blank'}
        />
        {live && readout.window && !look.isTiled && <Overlay window={readout.window} />}
        <div className="captions">
          <Outgrown />
          {caption && <p>{caption}</p>}
          {eroded !== undefined && (
            <p>
              Eroding <progress aria-label="Erosion" value={eroded} />
            </p>
          )}
        </div>
        {message && <p className="message">{message}</p>}
      </div>
      <footer>
        <output aria-live="off">{live && readout.text}</output>
        {readout.survey && live && <Histogram survey={readout.survey} limits={live.limits} />}
      </footer>
    </>
  )
}

export function Views(): ReactElement {
  const { view: name, preview } = useStudio()
  const setName = (view: ViewName): void => update({ view })
  const [chosen, setLook] = useState<Look>({
    shading: 'shaded',
    isTiled: false,
    isPlaying: false,
    isNight: false,
    isWalking: false,
  })
  const look = useMemo(
    () => ({ ...chosen, isWalking: chosen.isWalking && name === 'Terrain' }),
    [chosen, name],
  )
  const [resets, setResets] = useState(0)
  type Switch = Exclude<keyof Look, 'shading'>
  const flip = (key: Switch) => (): void => setLook({ ...look, [key]: !look[key] })
  const toggle = (key: Switch, label: string): ReactElement => (
    <button type="button" aria-pressed={look[key]} onClick={flip(key)}>
      {label}
    </button>
  )
  useKeys({
    ...Object.fromEntries(VIEW_NAMES.map((view, place) => [place + 1, () => setName(view)])),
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
            value={look.shading}
            onChange={(shading) => setLook({ ...look, shading })}
          />
        )}
        {name === 'Map' ? toggle('isTiled', 'Tiling') : toggle('isNight', 'Night')}
        {name === 'Terrain' && toggle('isWalking', 'Walk')}
        <button type="button" title="Space" onClick={flip('isPlaying')}>
          {look.isPlaying ? 'Pause' : 'Play'}
        </button>
        <button type="button" onClick={() => setResets(resets + 1)}>
          Home
        </button>
      </div>
      <Screen key={name} name={name} look={look} resets={resets} />
    </section>
  )
}
