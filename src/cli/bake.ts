import type { Bounds } from '../graph/field.ts'
import { driverOf } from '../node/browser/drivers.ts'
import type { EngineOptions } from '../node/engines/choose.ts'
import { type BakeReport, bake } from '../node/index.ts'
import type { OutputOptions } from '../node/outputs.ts'
import { PRESETS } from '../presets/index.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { note, print, progressBar } from './terminal.ts'

export interface BakeFlags
  extends GraphFlags,
    Pick<EngineOptions, 'engine' | 'driver' | 'browser'>,
    Pick<OutputOptions, 'range' | 'preview'> {
  readonly output: string
  readonly size?: { readonly width: number; readonly height: number }
  readonly bounds?: Bounds
  readonly inclusive?: boolean
  readonly fade?: boolean
  readonly json?: boolean
}

export const announceEngine: EngineOptions['onEngine'] = ({ engine, renderer, reason }) => {
  if (reason) note(`${reason}\nBaking on the CPU instead.`)
  const isSoftware = engine === 'gpu' && driverOf(renderer) !== 'hardware'
  note(`Engine: ${engine}, ${isSoftware ? 'on a software renderer: ' : ''}${renderer}`)
}

const short = (value: number): number => Number(value.toPrecision(6))

function summarise(
  { width, height, min, max, range }: BakeReport,
  flags: BakeFlags,
  seconds: number,
): void {
  note(
    `Wrote ${flags.output}: ${width}×${height}, from ${short(min)} to ${short(max)}, in ${seconds.toFixed(1)} s.`,
  )
  if (range) {
    const [low, high] = range
    const halfStep = (high - low) / 65535 / 2
    note(`Black is ${short(low)} and white is ${short(high)}.`)
    if (min < low - halfStep || max > high + halfStep)
      note('Samples beyond those were clipped. Widen --range to keep them.')
  } else if (flags.range) note('Floats are written as they are, so --range had no effect.')
  if (flags.preview) note(`Wrote ${flags.preview}.`)
}

export async function bakeCommand(graph: string, flags: BakeFlags): Promise<void> {
  const { size, node, set, json, ...options } = flags
  const began = performance.now()
  const field = await loadField(graph, node)
  const bar = progressBar()
  const report = await bake(field, {
    tint: PRESETS.get(graph)?.tint,
    ...options,
    ...size,
    params: set,
    onEngine: announceEngine,
    onProgress: bar.update,
  }).finally(bar.stop)
  const seconds = (performance.now() - began) / 1000
  summarise(report, flags, seconds)
  if (json) print(JSON.stringify({ output: flags.output, ...report, seconds: short(seconds) }))
}
