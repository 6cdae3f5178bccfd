/**
 * Keeps what the views draw up to date with the document. An erosion takes a while, so a coarse one
 * is shown first.
 */
import { createBaker, range } from 'noiseloom'
import { fittedExaggeration } from './exaggeration.ts'
import { allEntriesOf, coarsened, hintsOf, type NodeAddress } from './graph.ts'
import { current, type Snapshot, showError, update } from './state.ts'
import { type ViewContent, type ViewFields, viewFieldsOf } from './view-content.ts'
import { type Focus, viewGraphOf } from './view-graph.ts'
import { worldOf } from './world.ts'

/** The resolution of the erosion that is shown first. */
const COARSE_RESOLUTION = 128
/** The pause before the full erosion starts. A slider that is still moving would only cancel it. */
const REST_MS = 300
const PROGRESS_STEPS = 25
/**
 * Caps a previewed node's exaggeration at this multiple of the one that fits it, since it may be
 * far steeper than the output.
 */
const STEEPEST_PREVIEW = 2

const baker = createBaker()
let stop = new AbortController()
let simulating: Promise<unknown> = Promise.resolve()
/** Requests are numbered, so that a slow one cannot replace a later one. */
let lastRequested = 0
let lastShown = 0
/** The latest request, and the exaggeration that was fitted when its document was opened. */
let last: { request: string; documentId: number; fitted?: number } | undefined

/** Runs the simulations that the fields need. */
export async function prepare(
  fields: Partial<ViewFields>,
  options: Parameters<typeof baker.prepare>[1],
): Promise<void> {
  for (const bound of [fields.land, fields.surface, fields.paint])
    if (bound) await baker.prepare(bound.field, { ...options, params: bound.params })
}

/**
 * Tests the cache: with an aborted signal, `prepare` succeeds only if every simulation is cached.
 */
const isPrepared = (fields: ViewFields): Promise<boolean> =>
  prepare(fields, { signal: AbortSignal.abort() }).then(
    () => true,
    () => false,
  )

function viewContentOf(
  fields: ViewFields,
  { graph }: Snapshot,
  contentKey: string,
  isPreview: boolean,
): ViewContent {
  const { land } = fields
  const given = worldOf(graph)
  const latest = last as NonNullable<typeof last>
  const fitted = (): number => fittedExaggeration(land, given)
  if (!isPreview && !given.exaggeration) latest.fitted ??= fitted()
  const preferred = given.exaggeration ?? latest.fitted ?? Infinity
  const exaggeration = isPreview ? Math.min(preferred, STEEPEST_PREVIEW * fitted()) : preferred
  const world = { ...given, exaggeration }
  return {
    ...fields,
    limits: range(land.field, { params: land.params }),
    world,
    isPreview,
    identity: JSON.stringify([contentKey, { ...world, name: undefined }]),
  }
}

/**
 * Shows a document in the views, now or once its simulations have run. Throws if the graph does not
 * load.
 */
export function display(snapshot: Snapshot, tuned: readonly NodeAddress[], focus?: Focus): void {
  const { graph, images, documentId } = snapshot
  const hasOutput = graph.output !== undefined || !!focus
  const viewGraph = hasOutput ? viewGraphOf(graph, focus) : undefined
  const contentKey = JSON.stringify([viewGraph, Object.values(images).map(({ id }) => id)])
  const request = JSON.stringify([contentKey, tuned, graph.bounds, graph.editor, documentId])
  if (request === last?.request) return
  const full = viewGraph && viewFieldsOf(viewGraph, tuned)
  const isNewDocument = documentId !== last?.documentId
  last = { request, documentId, fitted: isNewDocument ? undefined : last?.fitted }
  const requestNumber = ++lastRequested
  stop.abort()
  stop = new AbortController()
  const { signal } = stop

  function show(fields: ViewFields | undefined, erosionProgress?: number): void {
    if (requestNumber < lastShown) return
    lastShown = requestNumber
    const isPreview = focus?.preview === 'Selected'
    update({
      content:
        fields && viewContentOf(fields, snapshot, `${contentKey} ${erosionProgress}`, isPreview),
      erosionProgress,
    })
  }
  if (
    !viewGraph ||
    !full ||
    !allEntriesOf(graph).some(({ type }) => hintsOf(graph, type).isSimulated)
  ) {
    show(full)
    return
  }
  if (isNewDocument) show(undefined, 0)

  const simulate = async (): Promise<void> => {
    if (signal.aborted) return
    if (await isPrepared(full)) return show(full)
    const coarse = viewFieldsOf(
      { ...viewGraph, graph: coarsened(viewGraph.graph, COARSE_RESOLUTION) },
      tuned,
    )
    if (!signal.aborted) update({ erosionProgress: 0 })
    await prepare(coarse, {})
    show(coarse, 0)
    await new Promise((resume) => {
      setTimeout(resume, signal.aborted ? 0 : REST_MS)
      signal.addEventListener('abort', resume)
    })
    function onProgress(done: number): void {
      const erosionProgress = Math.floor(done * PROGRESS_STEPS) / PROGRESS_STEPS
      if (!signal.aborted && erosionProgress !== current().erosionProgress)
        update({ erosionProgress })
    }
    await prepare(full, { signal, onProgress })
    show(full)
  }
  simulating = simulating.then(simulate).catch((error) => {
    if (signal.aborted) return
    update({ erosionProgress: undefined })
    showError(error)
  })
}
