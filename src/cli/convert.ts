import { dirname, relative, resolve, sep } from 'node:path'
import * as compat from '../compat/index.ts'
import { InputError } from '../compiler/errors.ts'
import type { Node } from '../graph/field.ts'
import { saveGraph } from '../graph/file/save.ts'
import { type Pixels, provenances, typedData } from '../graph/pixels.ts'
import { fromJSON } from '../nodes/catalogue.ts'
import { commit } from '../platform/commit.ts'
import { createFile } from '../platform/files.ts'
import { readImage } from '../platform/read-image.ts'
import { loadGraphs, MAX_FILE_BYTES } from './graphs.ts'
import { note, showNotes } from './terminal.ts'

/** Of images in one file. As base64 they take a third more, and the nodes need room too. */
const MOST_IMAGE_BYTES = 0.7 * MAX_FILE_BYTES

function refuse(output: string, reason: string): never {
  throw new InputError(`${output} was not written, since it could not be opened again. ${reason}`)
}

export async function convertCommand(
  graph: string,
  { output, node }: { output: string; node?: string },
): Promise<void> {
  const { field, others, folder } = await loadGraphs(graph, node)
  const home = dirname(resolve(output))
  const notes: string[] = []
  let room = MOST_IMAGE_BYTES

  /** An image goes into the file while there is room, and is otherwise named by its path. */
  function standIn(pixels: Pixels): string | undefined {
    const { byteLength } = typedData(pixels)
    if (byteLength <= room) {
      room -= byteLength
      return undefined
    }
    const source = provenances.get(pixels.data)?.path
    if (folder === undefined || source === undefined)
      refuse(
        output,
        `An image of ${pixels.width}×${pixels.height} does not fit in a graph file. Name a PNG by its path in one.`,
      )
    const path = relative(home, resolve(folder, source)).split(sep).join('/')
    notes.push(
      `${path} is too large to go into the graph file, which names it. Keep them together.`,
    )
    return path
  }

  const json = saveGraph(field as Node, { others: others?.(), standIn })
  // Lists of numbers stay on one line.
  const text = JSON.stringify(json, null, 2).replace(/\[\n[-+\de.,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  )
  const bytes = Buffer.from(`${text}\n`)
  if (bytes.length > MAX_FILE_BYTES)
    refuse(output, 'It would pass 64 MiB. Keep large grids of numbers in PNG files.')
  try {
    fromJSON(text, { nodes: compat, readImage: (name) => readImage(resolve(home, name)) })
  } catch (error) {
    refuse(output, (error as Error).message)
  }

  const file = createFile(output)
  try {
    await file.write(bytes)
    commit([file])
  } finally {
    file.discard()
  }
  note(`Wrote ${output}, whose output is ${JSON.stringify(json.output)}.`)
  showNotes(notes)
}
