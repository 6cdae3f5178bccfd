import { type ReactElement, useEffect, useRef, useState } from 'react'
import { useStudio } from '../model/store.ts'
import { Choice, Menu } from '../panels/Choice.tsx'
import { useKeys } from '../panels/keys.ts'
import { Histogram } from './Histogram.tsx'
import { openMap } from './map.ts'
import { type Look, type Readout, Stage } from './stage.ts'
import { openTerrain } from './terrain.ts'

const VIEWS = { Map: openMap, Terrain: openTerrain(false), Globe: openTerrain(true) }
type ViewName = keyof typeof VIEWS
const NAMES = Object.keys(VIEWS) as ViewName[]

function Screen({
  name,
  look,
  resets,
}: {
  name: ViewName
  look: Look
  resets: number
}): ReactElement {
  const { live, opened } = useStudio()
  const canvas = useRef<HTMLCanvasElement>(null)
  const [stage, setStage] = useState<Stage>()
  const [readout, setReadout] = useState<Readout>({})
  const [failure, setFailure] = useState('')

  useEffect(() => {
    const report = (news: Readout): void =>
      setReadout((before) =>
        news.survey || news.text !== before.text ? { ...before, ...news } : before,
      )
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
    if (!stage || !live) return
    setFailure('')
    stage.show(live, look)
  }, [stage, live, look])

  useEffect(() => stage?.reset(), [opened, resets])

  const message = failure || (live ? '' : 'The output appears here.')
  return (
    <>
      <div className="screen">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label={`${name}. Arrow keys move; plus and minus zoom.`}
          className={live ? '' : 'blank'}
        />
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
  const [name, setName] = useState<ViewName>('Terrain')
  const [look, setLook] = useState<Look>({
    shading: 'shaded',
    isTiled: false,
    isPlaying: false,
    isNight: false,
    isWalking: false,
  })
  const [resets, setResets] = useState(0)
  type Switch = Exclude<keyof Look, 'shading'>
  const flip = (key: Switch) => (): void => setLook({ ...look, [key]: !look[key] })
  const toggle = (key: Switch, label: string): ReactElement => (
    <button type="button" aria-pressed={look[key]} onClick={flip(key)}>
      {label}
    </button>
  )
  useKeys({
    ...Object.fromEntries(NAMES.map((view, place) => [place + 1, () => setName(view)])),
    ' ': flip('isPlaying'),
    n: flip('isNight'),
  })
  return (
    <section className="views" aria-label="View">
      <div className="tools">
        <Choice label="View" choices={NAMES} value={name} onChange={setName} />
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
