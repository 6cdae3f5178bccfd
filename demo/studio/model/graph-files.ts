/** Graphs on their way in and out: files, links and the clipboard. */
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate'
import { type FieldKind, fromJSON, type GraphJSON, toJSON } from 'noiseloom'
import { fromNoiseModeler, fromNoisey } from 'noiseloom/compat'
import { type Entry, freeName, isRecord, LOADING, portsOf, put } from './graph.ts'

const MOST_BYTES = 2 ** 24

/** Whether the editor can show it, whatever else is wrong with it. */
function isDrawable(data: unknown): data is GraphJSON {
  const allRecords = (section: unknown): boolean =>
    isRecord(section) && Object.values(section).every(isRecord)
  const hasNodes = (holder: unknown): boolean =>
    isRecord(holder) &&
    allRecords(holder.nodes) &&
    Object.values(holder.nodes as Entry[]).every(({ type }) => typeof type === 'string')
  if (!hasNodes(data)) return false
  const { types = {}, params = {} } = data as GraphJSON
  return (
    allRecords(params) &&
    allRecords(types) &&
    Object.values(types).every(
      (type) => hasNodes(type) && isRecord(type.outputs) && allRecords(type.inputs ?? {}),
    )
  )
}

/** Gives a name to each node that is written in place, so that it has a card. */
function withNamedNodes(graph: GraphJSON): GraphJSON {
  for (const { nodes } of [graph, ...Object.values(graph.types ?? {})]) {
    const entries = Object.values(nodes)
    for (const entry of entries) {
      for (const port of portsOf(graph, entry.type)) {
        const inner = entry[port]
        if (!isRecord(inner) || typeof inner.type !== 'string') continue
        const { name: wanted, ...rest } = inner
        entry[port] = freeName(
          `${wanted ?? inner.type}`,
          (name) => name in nodes || name in (graph.params ?? {}),
        )
        put(nodes, entry[port] as string, rest)
        entries.push(rest as Entry)
      }
    }
  }
  return graph
}

export function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    // It may have comments. If it is broken, the library says where.
    return undefined
  }
}

/** Reads our files, noisey's and Noise Modeler's. */
export function graphFrom(text: string): GraphJSON {
  const data = parsed(text)
  if (isDrawable(data)) return withNamedNodes(data)
  const isOurs = /"format"\s*:/.test(text)
  if (!isOurs && /"moduleTypes"\s*:/i.test(text)) return toJSON(fromNoiseModeler(text))
  return toJSON(
    !isOurs && /"generators"\s*:/i.test(text)
      ? fromNoisey(text)
      : fromJSON<FieldKind>(text, LOADING),
  )
}

export async function textOf(file: File): Promise<string> {
  if (file.size > MOST_BYTES)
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

export const LINK_MARK = '#graph='

export function linkTo(graph: GraphJSON): string {
  const packed = btoa(strFromU8(deflateSync(strToU8(JSON.stringify(graph))), true))
  return (
    location.href.split('#')[0] +
    LINK_MARK +
    packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
  )
}

export function textOfLink(hash: string): string {
  try {
    const packed = strToU8(
      atob(hash.slice(LINK_MARK.length).replaceAll('-', '+').replaceAll('_', '/')),
      true,
    )
    return strFromU8(inflateSync(packed, { out: new Uint8Array(MOST_BYTES) }))
  } catch {
    throw new Error('This link is damaged or cut short. Ask for it again.')
  }
}

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}
