/** Keeps the work in the browser: graphs in its storage, and their images in a database. Each tab comes back to its own. */
import { get, update as updateStored } from 'idb-keyval'
import { graphFrom } from './graph-files.ts'
import { decode, type ImageFile } from './images.ts'
import { type Sheet, type State, update } from './state.ts'

const KEY = 'noiseloom studio'
/** The documents before this one, which Undo still reaches after a reload. */
const MOST_EARLIER = 4
/** Beyond those in use, since another tab may need them. */
const SPARE_IMAGES = 4

interface Kept extends Pick<Sheet, 'graph' | 'positions'> {
  readonly images?: readonly string[]
  readonly earlier?: readonly Kept[]
}

let keptIds = ''

const warn = (): void =>
  update({ notice: 'This browser will not keep your work. Save it before you leave.' })

const keptOf = ({ graph, positions, images }: Sheet): Kept => ({
  graph,
  positions,
  images: Object.values(images).map(({ id }) => id),
})

function keepImages(used: readonly ImageFile[]): void {
  const ids = used.map(({ id }) => id)
  if (`${ids}` === keptIds) return
  keptIds = `${ids}`
  const others = (all: ImageFile[]): ImageFile[] =>
    all.filter(({ id }) => !ids.includes(id)).slice(0, SPARE_IMAGES)
  updateStored<ImageFile[]>(KEY, (all = []) => [...used, ...others(all)]).catch(warn)
}

function store(work: Kept): boolean {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(KEY, JSON.stringify(work))
    return true
  } catch {
    return false
  }
}

export function keep(state: State): void {
  const earlier = state.past
    .filter(({ opened }, place, all) => opened !== (all[place + 1] ?? state).opened)
    .slice(-MOST_EARLIER)
  if (!store({ ...keptOf(state), earlier: earlier.map(keptOf) }) && !store(keptOf(state))) warn()
  keepImages([...new Set([state, ...earlier].flatMap(({ images }) => Object.values(images)))])
}

/** An image that is lost is asked for by the graph. */
async function sheetsOf(all: readonly Kept[]): Promise<Omit<Sheet, 'opened'>[]> {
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
export async function kept(): Promise<Omit<Sheet, 'opened'>[]> {
  try {
    const work: Kept = JSON.parse(
      (sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY)) as string,
    )
    return await sheetsOf([...(work.earlier ?? []), work])
  } catch {
    return []
  }
}
