/** From the document to what the views draw. Erosion takes a while, so a coarse one is shown first. */
import { createBaker, range } from 'noiseloom'
import { fittedExaggeration } from './exaggeration.ts'
import { allEntriesOf, coarsened, hintsOf, type Place } from './graph.ts'
import { current, report, type Sheet, update } from './state.ts'
import { type Layers, type Live, layersOf } from './view-content.ts'
import { type Focus, layered } from './view-graph.ts'
import { worldOf } from './world.ts'

const COARSE = 128
/** A slider that is still moving would only cancel the full erosion. */
const REST_MS = 300
const PROGRESS_STEPS = 25
/** A node on the way to the output may be far steeper than that is. */
const STEEPEST_PREVIEW = 2

const baker = createBaker()
let stop = new AbortController()
let simulating: Promise<unknown> = Promise.resolve()
/** Counts the requests, so that a slow one cannot replace a later one. */
let [asked, shown] = [0, 0]
let last: { request: string; opened: number; fitted?: number } | undefined

export async function prepare(
  layers: Partial<Layers>,
  options: Parameters<typeof baker.prepare>[1],
): Promise<void> {
  for (const layer of [layers.land, layers.surface, layers.paint])
    if (layer) await baker.prepare(layer.field, { ...options, params: layer.params })
}

/** A stopped signal refuses only work that is still to be done. */
const isPrepared = (layers: Layers): Promise<boolean> =>
  prepare(layers, { signal: AbortSignal.abort() }).then(
    () => true,
    () => false,
  )

function liveOf(layers: Layers, { graph }: Sheet, content: string, isPreview: boolean): Live {
  const { land } = layers
  const given = worldOf(graph)
  const memory = last as NonNullable<typeof last>
  const fitted = (): number => fittedExaggeration(land, given)
  if (!isPreview && !given.exaggeration) memory.fitted ??= fitted()
  const usual = given.exaggeration ?? memory.fitted ?? Infinity
  const exaggeration = isPreview ? Math.min(usual, STEEPEST_PREVIEW * fitted()) : usual
  const world = { ...given, exaggeration }
  return {
    ...layers,
    limits: range(land.field, { params: land.params }),
    world,
    isPreview,
    identity: JSON.stringify([content, { ...world, name: undefined }]),
  }
}

/** Throws if the graph is at fault. */
export function display(sheet: Sheet, tuned: readonly Place[], focus?: Focus): void {
  const { graph, images, opened } = sheet
  const hasOutput = graph.output !== undefined || !!focus
  const plan = hasOutput ? layered(graph, focus) : undefined
  const content = JSON.stringify([plan, Object.values(images).map(({ id }) => id)])
  const request = JSON.stringify([content, tuned, graph.bounds, graph.editor, opened])
  if (request === last?.request) return
  const full = plan && layersOf(plan, tuned)
  const isAnother = opened !== last?.opened
  last = { request, opened, fitted: isAnother ? undefined : last?.fitted }
  const number = ++asked
  stop.abort()
  stop = new AbortController()
  const { signal } = stop

  function show(layers: Layers | undefined, eroded?: number): void {
    if (number < shown) return
    shown = number
    const isPreview = focus?.preview === 'Selected'
    update({ live: layers && liveOf(layers, sheet, `${content} ${eroded}`, isPreview), eroded })
  }
  if (!plan || !full || !allEntriesOf(graph).some(({ type }) => hintsOf(graph, type).isSimulated)) {
    show(full)
    return
  }
  if (isAnother) show(undefined, 0)

  const simulate = async (): Promise<void> => {
    if (signal.aborted) return
    if (await isPrepared(full)) return show(full)
    const coarse = layersOf({ ...plan, graph: coarsened(plan.graph, COARSE) }, tuned)
    if (!signal.aborted) update({ eroded: 0 })
    await prepare(coarse, {})
    show(coarse, 0)
    await new Promise((resume) => {
      setTimeout(resume, signal.aborted ? 0 : REST_MS)
      signal.addEventListener('abort', resume)
    })
    function onProgress(done: number): void {
      const eroded = Math.floor(done * PROGRESS_STEPS) / PROGRESS_STEPS
      if (!signal.aborted && eroded !== current().eroded) update({ eroded })
    }
    await prepare(full, { signal, onProgress })
    show(full)
  }
  simulating = simulating.then(simulate).catch((error) => {
    if (signal.aborted) return
    update({ eroded: undefined })
    report(error)
  })
}
