/** A bake in a page: the plan that the command would make, run on the cpu engine, into blobs. */
import { sha256 as hashOf } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'
import { type Dialog, dialogNotes, dialogOf } from '../bake/importers/dialog.ts'
import type { ImporterOptions } from '../bake/importers/terrain.ts'
import type { Destination } from '../bake/map-file.ts'
import { PLAN_OPTIONS, type PlanOptions } from '../bake/options.ts'
import { planBake } from '../bake/plan.ts'
import type { Sha256 } from '../bake/record.ts'
import { type OutputReport, Recorder } from '../bake/recorder.ts'
import { runPlan } from '../bake/run.ts'
import { InputError, show } from '../compiler/errors.ts'
import { digesting } from '../engines/digesting.ts'
import { pageThreads } from '../engines/page-threads.ts'
import { ROW_RUNNER } from '../engines/reference/rows.ts'
import { ENCODING_SIMD_RUNNER } from '../engines/simd/encoding-runner.ts'
import type { CpuEngine } from '../engines/simd/index.ts'
import { cpuQueue } from '../engines/simd/queue.ts'
import { afterSimulating } from '../engines/simulating.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { checkField, checkOptionNames } from '../graph/validate.ts'

export interface FileOptions extends Omit<PlanOptions, 'data' | 'output'>, ImporterOptions {
  /** The file's name, or for several files the start of their names. */
  readonly output: string
}

/** Its figures are those of the heights. */
export interface FilesReport extends Omit<OutputReport, 'files'> {
  /** By their names. */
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

/** Gives the files that `noiseloom bake` would write. Call it in a worker, to keep the page smooth. */
export async function bakeFiles(
  field: Field<FieldKind>,
  options: FileOptions,
): Promise<FilesReport> {
  checkOptionNames('bakeFiles', options, [
    ...PLAN_OPTIONS.filter((name) => name !== 'data'),
    'for',
    'tileSize',
  ])
  if (typeof options.output !== 'string' || !options.output)
    throw new InputError(
      `output must be a file's name, such as "land.png", not ${show(options.output)}.`,
    )
  const plan = planBake(checkField('bakeFiles', field), options)
  const { outputs, lead, terrain } = plan

  async function runOn(cpu: CpuEngine): Promise<FilesReport> {
    const parts = new Map<string, Blob[]>()
    const open: Destination['open'] = (name = '') => {
      const own = parts.get(name) ?? []
      parts.set(name, own)
      return { write: (bytes) => own.push(new Blob([bytes.slice()])), close() {} }
    }
    const recorders = new Map(
      outputs.map((output) => [output.name, new Recorder(plan, output, { open, sha256 })]),
    )
    const engine = digesting(cpu)
    const sources = outputs.map(({ source }) => source)
    const reports = await afterSimulating(sources, cpu.simulator, options, (control) =>
      runPlan(plan, engine, recorders, control),
    ).finally(engine.close)
    const report = reports[outputs.indexOf(lead)]
    const dialog = terrain && dialogOf(terrain, terrain.layers, report.range)
    const notes = [
      ...plan.notes,
      ...reports.flatMap((one) => one.notes),
      ...(terrain && dialog ? dialogNotes(terrain, dialog, options.scale) : []),
    ]
    const files = Object.fromEntries([...parts].map(([name, own]) => [name, new Blob(own)]))
    return { ...report, files, dialog, notes: [...new Set(notes)] }
  }
  return cpuQueue(pageThreads(), { simd: ENCODING_SIMD_RUNNER, float64: ROW_RUNNER }).run(runOn)
}
