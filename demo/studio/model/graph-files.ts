/** Reads graphs from text and files, packs them into share links, and starts downloads. */
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate'
import { type FieldKind, fromJSON, type GraphJSON, toJSON } from 'noiseloom'
import { fromNoiseModeler, fromNoisey } from 'noiseloom/compat'
import { type Entry, freeName, isObject, LOAD_OPTIONS, portsOf, setOwn } from './graph.ts'

const MAX_BYTES = 2 ** 24

/**
 * Whether the data has enough of a graph's shape for the editor to show it, even if it does not
 * load.
 */
function isDrawable(data: unknown): data is GraphJSON {
  const allObjects = (section: unknown): boolean =>
    isObject(section) && Object.values(section).every(isObject)
  const hasNodes = (holder: unknown): boolean =>
    isObject(holder) &&
    allObjects(holder.nodes) &&
    Object.values(holder.nodes as Entry[]).every(({ type }) => typeof type === 'string')
  if (!hasNodes(data)) return false
  const { types = {}, params = {} } = data as GraphJSON
  return (
    allObjects(params) &&
    allObjects(types) &&
    Object.values(types).every(
      (type) => hasNodes(type) && isObject(type.outputs) && allObjects(type.inputs ?? {}),
    )
  )
}

/** Names each node that is written in place inside another, so that it gets a card of its own. */
function withNamedNodes(graph: GraphJSON): GraphJSON {
  for (const { nodes } of [graph, ...Object.values(graph.types ?? {})]) {
    const entries = Object.values(nodes)
    for (const entry of entries) {
      for (const port of portsOf(graph, entry.type)) {
        const inner = entry[port]
        if (!isObject(inner) || typeof inner.type !== 'string') continue
        const { name: wanted, ...rest } = inner
        entry[port] = freeName(
          `${wanted ?? inner.type}`,
          (name) => name in nodes || name in (graph.params ?? {}),
        )
        setOwn(nodes, entry[port] as string, rest)
        entries.push(rest as Entry)
      }
    }
  }
  return graph
}

/** Parses JSON, or returns undefined. */
export function tryParseJSON(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    // The text may be JSON with comments, which the library reads. If it is broken, the library
    // says where.
    return undefined
  }
}

/** Reads the text of a graph file: noiseloom's, noisey's or Noise Modeler's. */
export function graphFrom(text: string): GraphJSON {
  const data = tryParseJSON(text)
  if (isDrawable(data)) return withNamedNodes(data)
  const isOurs = /"format"\s*:/.test(text)
  if (!isOurs && /"moduleTypes"\s*:/i.test(text)) return toJSON(fromNoiseModeler(text))
  return toJSON(
    !isOurs && /"generators"\s*:/i.test(text)
      ? fromNoisey(text)
      : fromJSON<FieldKind>(text, LOAD_OPTIONS),
  )
}

/** Reads a file as UTF-8, or as UTF-16 if its first bytes say so. */
export async function textOf(file: File): Promise<string> {
  if (file.size > MAX_BYTES)
    throw new Error('The studio opens files of up to 16 MiB. Use the command for this one.')
  const bytes = new Uint8Array(await file.arrayBuffer())
  const [first, second] = bytes
  return new TextDecoder(
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8',
  ).decode(bytes)
}

export const SHARE_LINK_PREFIX = '#graph='

/** A URL whose fragment holds the graph: deflated JSON, in URL-safe base64. */
export function shareLinkOf(graph: GraphJSON): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(graph))), true))
  return (
    location.href.split('#')[0] +
    SHARE_LINK_PREFIX +
    packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
  )
}

export function textOfShareLink(hash: string): string {
  try {
    const packed = strToU8(
      atob(hash.slice(SHARE_LINK_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/')),
      true,
    )
    return strFromU8(inflateSync(packed, { out: new Uint8Array(MAX_BYTES) }))
  } catch {
    throw new Error('This link is damaged or cut short. Ask for it again.')
  }
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
