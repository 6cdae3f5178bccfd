/** `noiseloom convert`: writes any graph that the command can read as a graph file. */
import { dirname, relative, resolve, sep } from 'node:path'
import { InputError } from '../base/errors.ts'
import type { Node } from '../graph/field.ts'
import { saveGraph } from '../graph/file/save.ts'
import type { Outputs } from '../graph/outputs.ts'
import { type Pixels, provenances, typedData } from '../graph/pixels.ts'
import { loadWithImages, MAX_FILE_BYTES } from './graph-files.ts'
import { type InputFlags, loadGraphs } from './load-graph.ts'
import { note, showNotes } from './terminal.ts'
import { isFile, writeText } from './text-output.ts'

/**
 * The limit on the bytes of images embedded in one file. As base64 they take a third more, and the nodes
 * need space too.
 */
const MOST_IMAGE_BYTES = 0.7 * MAX_FILE_BYTES

export async function convertCommand(
  graph: string,
  flags: InputFlags & { output?: string },
): Promise<void> {
  const { output } = flags
  const { field, others, folder } = await loadGraphs(graph, flags)
  const outputFolder = isFile(output) ? dirname(resolve(output)) : process.cwd()
  function refuse(reason: string): never {
    throw new InputError(
      `${isFile(output) ? output : 'The graph'} was not written, since it could not be opened again. ${reason}`,
    )
  }
  const notes: string[] = []
  let bytesLeft = MOST_IMAGE_BYTES

  /** Returns undefined to embed an image while it fits, and otherwise the path to name it by. */
  function standIn(pixels: Pixels): string | undefined {
    const { byteLength } = typedData(pixels)
    if (byteLength <= bytesLeft) {
      bytesLeft -= byteLength
      return undefined
    }
    const source = provenances.get(pixels.data)?.path
    // A path alone does not say how a heightmap that stood for the whole graph was read.
    if (folder === undefined || source === undefined || (field as Node).samples)
      refuse(
        `An image of ${pixels.width}×${pixels.height} does not fit in a graph file. Name its file by its path in one.`,
      )
    const path = relative(outputFolder, resolve(folder, source)).split(sep).join('/')
    notes.push(
      `${path} is too large to go into the graph file, which names it. Keep them together.`,
    )
    return path
  }

  const json = saveGraph(field as Node, {
    others: others?.(),
    outputs: field.outputs as Outputs,
    standIn,
  })
  // Lists of numbers stay on one line.
  const text = JSON.stringify(json, null, 2).replace(/\[\n[-+\de.,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  )
  if (Buffer.byteLength(text) >= MAX_FILE_BYTES)
    refuse('It would pass 64 MiB. Keep large grids of numbers in PNG files.')
  await loadWithImages(text, outputFolder).catch((error) => refuse(error.message))
  await writeText(output, text)
  if (isFile(output)) note(`Wrote ${output}, whose output is ${JSON.stringify(json.output)}.`)
  showNotes(notes)
}
