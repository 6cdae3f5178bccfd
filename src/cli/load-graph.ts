/** Finds the graph that a command names: a graph file, a heightmap, a JavaScript module or a preset. */

import { existsSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { InputError, show } from '../base/errors.ts'
import type { Field, Node } from '../graph/field.ts'
import { toJSON } from '../graph/file/save.ts'
import { fileNotes } from '../graph/notes.ts'
import { fromJSON } from '../nodes/catalogue.ts'
import { reportDependency } from '../platform/files-read.ts'
import { type OpenSource, openSource, sourceOfBytes, unreadable } from '../platform/read-image.ts'
import { withSimulations } from '../platform/run.ts'
import { PRESETS } from '../presets/index.ts'
import { decoderFor } from '../readers/index.ts'
import { type HeightmapOptions, heightmapIn } from '../readers/load.ts'
import { type Loaded, readGraphFile } from './graph-files.ts'
import { importModule, isModule } from './graph-modules.ts'
import { readParams } from './params.ts'
import { progressBar, showNotes } from './terminal.ts'

/** The flags that say how to read what a command names. */
export interface InputFlags {
  readonly node?: string
  readonly inputEncoding?: HeightmapOptions['encoding']
  readonly inputSize?: Pick<HeightmapOptions, 'width' | 'height'>
  readonly inputRange?: HeightmapOptions['range']
}

/** The flags of every command that evaluates a graph. */
export interface GraphFlags extends InputFlags {
  readonly set?: Record<string, number>
  readonly time?: number
}

export function withoutInputFlags<Flags extends InputFlags>(
  flags: Flags,
): Omit<Flags, keyof InputFlags> {
  const { node, inputEncoding, inputSize, inputRange, ...rest } = flags
  return rest
}

/** Runs `read`, and prefixes any error with the graph's name. */
async function namingErrors<T>(name: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (error) {
    throw new InputError(`${name}: ${error instanceof Error ? error.message : show(error)}`)
  }
}

async function standardInput(): Promise<OpenSource> {
  if (process.stdin.isTTY)
    throw new InputError('The name - stands for standard input. Pipe a file into the command.')
  return sourceOfBytes(await buffer(process.stdin), 'standard input')
}

async function readFile(path: string, flags: InputFlags): Promise<Loaded> {
  const { node, inputEncoding: encoding, inputSize, inputRange: range } = flags
  let source: OpenSource | undefined
  try {
    const opened = path === '-' ? await standardInput() : openSource(path)
    source = opened
    if (!decoderFor(opened, inputSize))
      return await namingErrors(opened.name, () => readGraphFile(opened, dirname(path), node))
    if (node !== undefined)
      throw new InputError(`${opened.name} is a heightmap, which has no nodes. Leave out --node.`)
    const { width, height = width } = inputSize ?? {}
    return { field: await heightmapIn(opened, { width, height, encoding, range }), folder: '.' }
  } catch (error) {
    throw unreadable(source?.name ?? path, error)
  } finally {
    source?.close()
  }
}

/** A file wins over a preset of the same name, and a folder does not. */
async function findGraphs(graph: string, flags: InputFlags): Promise<Loaded> {
  const preset = PRESETS.get(graph)
  const { node } = flags
  reportDependency(graph)
  if (!preset && graph !== '-' && !existsSync(graph)) {
    throw new InputError(
      `${graph}: There is no such file. Check the path, or name a preset: ${[...PRESETS.keys()].join(', ')}.`,
    )
  }
  const stats = statSync(graph, { throwIfNoEntry: false })
  if (preset && !stats?.isFile())
    return namingErrors(graph, () => ({
      field: fromJSON(toJSON(preset.build(), { bounds: preset.bounds }), { output: node }),
    }))
  if (stats?.isDirectory())
    throw new InputError(`${graph}: This is a folder. Name a graph file in it.`)
  if (isModule(graph))
    return namingErrors(graph, async () => ({ field: await importModule(graph, node) }))
  return readFile(graph, flags)
}

export async function loadGraphs(graph: string, flags: GraphFlags = {}): Promise<Loaded> {
  const loaded = await findGraphs(graph, flags)
  const field = loaded.field as Node
  const stray = (['Encoding', 'Size', 'Range'] as const).find((name) => flags[`input${name}`])
  if (stray && !field.samples)
    throw new InputError(
      `--input-${stray.toLowerCase()} is for a heightmap file, and ${graph} is a graph. Leave it out.`,
    )
  readParams(field, flags.set)
  showNotes(fileNotes(field))
  return loaded
}

export const loadField = async (graph: string, flags?: GraphFlags): Promise<Field> =>
  (await loadGraphs(graph, flags)).field

/**
 * Loads a field and runs its simulations on worker threads, for a command that then evaluates it on this
 * thread.
 */
export async function loadSimulated(graph: string, flags: GraphFlags): Promise<Field> {
  const field = await loadField(graph, flags)
  const bar = progressBar()
  const options = { params: flags.set, onProgress: (done: number) => bar.update(2 * done) }
  return withSimulations([field as Node], options, async () => field).finally(bar.stop)
}
