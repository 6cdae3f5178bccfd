import { dialogNotes, dialogOf, type ImporterName } from '../bake/importers.ts'
import { planBake } from '../bake/plan.ts'
import { driverOf } from '../engines/drivers.ts'
import { type EngineOptions, fallbackNote, hasDriver, retryNote } from '../engines/index.ts'
import { ELEVATION_RANGES } from '../formats/encoders.ts'
import { type BakeReport, bakePlan, type NodeBakeOptions } from '../platform/bake.ts'
import { PRESETS } from '../presets/index.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { note, print, progressBar, showNotes, table } from './terminal.ts'

export interface BakeFlags extends GraphFlags, NodeBakeOptions {
  readonly output: string
  readonly size?: Pick<NodeBakeOptions, 'width' | 'height' | 'layers'>
  readonly for?: ImporterName
  readonly json?: boolean
}

const onEngine: EngineOptions['onEngine'] = ({ engine, renderer, reason }) => {
  if (reason) showNotes([fallbackNote(reason, engine)])
  const isSoftware = hasDriver(engine) && driverOf(renderer) !== 'hardware'
  note(`Engine: ${engine}, ${isSoftware ? 'on a software renderer: ' : ''}${renderer}`)
}

export const ANNOUNCING: EngineOptions = {
  onEngine,
  onRetry: (reason, engine) => showNotes([retryNote(reason, engine)]),
}

const short = (value: number): number => Number(value.toPrecision(6))

function summarise(report: BakeReport, flags: BakeFlags, seconds: number): void {
  const { width, height, min, max, range, maxError, files } = report
  const written = files.length > 1 ? `${files[0]} and ${files.length - 1} more` : files[0]
  const size = [width, height, flags.size?.layers].filter(Boolean).join('×')
  note(
    `Wrote ${written}: ${size}, from ${short(min)} to ${short(max)}, in ${seconds.toFixed(1)} s.`,
  )
  if (range && !((flags.format ?? '') in ELEVATION_RANGES))
    note(`Black is ${short(range[0])} and white is ${short(range[1])}.`)
  if (maxError !== undefined) note(`The mesh is within ${short(maxError)} of every sample.`)
  if (flags.preview) note(`Wrote ${flags.preview}.`)
}

export async function bakeCommand(graph: string, flags: BakeFlags): Promise<void> {
  const { size, node, set, json, for: importer, ...rest } = flags
  const began = performance.now()
  const field = await loadField(graph, node)
  const tint = flags.preview === undefined ? undefined : PRESETS.get(graph)?.tint
  const options = { tint, ...rest, ...size, params: set, histogram: json }
  const plan = planBake(field, options, importer)

  const bar = progressBar()
  const [report] = await bakePlan(plan, {
    ...options,
    ...ANNOUNCING,
    onProgress: bar.update,
  }).finally(bar.stop)
  const seconds = (performance.now() - began) / 1000
  summarise(report, flags, seconds)
  const notes = [...report.notes, ...(importer ? dialogNotes(importer, report, flags.scale) : [])]
  showNotes(notes)
  const dialog = importer && dialogOf(importer, report, flags.scale)
  if (json)
    print(JSON.stringify({ output: plan.path, ...report, notes, dialog, seconds: short(seconds) }))
  else if (dialog) print(table(Object.entries(dialog).map(([label, value]) => [label, `${value}`])))
}
