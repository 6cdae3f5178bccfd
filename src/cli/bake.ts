/** `noiseloom bake`: bakes a graph to files, and prints what was written. */
import type { FileOutput } from '../bake/files/output.ts'
import { planFiles } from '../bake/files/plan.ts'
import { overviewOf, pathsOf } from '../bake/files/write.ts'
import type { ImporterOptions } from '../bake/importers/terrain.ts'
import { underNames } from '../bake/run/arrays.ts'
import { InputError } from '../base/errors.ts'
import { type EngineOptions, fallbackNote, hasDriver, retryNote } from '../engines/choose.ts'
import { driverOf } from '../engines/gpu-common/drivers.ts'
import { ELEVATION_RANGES } from '../formats/encoders.ts'
import { type BakeReport, bakePlan, type NodeBakeOptions } from '../platform/bake.ts'
import { isDependency } from '../platform/files-read.ts'
import { PRESETS } from '../presets/index.ts'
import { type GraphFlags, loadField, withoutInputFlags } from './load-graph.ts'
import { note, print, progressBar, showNotes, table } from './terminal.ts'

export interface BakeFlags extends GraphFlags, NodeBakeOptions, ImporterOptions {
  readonly output: string
  readonly size?: Pick<NodeBakeOptions, 'width' | 'height' | 'layers'>
  readonly json?: boolean
}

const onEngine: EngineOptions['onEngine'] = ({ engine, renderer, reason }) => {
  if (reason) showNotes([fallbackNote(reason, engine)])
  const isSoftware = hasDriver(engine) && driverOf(renderer) !== 'hardware'
  note(`Engine: ${engine}, ${isSoftware ? 'on a software renderer: ' : ''}${renderer}`)
}

/** Engine callbacks that tell the user which engine runs, and of any fallback or retry. */
export const ANNOUNCING: EngineOptions = {
  onEngine,
  onRetry: (reason, engine) => showNotes([retryNote(reason, engine)]),
}

const short = (value: number): number => Number(value.toPrecision(6))

/** Prints what one output wrote. Only the lead output is given `seconds`, and gets the full summary. */
function summarise(
  report: BakeReport,
  { cut }: FileOutput,
  flags: BakeFlags,
  seconds?: number,
): void {
  const { width, height, channels, min, max, range, maxError, files } = report
  const written =
    files.length > 1
      ? `${files[0]} and ${files.length - 1} more`
      : (files[0] ?? 'to standard output')
  const size =
    [cut?.width ?? width, cut?.height ?? height, flags.size?.layers].filter(Boolean).join('×') +
    (cut ? ' each' : '')
  const hasLevels = range && !((flags.format ?? '') in ELEVATION_RANGES)
  const levels = hasLevels ? `Black is ${short(range[0])} and white is ${short(range[1])}.` : ''
  if (seconds === undefined) {
    note(
      `Wrote ${written}: ${size}. ${channels === 1 && `${range}` !== '0,1' ? levels : ''}`.trim(),
    )
    return
  }
  note(
    `Wrote ${written}: ${size}, from ${short(min)} to ${short(max)}, in ${seconds.toFixed(1)} s.`,
  )
  if (levels) note(levels)
  if (maxError !== undefined) note(`The mesh is within ${short(maxError)} of every sample.`)
}

function toStandardOutput({ json, format = 'png' }: BakeFlags): NodeBakeOptions {
  if (json)
    throw new InputError('The map and --json cannot both go to standard output. Give -o a file.')
  if (process.stdout.isTTY)
    throw new InputError('A map is not text. Pipe it into a program, or give -o a file.')
  return { output: process.stdout, format }
}

export async function bakeCommand(graph: string, flags: BakeFlags): Promise<void> {
  const { size, set, json, ...rest } = withoutInputFlags(flags)
  const began = performance.now()
  const stream = flags.output === '-' ? toStandardOutput(flags) : {}
  const field = await loadField(graph, flags)
  const tint = flags.preview === undefined ? undefined : PRESETS.get(graph)?.tint
  const options = { tint, ...rest, ...size, ...stream, params: set, histogram: json }
  const plan = planFiles('bake', field, options)
  const { outputs, lead } = plan
  const paths = outputs.flatMap(pathsOf)
  // A PNG that -o names may be baked in place, as released scripts do.
  const isInPlace = (path: string): boolean => path === flags.output && /\.png$/i.test(path)
  const input = paths.find((path) => isDependency(path) && !isInPlace(path))
  if (input)
    throw new InputError(`The bake would replace ${input}, which it reads. Give -o another name.`)

  const bar = progressBar()
  const reports = await bakePlan(plan, {
    ...options,
    ...ANNOUNCING,
    onProgress: bar.update,
  }).finally(bar.stop)
  const seconds = (performance.now() - began) / 1000
  const { lead: report, dialog, notes } = overviewOf(plan, reports)
  summarise(report, lead, flags, seconds)
  for (const [index, other] of reports.entries())
    if (other !== report) summarise(other, outputs[index], flags)
  if (flags.preview) note(`Wrote ${flags.preview}.`)
  showNotes(notes)
  const named = lead.name ? underNames(plan, reports) : undefined
  const files = reports.flatMap((output) => output.files)
  if (json)
    print(
      JSON.stringify({
        output: lead.path,
        ...report,
        files,
        notes,
        dialog,
        outputs: named,
        seconds: short(seconds),
      }),
    )
  else if (dialog) print(table(Object.entries(dialog).map(([label, value]) => [label, `${value}`])))
}
