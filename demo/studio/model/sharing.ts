/** The document on its way out: as a file, a link, or text on the clipboard. */

import { allEntriesOf, own } from './graph.ts'
import { download, linkTo } from './graph-files.ts'
import type { ImageFile } from './images.ts'
import { current, report, update } from './state.ts'
import { worldOf } from './world.ts'
import { zipped } from './zip.ts'

function imagesInUse(): ImageFile[] {
  const { graph, images } = current()
  const names = new Set(allEntriesOf(graph).map(({ pixels }) => `${pixels}`))
  return [...names].flatMap((name) => own(images, name) ?? [])
}

/** A graph that reads images is saved with them, in a zip. */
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
  await zipped(all).then((zip) => download(`${name}-graph.zip`, zip), report)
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
  return copy(linkTo(current().graph), 'a link that holds the graph', remark)
}
