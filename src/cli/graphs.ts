/** Finds the graph that a command names: a graph file, a JavaScript module or a preset. */

import { existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chosen, type Imported, readJSON } from '../compat/foreign-json.ts'
import * as compat from '../compat/index.ts'
import { importNoiseModeler } from '../compat/noise-modeler/read.ts'
import { importNoisey } from '../compat/noisey/read.ts'
import { InputError, show } from '../compiler/errors.ts'
import { type Field, isNode, type Node } from '../graph/field.ts'
import { toJSON } from '../graph/file/save.ts'
import { fileNotes } from '../graph/notes.ts'
import { suggest } from '../graph/validate.ts'
import { fromJSON } from '../nodes/catalogue.ts'
import { readNamedImage } from '../platform/read-image.ts'
import { PRESETS } from '../presets/index.ts'
import { showNotes } from './terminal.ts'

/** The flags of every command that takes a graph. */
export interface GraphFlags {
  readonly node?: string
  readonly set?: Record<string, number>
  readonly time?: number
}

export const MAX_FILE_BYTES = 64 * 2 ** 20

/** UTF-8, or UTF-16 with or without its mark. JSON begins with ASCII, so a zero byte gives UTF-16 away. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding =
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD')[0].split('\n').length
    throw new InputError(
      `line ${line}: This is not UTF-8 or UTF-16 text. If it is a graph file, save it as UTF-8.`,
    )
  }
}

/** A field, and the others in its file that a conversion should keep. */
interface Loaded {
  readonly field: Field
  others?(): Node[]
  /** Where the paths of its images start from, if it is a graph file. */
  readonly folder?: string
}

/** The file is recognised by its keys, whatever it is called. */
function readGraphFile(path: string, output: string | undefined): Loaded {
  const stats = statSync(path)
  if (stats.isDirectory()) throw new InputError('This is a folder. Name a graph file in it.')
  if (stats.size > MAX_FILE_BYTES)
    throw new InputError('A graph file may be 64 MiB at most. Is this the right file?')
  const text = decode(readFileSync(path))
  const root = readJSON(text)
  const has = (pattern: RegExp): boolean =>
    root.type === 'object' && root.entries().some(([key]) => pattern.test(key))
  if (has(/^(format|nodes)$/) || !has(/^(moduleTypes|seeds|sources|generators)$/i)) {
    return {
      field: fromJSON(text, {
        output,
        nodes: compat,
        readImage: (name) => readNamedImage(resolve(dirname(path), name), name),
      }),
      folder: dirname(path),
    }
  }
  const isModeler = has(/^moduleTypes$/i)
  const imported = isModeler ? importNoiseModeler(root) : importNoisey(root)
  const otherNames = [...imported.fields.keys()].filter(
    (name) => name !== (output ?? imported.usual),
  )
  return {
    field: chosen(imported, isModeler ? 'type' : 'generator', output) as Field,
    others: () => otherNames.flatMap((name) => usable(imported, name)),
  }
}

/** A type with no output gives no field. */
function usable(imported: Imported, name: string): Node[] {
  try {
    return [chosen(imported, '', name)]
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

async function importModule(path: string, name = 'default'): Promise<Field> {
  if (/ts$/i.test(path) && !Reflect.get(process.features, 'typescript')) {
    throw new InputError(
      'This Node cannot run TypeScript. Compile it to JavaScript, or use Node 22.18 or later.',
    )
  }
  const exports = await import(pathToFileURL(resolve(path)).href)
  if (isNode(exports[name])) return exports[name] as Field
  throw new InputError(
    name === 'default'
      ? `The default export must be a field, not ${show(exports.default)}. Write: export default fbm(simplex())`
      : `It exports no field named ${show(name)}. ${suggest(name, Object.keys(exports))}`,
  )
}

/** `node` picks an output by name. A file wins over a preset of the same name, and a folder does not. */
async function findGraphs(graph: string, node?: string): Promise<Loaded> {
  const preset = PRESETS.get(graph)
  if (!preset && !existsSync(graph)) {
    throw new InputError(
      `${graph}: There is no such file. Check the path, or name a preset: ${[...PRESETS.keys()].join(', ')}.`,
    )
  }
  try {
    if (preset && !statSync(graph, { throwIfNoEntry: false })?.isFile()) {
      return {
        field: fromJSON(toJSON(preset.build(), { bounds: preset.bounds }), { output: node }),
      }
    }
    return /\.[cm]?[jt]s$/i.test(graph)
      ? { field: await importModule(graph, node) }
      : readGraphFile(graph, node)
  } catch (error) {
    throw new InputError(`${graph}: ${error instanceof Error ? error.message : show(error)}`)
  }
}

export async function loadGraphs(graph: string, node?: string): Promise<Loaded> {
  const loaded = await findGraphs(graph, node)
  showNotes(fileNotes(loaded.field as Node))
  return loaded
}

export const loadField = async (graph: string, node?: string): Promise<Field> =>
  (await loadGraphs(graph, node)).field
