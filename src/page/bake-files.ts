/** A bake in a page: the plan that the command would make, run on the cpu engine, into blobs. */
import { sha256 as hashOf } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import type { FileDestination } from '../bake/files/map-file.ts'
import type { Sha256 } from '../bake/files/metadata.ts'
import { FILE_PLAN_OPTIONS, type FilePlanOptions } from '../bake/files/options.ts'
import { type FilePlan, planFiles } from '../bake/files/plan.ts'
import { type OutputReport, overviewOf, prepareFiles } from '../bake/files/write.ts'
import type { Dialog } from '../bake/importers/dialog.ts'
import type { ImporterOptions } from '../bake/importers/terrain.ts'
import { checkOptions } from '../bake/plan/options.ts'
import type { Bakeable } from '../bake/plan/selection.ts'
import { InputError, show } from '../base/errors.ts'
import { ENCODING_SIMD_RUNNER } from '../engines/cpu/encoding-runner.ts'
import type { CpuEngine } from '../engines/cpu/index.ts'
import { cpuQueue } from '../engines/cpu/queue.ts'
import { ROW_RUNNER } from '../engines/reference/rows.ts'
import { afterSimulating } from '../engines/simulating.ts'
import { digesting } from '../engines/threads/digesting.ts'
import { pageThreads } from '../engines/threads/page-threads.ts'
import type { BakeControl } from '../jobs/engine.ts'

export interface FileOptions extends Omit<FilePlanOptions, 'data' | 'output'>, ImporterOptions {
  /** The file's name, or for several files the start of their names. */
  readonly output: string
}

/** The result of `bakeFiles`. Its statistics are those of the heights. */
export interface FilesReport extends Omit<OutputReport, 'files'> {
  /** The files, keyed by name. */
  readonly files: Readonly<Record<string, Blob>>
  /** With `for`: what to type into the importer. */
  readonly dialog?: Dialog
}

const sha256: Sha256 = (data) =>
  bytesToHex(
    hashOf(
      typeof data === 'string'
        ? new TextEncoder().encode(data)
        : new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
    ),
  )

const FILE_OPTIONS = [...FILE_PLAN_OPTIONS.filter((name) => name !== 'data'), 'for', 'tileSize']

/**
 * The code that a page's workers run. They also encode their rows, but do no float64, for which they
 * would need the whole library.
 */
const RUNNERS = { simd: ENCODING_SIMD_RUNNER, float64: ROW_RUNNER }

async function bakeBlobs(
  plan: FilePlan,
  cpu: CpuEngine,
  { onProgress, signal }: BakeControl,
): Promise<FilesReport> {
  const parts = new Map<string, Blob[]>()
  const open: FileDestination['open'] = (name = '') => {
    const blobs = parts.get(name) ?? []
    parts.set(name, blobs)
    return { write: (bytes) => blobs.push(new Blob([bytes.slice()])), close() {} }
  }
  const write = prepareFiles(plan, { open, sha256 })
  const engine = digesting(cpu)
  const reports = await afterSimulating(
    plan.outputs.map(({ source }) => source),
    cpu.simulator,
    { params: plan.params, onProgress, signal },
    (control) => write(engine, control),
  ).finally(engine.close)
  const { lead, dialog, notes } = overviewOf(plan, reports)
  const files = Object.fromEntries([...parts].map(([name, blobs]) => [name, new Blob(blobs)]))
  return { ...lead, files, dialog, notes }
}

/** Returns the files that `noiseloom bake` would write, of one field or of several under names. Call it in a worker, to keep the page smooth. */
export async function bakeFiles(fields: Bakeable, options: FileOptions): Promise<FilesReport> {
  checkOptions('bakeFiles', options, FILE_OPTIONS)
  if (typeof options.output !== 'string' || !options.output)
    throw new InputError(
      `output must be a file's name, such as "land.png", not ${show(options.output)}.`,
    )
  const plan = planFiles('bakeFiles', fields, options)
  return cpuQueue(pageThreads(), RUNNERS).run((cpu) => bakeBlobs(plan, cpu, options))
}
