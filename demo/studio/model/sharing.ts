/** Saves the document as a file, shares it as a link, and copies text to the clipboard. */

import { allEntriesOf, getOwn } from './graph.ts'
import { download, shareLinkOf } from './graph-files.ts'
import type { ImageFile } from './images.ts'
import { current, showError, update } from './state.ts'
import { worldOf } from './world.ts'
import { zipped } from './zip.ts'

function imagesInUse(): ImageFile[] {
  const { graph, images } = current()
  const names = new Set(allEntriesOf(graph).map(({ pixels }) => `${pixels}`))
  return [...names].flatMap((name) => getOwn(images, name) ?? [])
}

/** Downloads the graph file, in a zip with its images if it reads any. */
export async function save(): Promise<void> {
  const { graph } = current()
  const { name } = worldOf(graph)
  const text = new Blob([`${JSON.stringify(graph, null, 2)}\n`])
  const files = imagesInUse().flatMap(({ file, sidecar }) => (sidecar ? [file, sidecar] : [file]))
  if (files.length === 0) return download(`${name}.json`, text)
  const all = {
    [`${name}.json`]: text,
    ...Object.fromEntries(files.map((file) => [file.name, file])),
  }
  await zipped(all).then((zip) => download(`${name}-graph.zip`, zip), showError)
}

export async function copy(text: string, what: string, remark = ''): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
    update({ notice: `Copied ${what}. ${remark}`.trim() })
  } catch {
    prompt(`Copy ${what} from here. ${remark}`.trim(), text)
  }
}

export function share(): Promise<void> {
  const names = imagesInUse().map(({ file }) => file.name)
  const remark = names.length > 0 ? `Send ${names.join(' and ')} with it.` : ''
  return copy(shareLinkOf(current().graph), 'a link that holds the graph', remark)
}
