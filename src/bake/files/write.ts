/** Runs a plan for files: gives each output its sinks, and reports what was written. */

import { withSuffixes } from '../../base/file-names.ts'
import type { Bounds } from '../../graph/field.ts'
import type { Range } from '../../graph/view.ts'
import type { BakeControl, Engine } from '../../jobs/engine.ts'
import type { Histogram } from '../../jobs/histogram.ts'
import { type Dialog, dialogNotes, dialogOf } from '../importers/dialog.ts'
import { levelNotes } from '../notes/levels.ts'
import { isFlat, outcomeNotes } from '../notes/samples.ts'
import { type ArraySink, arraySinks, type BakeSummary, summaryOf } from '../run/arrays.ts'
import { type Outcome, runPlan } from '../run/index.ts'
import type { FileDestination } from './map-file.ts'
import { graphMetadata } from './metadata.ts'
import type { FileOutput } from './output.ts'
import type { FilePlan } from './plan.ts'
import { FileSink, HistogramSink, PreviewSink } from './sinks.ts'

export interface OutputReport extends BakeSummary {
  /** The number of layers, if it is a volume. */
  readonly layers?: number
  readonly bounds: Bounds
  /** The values that the least and the greatest level stand for. Only an integer file has a range. */
  readonly range?: Range
  /** How many samples lay beyond that range. */
  readonly clipped: number
  /** The greatest vertical distance between a sample and the terrain mesh, if a mesh was written. */
  readonly maxError?: number
  readonly histogram?: Histogram
  /** The maps that were written. */
  readonly files: readonly string[]
  /** What was probably not meant, and what went wrong on the way but was overcome. */
  readonly notes: readonly string[]
}

interface Sinks {
  readonly array?: ArraySink
  readonly file?: FileSink
  readonly preview?: PreviewSink
  readonly histogram?: HistogramSink
}

/** Returns the paths of an output's files, before the suffixes of faces and frames. */
export const pathsOf = ({ cut, path }: FileOutput): string[] =>
  cut?.paths.flat() ?? (path === undefined ? [] : [path])

function reportOf(
  plan: FilePlan,
  output: FileOutput,
  outcome: Outcome,
  { array, file, histogram }: Sinks,
  notes: readonly string[],
): OutputReport {
  const { encoding, rounding, faces } = output
  const summary = summaryOf(outcome)
  const channels = encoding?.writer.channels ?? summary.channels
  const { range, clipped = 0 } = file ?? {}
  const onLevels =
    encoding && range && !rounding
      ? levelNotes(encoding.format, range, { ...summary, clipped, isFlat: isFlat(outcome) })
      : []
  return {
    ...summary,
    channels,
    bounds: faces[0].bounds,
    range,
    clipped,
    maxError: encoding?.format === 'glb' && channels === 1 ? encoding.writer.maxError : undefined,
    histogram: histogram?.counter.result,
    files: plan.maps.flatMap(({ suffixes }) =>
      pathsOf(output).map((path) => withSuffixes(path, suffixes)),
    ),
    notes: [...plan.notes, ...notes, ...outcomeNotes(outcome, onLevels)],
    ...(array && { data: array.array }),
  }
}

/** Runs the plan on an engine that makes digests. Returns a report for each output, in the plan's order. */
export type WriteFiles = (engine: Engine, control: BakeControl) => Promise<OutputReport[]>

/** Opens the first files and makes the arrays now, so that a bad path or size is refused before an engine starts. */
export function prepareFiles(plan: FilePlan, destination: FileDestination): WriteFiles {
  const { outputs, lead, preview, data } = plan
  const hasFiles = !!lead.encoding
  const arrays = !hasFiles || data !== undefined ? arraySinks(plan, data) : []
  const { main, outputs: named } = plan.graph
  const source = hasFiles
    ? graphMetadata(main, destination.sha256, named)
    : { graph: {}, notes: [] }
  for (const path of [...outputs.map((output) => pathsOf(output)[0]), preview?.path])
    if (path !== undefined) destination.open(withSuffixes(path, plan.maps[0].suffixes))

  function sinksOf(output: FileOutput, index: number, fitted?: Outcome): Sinks {
    const { encoding, faces } = output
    const range =
      encoding?.range === 'fit' ? fitted && ([fitted.min, fitted.max] as const) : encoding?.range
    return {
      array: arrays[index],
      file: encoding && new FileSink(output, destination, source.graph, range),
      preview:
        preview && output === lead
          ? new PreviewSink(preview, faces[0].grid, destination)
          : undefined,
      histogram: plan.hasHistogram ? new HistogramSink() : undefined,
    }
  }

  return async (engine, { signal, onProgress }) => {
    // A fitted range is needed before the first row is written. Baking twice avoids buffering the samples.
    const passes = outputs.some(({ encoding }) => encoding?.range === 'fit') ? 2 : 1
    const controlOf = (pass: number): BakeControl => ({
      signal,
      onProgress: (done) => onProgress?.((pass + done) / passes),
    })
    const fitted = passes > 1 ? await runPlan(plan, engine, [], controlOf(0)) : []
    const sinks = outputs.map((output, index) => sinksOf(output, index, fitted[index]))
    const lists = sinks.map((outputSinks) => Object.values(outputSinks).filter(Boolean))
    const outcomes = await runPlan(plan, engine, lists, controlOf(passes - 1))
    return outputs.map((output, index) =>
      reportOf(plan, output, outcomes[index], sinks[index], source.notes),
    )
  }
}

/** A bake of several outputs, taken as one. */
export interface Overview<Report extends OutputReport> {
  /** The report of the output that stands for the whole bake. */
  readonly lead: Report
  /** With `for`: what to type into the importer. */
  readonly dialog?: Dialog
  /** The notes of every output and of the dialog, each once. */
  readonly notes: string[]
}

export function overviewOf<Report extends OutputReport>(
  plan: FilePlan,
  reports: readonly Report[],
): Overview<Report> {
  const { terrain } = plan
  const lead = reports[plan.outputs.indexOf(plan.lead)]
  const dialog = terrain && dialogOf(terrain, terrain.layers, lead.range)
  const onDialog = terrain && dialog ? dialogNotes(terrain, dialog) : []
  return {
    lead,
    dialog,
    notes: [...new Set([...reports.flatMap(({ notes }) => notes), ...onDialog])],
  }
}
