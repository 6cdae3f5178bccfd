/** A bake in Node: a plan, an engine, and files that appear together or not at all. */

import { resolve } from 'node:path'
import type { Writable } from 'node:stream'
import type { Heightmap } from '../bake/collect.ts'
import type { Destination } from '../bake/map-file.ts'
import type { Bakeable } from '../bake/members.ts'
import { PLAN_OPTIONS, type PlanOptions } from '../bake/options.ts'
import { type BakePlan, planBake } from '../bake/plan.ts'
import { type OutputReport, Recorder } from '../bake/recorder.ts'
import { runPlan } from '../bake/run.ts'
import { InputError } from '../compiler/errors.ts'
import {
  ENGINE_OPTIONS,
  type EngineName,
  type EngineOptions,
  withEngine,
} from '../engines/index.ts'
import type { Sink } from '../formats/writer.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { checkOptionNames } from '../graph/validate.ts'
import { commit } from './commit.ts'
import { createFile, type PendingFile } from './files.ts'
import { NODE } from './index.ts'
import { sha256 } from './sha256.ts'
import { withSimulations } from './simulate.ts'

export interface NodeBakeOptions extends PlanOptions, EngineOptions {
  /** A file's path, or a stream, which is left open. */
  readonly output?: string | Writable
}

export interface BakeReport extends OutputReport {
  readonly engine: EngineName
  /** What really did the work, such as the GPU's name. */
  readonly renderer: string
}

/** Bytes may be overwritten after they are written, and a stream may keep them, so it gets a copy. */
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
      // The callback reports a failure. Unheard, the same error would end the process.
      stream.once('error', ignore).once('close', onClose)
      stream.write(Buffer.from(bytes), end)
    })
}

/** Gives a report for each of the plan's outputs. Of `options`, it heeds only those that are no part of a plan. */
export async function bakePlan(plan: BakePlan, options: NodeBakeOptions): Promise<BakeReport[]> {
  const { preview, maps } = plan
  const clash =
    preview &&
    plan.outputs.find(({ path }) => path !== undefined && resolve(path) === resolve(preview.path))
  if (clash)
    throw new InputError(
      `The heightmap and its preview are both ${clash.path}. Give them different names.`,
    )
  const files = new Map<string, PendingFile>()
  const open: Destination['open'] = (name) => {
    if (name === undefined)
      return { write: streamSink(options.output as Writable, options.signal), close() {} }
    if (!files.has(name)) files.set(name, createFile(name))
    return files.get(name) as PendingFile
  }

  try {
    const destination = { open, sha256 }
    const recorders = new Map(
      plan.outputs.map((output) => [
        output.name,
        new Recorder(plan, output, destination, options.data),
      ]),
    )
    const workload = { first: maps[0].jobs[0], count: maps.length * maps[0].jobs.length }
    const sources = plan.outputs.map(({ source }) => source)
    const reports = await withSimulations(sources, options, (control) =>
      withEngine(NODE, control, workload, async (chosen) =>
        (await runPlan(plan, chosen.engine, recorders, control)).map((report) => ({
          ...report,
          engine: chosen.name,
          renderer: chosen.engine.renderer,
          notes: [...plan.notes, ...chosen.notes, ...report.notes],
        })),
      ),
    )
    options.signal?.throwIfAborted()
    commit([...files.values()])
    return reports
  } finally {
    // The first to be made has made the folder.
    for (const file of [...files.values()].reverse()) file.discard()
  }
}

type ToFile = NodeBakeOptions & Required<Pick<NodeBakeOptions, 'output'>>
type Several = Required<Pick<NodeBakeOptions, 'outputs'>>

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
  options: ToFile & Several,
): Promise<Record<string, BakeReport>>
/** Bakes a graph's named outputs, each to a `Float32Array`. */
export function bake(
  field: Field<FieldKind>,
  options: NodeBakeOptions & Several,
): Promise<Record<string, BakeReport & Heightmap>>
/** Bakes a field to a file or a stream, in memory that does not grow with the map. */
export function bake(field: Field<FieldKind>, options: ToFile): Promise<BakeReport>
/** Bakes a field to a `Float32Array`. */
export function bake(
  field: Field<FieldKind>,
  options?: NodeBakeOptions,
): Promise<BakeReport & Heightmap>
export async function bake(fields: Bakeable, options: NodeBakeOptions = {}): Promise<object> {
  checkOptionNames('bake', options, [...PLAN_OPTIONS, ...ENGINE_OPTIONS])
  const plan = planBake(fields, options)
  const reports = await bakePlan(plan, options)
  return plan.lead.name
    ? Object.fromEntries(plan.outputs.map(({ name }, index) => [name, reports[index]]))
    : reports[0]
}
