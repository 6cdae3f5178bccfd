/**
 * Saves the work in the browser: graphs in Web Storage, and their images in IndexedDB. Session
 * storage lets each tab come back to its own work, and local storage gives a new tab the latest.
 */
import { get, update as updateStored } from 'idb-keyval'
import { graphFrom } from './graph-files.ts'
import { decode, type ImageFile } from './images.ts'
import { type Snapshot, type State, update } from './state.ts'

const KEY = 'noiseloom studio'
/** How many earlier documents are stored, so that Undo reaches them after a reload. */
const MAX_EARLIER_DOCUMENTS = 4
/** How many unused images stay stored, since another tab may need them. */
const SPARE_IMAGES = 4

/**
 * A document as it is stored, with its images by id. Released versions wrote these keys, so they
 * must stay.
 */
interface StoredDocument extends Pick<Snapshot, 'graph' | 'positions'> {
  readonly images?: readonly string[]
  readonly earlier?: readonly StoredDocument[]
}

let storedImageIds = ''

const warn = (): void =>
  update({ notice: 'This browser will not keep your work. Save it before you leave.' })

const toStored = ({ graph, positions, images }: Snapshot): StoredDocument => ({
  graph,
  positions,
  images: Object.values(images).map(({ id }) => id),
})

function storeImages(used: readonly ImageFile[]): void {
  const ids = used.map(({ id }) => id)
  if (`${ids}` === storedImageIds) return
  storedImageIds = `${ids}`
  const others = (all: ImageFile[]): ImageFile[] =>
    all.filter(({ id }) => !ids.includes(id)).slice(0, SPARE_IMAGES)
  updateStored<ImageFile[]>(KEY, (all = []) => [...used, ...others(all)]).catch(warn)
}

function store(work: StoredDocument): boolean {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, JSON.stringify(work))
    return true
  } catch {
    return false
  }
}

/** Stores the document, and the last state of a few earlier ones if there is room. */
export function saveWork(state: State): void {
  const earlier = state.past
    .filter(({ documentId }, index, all) => documentId !== (all[index + 1] ?? state).documentId)
    .slice(-MAX_EARLIER_DOCUMENTS)
  if (!store({ ...toStored(state), earlier: earlier.map(toStored) }) && !store(toStored(state)))
    warn()
  storeImages([...new Set([state, ...earlier].flatMap(({ images }) => Object.values(images)))])
}

/**
 * Restores stored documents with their images. If an image is gone, the graph's error asks the user
 * for it.
 */
async function snapshotsOf(
  all: readonly StoredDocument[],
): Promise<Omit<Snapshot, 'documentId'>[]> {
  const ids = all.flatMap(({ images = [] }) => images)
  const stored = ids.length > 0 ? await get<ImageFile[]>(KEY).catch(() => undefined) : undefined
  const files = stored?.filter(({ id }) => ids.includes(id)) ?? []
  for (const image of files) await decode(image)
  return all.map(({ graph, positions, images = [] }) => ({
    graph: graphFrom(JSON.stringify(graph)),
    positions,
    images: Object.fromEntries(
      files.filter(({ id }) => images.includes(id)).map((image) => [image.file.name, image]),
    ),
  }))
}

/** The last visit's documents, the latest last. */
export async function loadWork(): Promise<Omit<Snapshot, 'documentId'>[]> {
  try {
    const work: StoredDocument = JSON.parse(
      (sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY)) as string,
    )
    return await snapshotsOf([...(work.earlier ?? []), work])
  } catch {
    return []
  }
}
