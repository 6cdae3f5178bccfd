/** A bake in Node: a plan, an engine, and files that appear together or not at all. */

import { resolve } from 'node:path'
import type { Writable } from 'node:stream'
import type { FileDestination } from '../bake/files/map-file.ts'
import { FILE_PLAN_OPTIONS, type FilePlanOptions } from '../bake/files/options.ts'
import { type FilePlan, planFiles } from '../bake/files/plan.ts'
import { type OutputReport, prepareFiles } from '../bake/files/write.ts'
import { checkOptions } from '../bake/plan/options.ts'
import type { Bakeable } from '../bake/plan/selection.ts'
import { type Heightmap, underNames } from '../bake/run/arrays.ts'
import { InputError } from '../base/errors.ts'
import { ENGINE_OPTIONS, type EngineName, type EngineOptions } from '../engines/choose.ts'
import type { Sink } from '../formats/writer.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import type { BakeControl } from '../jobs/engine.ts'
import { commit } from './commit.ts'
import { createFile, type PendingFile } from './files.ts'
import { withEngineFor } from './run.ts'
import { sha256 } from './sha256.ts'

export interface NodeBakeOptions extends FilePlanOptions, EngineOptions {
  /** A file's path, or a stream, which is left open. */
  readonly output?: string | Writable
}

export interface BakeReport extends OutputReport {
  readonly engine: EngineName
  /** What really did the work, such as the GPU's name. */
  readonly renderer: string
}

/**
 * Returns a byte sink for a stream. Writers reuse their buffers and a stream may keep them, so it gets
 * copies.
 */
function streamSink(stream: Writable, signal?: AbortSignal): Sink {
  const ignore = (): void => {}
  return (bytes) =>
    new Promise<void>((done, fail) => {
      // A stream that nobody reads never calls back.
      const onAbort = (): void => end(signal?.reason)
      const onClose = (): void =>
        end(stream.errored ?? new Error('The stream was closed before the bake had ended.'))
      function end(error?: unknown): void {
        signal?.removeEventListener('abort', onAbort)
        stream.off('close', onClose)
        if (!error) stream.off('error', ignore)
        if (error) fail(error)
        else done()
      }
      signal?.throwIfAborted()
      signal?.addEventListener('abort', onAbort)
      // The callback reports a failure. With no listener, the same error would end the process.
      stream.once('error', ignore).once('close', onClose)
      stream.write(Buffer.from(bytes), end)
    })
}

/** Returns a report for each of the plan's outputs. */
export async function bakePlan(
  plan: FilePlan,
  options: EngineOptions & BakeControl,
): Promise<BakeReport[]> {
  const { preview } = plan
  const clash =
    preview &&
    plan.outputs.find(({ path }) => path !== undefined && resolve(path) === resolve(preview.path))
  if (clash)
    throw new InputError(
      `The heightmap and its preview are both ${clash.path}. Give them different names.`,
    )
  const files = new Map<string, PendingFile>()
  const open: FileDestination['open'] = (name) => {
    if (name === undefined)
      return { write: streamSink(plan.stream as Writable, options.signal), close() {} }
    if (!files.has(name)) files.set(name, createFile(name))
    return files.get(name) as PendingFile
  }

  try {
    const write = prepareFiles(plan, { open, sha256 })
    const reports = await withEngineFor(plan, options, async (chosen, control) =>
      (await write(chosen.engine, control)).map((report) => ({
        ...report,
        engine: chosen.name,
        renderer: chosen.engine.renderer,
        notes: [...chosen.notes, ...report.notes],
      })),
    )
    options.signal?.throwIfAborted()
    commit([...files.values()])
    return reports
  } finally {
    // Discard in reverse order: the first file made the folder, and can remove it only once it is empty.
    for (const file of [...files.values()].reverse()) file.discard()
  }
}

type ToFile = NodeBakeOptions & Required<Pick<NodeBakeOptions, 'output'>>
type WithOutputs = Required<Pick<NodeBakeOptions, 'outputs'>>

/** Bakes several fields in one pass, each to a file with its name. They appear together or not at all. */
export function bake<Name extends string>(
  fields: Readonly<Record<Name, Field<FieldKind>>>,
  options: ToFile,
): Promise<Record<Name, BakeReport>>
/** Bakes several fields in one pass, each to a `Float32Array`. */
export function bake<Name extends string>(
  fields: Readonly<Record<Name, Field<FieldKind>>>,
  options?: NodeBakeOptions,
): Promise<Record<Name, BakeReport & Heightmap>>
/** Bakes a graph's named outputs, each to a file with its name. */
export function bake(
  field: Field<FieldKind>,
  options: ToFile & WithOutputs,
): Promise<Record<string, BakeReport>>
/** Bakes a graph's named outputs, each to a `Float32Array`. */
export function bake(
  field: Field<FieldKind>,
  options: NodeBakeOptions & WithOutputs,
): Promise<Record<string, BakeReport & Heightmap>>
/** Bakes a field to a file or a stream, in memory that does not grow with the map. */
export function bake(field: Field<FieldKind>, options: ToFile): Promise<BakeReport>
/** Bakes a field to a `Float32Array`. */
export function bake(
  field: Field<FieldKind>,
  options?: NodeBakeOptions,
): Promise<BakeReport & Heightmap>
export async function bake(fields: Bakeable, options: NodeBakeOptions = {}): Promise<object> {
  checkOptions('bake', options, [...FILE_PLAN_OPTIONS, ...ENGINE_OPTIONS])
  const plan = planFiles('bake', fields, options)
  return underNames(plan, await bakePlan(plan, options))
}
