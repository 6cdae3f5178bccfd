import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import { driverOf } from '../node/browser/drivers.ts'
import type { EngineOptions } from '../node/engines/choose.ts'
import { type BakeOptions, type BakeReport, bake } from '../node/index.ts'
import { PRESETS } from '../presets/index.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { dialogOf, type ImporterName, optionsFor } from './importers.ts'
import { note, print, progressBar, table } from './terminal.ts'

export interface BakeFlags extends GraphFlags, BakeOptions {
  readonly output: string
  readonly size?: Pick<BakeOptions, 'width' | 'height' | 'layers'>
  readonly for?: ImporterName
  readonly json?: boolean
}

const onEngine: EngineOptions['onEngine'] = ({ engine, renderer, reason }) => {
  if (reason) note(`${reason}\nBaking on the CPU instead.`)
  const isSoftware = engine === 'gpu' && driverOf(renderer) !== 'hardware'
  note(`Engine: ${engine}, ${isSoftware ? 'on a software renderer: ' : ''}${renderer}`)
}

export const ANNOUNCING: EngineOptions = {
  onEngine,
  onRetry: (reason) => note(`${reason} Starting another browser.`),
}

const short = (value: number): number => Number(value.toPrecision(6))

function summarise(report: BakeReport, flags: BakeFlags, seconds: number): void {
  const { width, height, min, max, range, clipped, maxError, files } = report
  const written = files.length > 1 ? `${files[0]} and ${files.length - 1} more` : files[0]
  const size = [width, height, flags.size?.layers].filter(Boolean).join('×')
  note(
    `Wrote ${written}: ${size}, from ${short(min)} to ${short(max)}, in ${seconds.toFixed(1)} s.`,
  )
  if (range) note(`Black is ${short(range[0])} and white is ${short(range[1])}.`)
  else if (flags.range) note('Floats are written as they are, so --range had no effect.')
  if (clipped)
    note(`${clipped} samples lay beyond those, and were clipped. Widen --range to keep them.`)
  if (maxError !== undefined) note(`The mesh is within ${short(maxError)} of every sample.`)
  if (flags.preview) note(`Wrote ${flags.preview}.`)
}

export async function bakeCommand(graph: string, flags: BakeFlags): Promise<void> {
  const { size, node, set, json, for: importer, ...rest } = flags
  const began = performance.now()
  const field = await loadField(graph, node)
  const asked = { tint: PRESETS.get(graph)?.tint, ...rest, ...size, params: set, histogram: json }
  const options = importer
    ? optionsFor(importer, asked, flags.bounds ?? field.bounds ?? DEFAULT_BOUNDS)
    : asked
  if (size && options.width !== size.width)
    note(`${importer} takes only certain sizes. The nearest is ${options.width}.`)
  const bar = progressBar()
  const report = await bake(field, {
    ...options,
    ...ANNOUNCING,
    onProgress: bar.update,
  }).finally(bar.stop)
  const seconds = (performance.now() - began) / 1000
  summarise(report, flags, seconds)
  const dialog = importer && dialogOf(importer, report, flags.scale)
  if (json)
    print(JSON.stringify({ output: options.output, ...report, dialog, seconds: short(seconds) }))
  else if (dialog) print(table(Object.entries(dialog).map(([label, value]) => [label, `${value}`])))
}
