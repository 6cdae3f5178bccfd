/** Opens files that are dropped or picked, and share links. */
import { unzipSync } from 'fflate'
import type { GraphJSON } from 'noiseloom'
import { bakedGraphOf, imagePathsOf } from './baked-graph.ts'
import { rowBelow } from './card-layout.ts'
import { remove, set } from './edits.ts'
import { allEntriesOf, getOwn, hintsOf, isObject, nodesIn } from './graph.ts'
import {
  graphFrom,
  SHARE_LINK_PREFIX,
  textOf,
  textOfShareLink,
  tryParseJSON,
} from './graph-files.ts'
import { addImageNodes } from './image-nodes.ts'
import { decode, type ImageFile, type Images, imageOf, isColored, provideImages } from './images.ts'
import { linksIn } from './links.ts'
import { EMPTY, STARTER } from './starter.ts'
import { current, keyOf, showError, update } from './state.ts'
import { attempt, commit, open } from './store.ts'

const MAX_UNZIPPED_BYTES = 2 ** 31
/** The bytes in a sample of each raw format. */
const RAW_BYTES: Partial<Record<string, number>> = { r16: 2, raw: 2, f32: 4 }

const baseOf = (path: string): string => path.split(/[\\/]/).at(-1) as string
const extensionOf = ({ name }: File): string => `${name.split('.').at(-1)}`.toLowerCase()

/**
 * The files in a zip, or else the file itself. They are copied to memory, since a file on disk may
 * change or be deleted.
 */
async function unpacked(file: File): Promise<File[]> {
  const bytes = await file.arrayBuffer()
  if (extensionOf(file) !== 'zip') return [new File([bytes], file.name)]
  let total = 0
  function filter({ name, originalSize }: { name: string; originalSize: number }): boolean {
    total += originalSize
    if (total > MAX_UNZIPPED_BYTES) throw new RangeError()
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
  const extension = extensionOf(file)
  if (RAW_BYTES[extension] || extension === 'hgt') return false
  const start = await textOf(new File([file.slice(0, 256)], file.name))
  return /^jsonc?$/.test(extension) || /^\s*(\{|\/[/*])/.test(start)
}

/**
 * Makes a sidecar for a raw file, which does not store its size. It is taken to be square if it can
 * be, and otherwise the user is asked.
 */
function sidecarFor(file: File): File | undefined {
  const count = file.size / (RAW_BYTES[extensionOf(file)] ?? Number.NaN)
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

/**
 * Whether a baked image was made from a file of its own name. If so, it must not be mistaken for
 * that source.
 */
async function isMadeFromNamesake(image: ImageFile): Promise<boolean> {
  const { record: metadata } = await decode(image)
  return imagePathsOf(metadata).map(baseOf).includes(image.file.name)
}

/**
 * Finds the files that the graph reads among `files`. A page has no folders, so the returned graph
 * names those by their base names.
 */
async function matchImages(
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

/**
 * Opens a graph. An image that it needs and that was not dropped is taken from the current
 * document, if that has it.
 */
async function openWith(
  given: GraphJSON,
  dropped: readonly ImageFile[],
  message = '',
): Promise<void> {
  const [graph, images] = await matchImages(given, [...Object.values(current().images), ...dropped])
  const old = Object.keys(images).filter((name) => !dropped.includes(images[name]))
  const notice =
    `${message} ${old.length > 0 ? `It reads the ${old.join(' and ')} that was open.` : ''}`.trim()
  open(graph, { images, ...(notice && { notice }) })
}

/** Adds nodes that read an image. It replaces the starter graph if that is unedited. */
async function addImage(image: ImageFile, currentGraph = current().graph): Promise<void> {
  const { name: file } = image.file
  const decoded = await decode(image)
  const { positions } = current()
  const before = JSON.stringify(currentGraph) === JSON.stringify(STARTER) ? EMPTY : currentGraph
  const images = { ...current().images, [file]: image }
  provideImages(images)
  const [graph, name, guess] = addImageNodes(before, file, decoded)
  if (before.output === undefined) open(graph, { images, selected: [name] })
  else {
    const added = Object.keys(graph.nodes).filter((other) => !getOwn(before.nodes, other))
    const newPositions = rowBelow(Object.values(positions), added.length).map((point, index) => [
      keyOf(undefined, added[index]),
      point,
    ])
    commit({
      graph,
      images,
      positions: { ...positions, ...Object.fromEntries(newPositions) },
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

/** Sorts files into images, each with its sidecar, and the texts of graphs. */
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
    const metadata = tryParseJSON(text)
    return (isObject(metadata) && bakedGraphOf(metadata, file.name)) || graphFrom(text)
  } catch (error) {
    throw new Error(`${file.name}: ${(error as Error).message}`)
  }
}

/**
 * Opens the first of these that the files hold: a graph, images that the current graph reads, a
 * bake that has its graph in it, or new images.
 */
async function openByContent(given: readonly File[]): Promise<void> {
  const { images, texts } = await imagesAmong((await Promise.all(given.map(unpacked))).flat())
  if (texts.length > 0) return openWith(await graphIn(texts[0]), images)
  if (images.length === 0) throw new Error(`${given[0].name} holds no files. Check it.`)

  const [graph, wanted] = await matchImages(current().graph, images)
  if (Object.keys(wanted).length > 0) {
    commit({ graph, images: { ...current().images, ...wanted } })
    return update({ notice: `The graph now reads this ${Object.keys(wanted).join(' and ')}.` })
  }
  for (const image of images) {
    const { record: metadata } = await decode(image)
    const baked = metadata && bakedGraphOf(metadata, image.file.name)
    if (!baked) continue
    return openWith(baked, images, `This is the graph that made ${image.file.name}.`)
  }
  for (const image of images) await addImage(image)
}

function recoverFrom(error: unknown): void {
  provideImages(current().images)
  showError(error)
}

export const openFiles = (files: readonly File[]): Promise<void> =>
  openByContent(files).catch(recoverFrom)

/**
 * Makes a node read a file as an image, even a bake that has its graph in it. A raw file may come
 * with its sidecar.
 */
export async function chooseImage(node: string, files: readonly File[]): Promise<void> {
  try {
    const [image] = (await imagesAmong((await Promise.all(files.map(unpacked))).flat())).images
    if (!image) throw new Error(`${files[0].name} is no heightmap or picture. Choose another.`)
    const isGrey = !isColored(await decode(image))
    const { graph, scope } = current()
    const { type, pixels } = nodesIn(graph, scope)[node]
    const isLoose =
      scope === undefined && !linksIn(graph, scope).some(({ source }) => source === node)
    // A new, unlinked heightmap needs bounds and a height scale, so it is set up as a dropped file
    // is.
    if (hintsOf(graph, type).isHeightmap && pixels === undefined && isLoose && isGrey)
      return await addImage(image, remove(graph, scope, [node]))
    const images = { ...current().images, [image.file.name]: image }
    provideImages(images)
    commit({ graph: set(graph, scope, node, 'pixels', image.file.name), images })
  } catch (error) {
    recoverFrom(error)
  }
}

export function openShareLink(): void {
  const { hash } = location
  if (!hash.startsWith(SHARE_LINK_PREFIX)) return
  // Clears the link from the address, or a reload would open it again and lose later edits.
  history.replaceState(null, '', location.pathname + location.search)
  attempt(() => open(graphFrom(textOfShareLink(hash))))
}
