/** What becomes of files that are dropped or picked, and of a link. */
import { unzipSync } from 'fflate'
import type { GraphJSON } from 'noiseloom'
import { pathsInRecord, recordedGraph } from './baked-graph.ts'
import { below } from './card-layout.ts'
import { remove, set } from './edits.ts'
import { allEntriesOf, hintsOf, isRecord, nodesIn, own } from './graph.ts'
import { graphFrom, LINK_MARK, parsed, textOf, textOfLink } from './graph-files.ts'
import { placeImage } from './image-nodes.ts'
import { decode, type ImageFile, type Images, imageOf, isColored, provide } from './images.ts'
import { linksIn } from './links.ts'
import { EMPTY, STARTER } from './starter.ts'
import { current, keyOf, report, update } from './state.ts'
import { attempt, commit, open } from './store.ts'

const MOST_UNZIPPED = 2 ** 31
const RAW_BYTES: Partial<Record<string, number>> = { r16: 2, raw: 2, f32: 4 }

const baseOf = (path: string): string => path.split(/[\\/]/).at(-1) as string
const endingOf = ({ name }: File): string => `${name.split('.').at(-1)}`.toLowerCase()

/** Copies, since a file on the disk may change or go. */
async function unpacked(file: File): Promise<File[]> {
  const bytes = await file.arrayBuffer()
  if (endingOf(file) !== 'zip') return [new File([bytes], file.name)]
  let total = 0
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    total += originalSize
    if (total > MOST_UNZIPPED) throw new RangeError()
    return !name.endsWith('/') && !baseOf(name).startsWith('.')
  }
  try {
    return Object.entries(unzipSync(new Uint8Array(bytes), { filter })).map(
      ([path, data]) => new File([data as BlobPart], baseOf(path)),
    )
  } catch {
    throw new Error(`${file.name} is damaged, or holds over 2 GiB. Unpack it, and drop its files.`)
  }
}

async function isGraphText(file: File): Promise<boolean> {
  const ending = endingOf(file)
  if (RAW_BYTES[ending] || ending === 'hgt') return false
  const start = await textOf(new File([file.slice(0, 256)], file.name))
  return /^jsonc?$/.test(ending) || /^\s*(\{|\/[/*])/.test(start)
}

/** A raw file does not say its size. */
function sidecarFor(file: File): File | undefined {
  const count = file.size / (RAW_BYTES[endingOf(file)] ?? Number.NaN)
  if (!Number.isInteger(count) || count === 0) return undefined
  const side = Math.sqrt(count)
  const question = `${file.name} has ${count} samples. How many are in a row?`
  const width = Number.isInteger(side) ? side : Number(prompt(question))
  if (!Number.isInteger(width) || width < 1 || count % width)
    throw new Error(
      `${file.name} needs its width: a number that divides its ${count} samples. Drop it again.`,
    )
  return new File([JSON.stringify({ width, height: count / width })], `${file.name}.json`)
}

const pathsIn = (graph: GraphJSON): string[] =>
  allEntriesOf(graph).flatMap(({ pixels }) => (typeof pixels === 'string' ? [pixels] : []))

/** A bake may have the name of the file that it was made from, and must not stand in for that. */
async function isMadeFromNamesake(image: ImageFile): Promise<boolean> {
  const { record } = await decode(image)
  return pathsInRecord(record).map(baseOf).includes(image.file.name)
}

/** The page has no folders, so the graph comes to name those images by their files alone. */
async function supplied(
  graph: GraphJSON,
  files: readonly ImageFile[],
): Promise<[GraphJSON, Images]> {
  const draft = structuredClone(graph)
  const wanted: [string, ImageFile][] = []
  for (const image of files)
    if (pathsIn(graph).map(baseOf).includes(image.file.name) && !(await isMadeFromNamesake(image)))
      wanted.push([image.file.name, image])
  const images = Object.fromEntries(wanted)
  for (const entry of allEntriesOf(draft))
    if (typeof entry.pixels === 'string' && Object.hasOwn(images, baseOf(entry.pixels)))
      entry.pixels = baseOf(entry.pixels)
  return [draft, images]
}

/** Images that are open serve for those that were not dropped. */
async function openWith(given: GraphJSON, dropped: readonly ImageFile[], said = ''): Promise<void> {
  const [graph, images] = await supplied(given, [...Object.values(current().images), ...dropped])
  const old = Object.keys(images).filter((name) => !dropped.includes(images[name]))
  const notice =
    `${said} ${old.length > 0 ? `It reads the ${old.join(' and ')} that was open.` : ''}`.trim()
  open(graph, { images, ...(notice && { notice }) })
}

async function addImage(image: ImageFile, present = current().graph): Promise<void> {
  const { name: file } = image.file
  const decoded = await decode(image)
  const { positions } = current()
  const before = JSON.stringify(present) === JSON.stringify(STARTER) ? EMPTY : present
  const images = { ...current().images, [file]: image }
  provide(images)
  const [graph, name, guess] = placeImage(before, file, decoded)
  if (before.output === undefined) open(graph, { images, selected: [name] })
  else {
    const added = Object.keys(graph.nodes).filter((other) => !own(before.nodes, other))
    const places = below(Object.values(positions), added.length).map((point, index) => [
      keyOf(undefined, added[index]),
      point,
    ])
    commit({
      graph,
      images,
      positions: { ...positions, ...Object.fromEntries(places) },
      scope: undefined,
      selected: [name],
      preview: graph.outputs?.color === name ? 'Output' : 'Selected',
    })
  }
  const notes = isColored(decoded)
    ? [
        `${file} is in colour. If it holds heights, add a heightmap node, and choose it and its encoding.`,
      ]
    : [...(guess ? [`${file}: ${guess}`] : []), ...(decoded.notes ?? [])]
  if (notes.length > 0) update({ notice: notes.join(' ') })
}

async function imagesAmong(
  files: readonly File[],
): Promise<{ images: ImageFile[]; texts: File[] }> {
  const kinds = await Promise.all(files.map(isGraphText))
  const others = files.filter((_, index) => !kinds[index])
  const sidecarOf = ({ name }: File): File | undefined =>
    files.find((file) => file.name.toLowerCase() === `${name.toLowerCase()}.json`)
  const sidecars = others.map(sidecarOf)
  return {
    images: others.map((file, index) => imageOf(file, sidecars[index] ?? sidecarFor(file))),
    texts: files.filter((file, index) => kinds[index] && !sidecars.includes(file)),
  }
}

async function graphIn(file: File): Promise<GraphJSON> {
  try {
    const text = await textOf(file)
    const record = parsed(text)
    return (isRecord(record) && recordedGraph(record, file.name)) || graphFrom(text)
  } catch (error) {
    throw new Error(`${file.name}: ${(error as Error).message}`)
  }
}

async function take(given: readonly File[]): Promise<void> {
  const { images, texts } = await imagesAmong((await Promise.all(given.map(unpacked))).flat())
  if (texts.length > 0) return openWith(await graphIn(texts[0]), images)
  if (images.length === 0) throw new Error(`${given[0].name} holds no files. Check it.`)

  const [graph, wanted] = await supplied(current().graph, images)
  if (Object.keys(wanted).length > 0) {
    commit({ graph, images: { ...current().images, ...wanted } })
    return update({ notice: `The graph now reads this ${Object.keys(wanted).join(' and ')}.` })
  }
  for (const image of images) {
    const { record } = await decode(image)
    const recorded = record && recordedGraph(record, image.file.name)
    if (!recorded) continue
    return openWith(recorded, images, `This is the graph that made ${image.file.name}.`)
  }
  for (const image of images) await addImage(image)
}

function failed(error: unknown): void {
  provide(current().images)
  report(error)
}

export const openFiles = (files: readonly File[]): Promise<void> => take(files).catch(failed)

/** Has a node read a file, even one of our bakes. A raw one may come with its sidecar. */
export async function chooseImage(node: string, files: readonly File[]): Promise<void> {
  try {
    const [image] = (await imagesAmong((await Promise.all(files.map(unpacked))).flat())).images
    if (!image) throw new Error(`${files[0].name} is no heightmap or picture. Choose another.`)
    const isGrey = !isColored(await decode(image))
    const { graph, scope } = current()
    const { type, pixels } = nodesIn(graph, scope)[node]
    const isLoose =
      scope === undefined && !linksIn(graph, scope).some(({ source }) => source === node)
    // A new node needs bounds and a height, as a dropped file does.
    if (hintsOf(graph, type).isHeightmap && pixels === undefined && isLoose && isGrey)
      return await addImage(image, remove(graph, scope, [node]))
    const images = { ...current().images, [image.file.name]: image }
    provide(images)
    commit({ graph: set(graph, scope, node, 'pixels', image.file.name), images })
  } catch (error) {
    failed(error)
  }
}

export function openLink(): void {
  const { hash } = location
  if (!hash.startsWith(LINK_MARK)) return
  // Or a reload would undo the edits that follow.
  history.replaceState(null, '', location.pathname + location.search)
  attempt(() => open(graphFrom(textOfLink(hash))))
}
