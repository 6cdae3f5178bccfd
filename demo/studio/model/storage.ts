/** Keeps the work in the browser: the graph in local storage, and its images in a database. */
import { get, set } from 'idb-keyval'
import { graphFrom } from './files.ts'
import { decode, type Images } from './images.ts'
import { type Sheet, update } from './state.ts'

const KEY = 'noiseloom studio'
let keptImages: Images | undefined

const warn = (): void =>
  update({ notice: 'This browser will not keep your work. Save it before you leave.' })

const hasAny = (images: Images = {}): boolean => Object.keys(images).length > 0

export function keep({ graph, positions, images }: Sheet): void {
  try {
    const ids = Object.values(images).map(({ id }) => id)
    localStorage.setItem(KEY, JSON.stringify({ graph, positions, images: ids }))
    if (images !== keptImages && (hasAny(images) || hasAny(keptImages)))
      set(KEY, images).catch(warn)
    keptImages = images
  } catch {
    warn()
  }
}

/** Another tab may have put its own there, which the ids tell apart. */
async function imagesWith(ids: readonly string[]): Promise<Images> {
  const all = Object.entries((await get<Images>(KEY)) ?? {})
  const own = all.filter(([, { id }]) => ids.includes(id))
  for (const [, image] of own) await decode(image)
  return Object.fromEntries(own)
}

/** The last visit's work. An image that is lost is asked for by the graph. */
export async function kept(): Promise<Omit<Sheet, 'opened'> | undefined> {
  try {
    const { graph, positions, images: ids = [] } = JSON.parse(localStorage.getItem(KEY) as string)
    keptImages = ids.length > 0 ? await imagesWith(ids).catch(() => ({})) : {}
    return { graph: graphFrom(JSON.stringify(graph)), positions, images: keptImages }
  } catch {
    return undefined
  }
}
