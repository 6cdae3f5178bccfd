/** Reads a graph file: ours, with the images that it names, or one of noisey or Noise Modeler. */
import { resolve } from 'node:path'
import { InputError } from '../base/errors.ts'
import { chosen, type Imported, readJSON } from '../compat/foreign-json.ts'
import * as compat from '../compat/index.ts'
import { importNoiseModeler } from '../compat/noise-modeler/read.ts'
import { importNoisey } from '../compat/noisey/read.ts'
import type { Field, Node } from '../graph/field.ts'
import { decodeText } from '../graph/file/text.ts'
import type { Pixels } from '../graph/pixels.ts'
import { fromJSON } from '../nodes/catalogue.ts'
import { loadPixels } from '../platform/read-image.ts'
import type { Source } from '../readers/raster.ts'

export const MAX_FILE_BYTES = 64 * 2 ** 20

/** A field, and the others in its file that a conversion should keep. */
export interface Loaded {
  readonly field: Field
  others?(): Node[]
  /** The folder that the paths of its images are relative to. */
  readonly folder?: string
}

/** A placeholder image that suits any node, used while the names of the real ones are collected. */
const STAND_IN: Pixels = { width: 1, height: 1, data: Uint8Array.of(1, 1, 1) }

/** Loading a graph is synchronous, and reading some images is not. So it loads again once they are read. */
export async function loadWithImages(
  text: string,
  folder: string,
  output?: string,
): Promise<Field> {
  const images = new Map<string, Pixels | Error>()
  for (;;) {
    const missing = new Set<string>()
    function readImage(name: string): Pixels {
      const image = images.get(name)
      if (image instanceof Error) throw image
      if (!image) missing.add(name)
      return image ?? STAND_IN
    }
    try {
      const field = fromJSON(text, { output, nodes: compat, readImage })
      if (missing.size === 0) return field
    } catch (error) {
      if (missing.size === 0) throw error
    }
    for (const name of missing)
      images.set(name, await loadPixels(resolve(folder, name), name).catch((error: Error) => error))
  }
}

/** Returns the named field in a list, which is empty for a Noise Modeler type that has no output. */
function usable(imported: Imported, name: string): Node[] {
  try {
    return [chosen(imported, '', name)]
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

/** Reads a graph file. Its format is recognised by its keys, whatever the file is called. */
export async function readGraphFile(
  source: Source,
  folder: string,
  output?: string,
): Promise<Loaded> {
  if (source.size > MAX_FILE_BYTES)
    throw new InputError('A graph file may be 64 MiB at most. Is this the right file?')
  const text = decodeText(source.read(0, source.size))
  const root = readJSON(text)
  const has = (pattern: RegExp): boolean =>
    root.type === 'object' && root.entries().some(([key]) => pattern.test(key))
  if (has(/^(format|nodes)$/) || !has(/^(moduleTypes|seeds|sources|generators)$/i))
    return { field: await loadWithImages(text, folder, output), folder }
  const isModeler = has(/^moduleTypes$/i)
  const imported = isModeler ? importNoiseModeler(root) : importNoisey(root)
  const otherNames = [...imported.fields.keys()].filter(
    (name) => name !== (output ?? imported.defaultName),
  )
  return {
    field: chosen(imported, isModeler ? 'type' : 'generator', output) as Field,
    others: () => otherNames.flatMap((name) => usable(imported, name)),
  }
}
