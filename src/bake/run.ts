/** Runs a plan on an engine that gives the digests that a job asks for. */
import type { Range } from '../graph/view.ts'
import { spacingOf } from './anchor-spacing.ts'
import { forEachBand } from './collect.ts'
import type { Digest, DigestOptions } from './digest.ts'
import type { Engine } from './engine.ts'
import type { BakeOptions } from './job.ts'
import type { BakePlan, PlannedMap } from './plan.ts'
import type { OutputReport, Recorder } from './recorder.ts'
import type { NamedPart, SharedJob } from './shared-jobs.ts'

type Control = Pick<BakeOptions, 'signal' | 'onProgress'>

/** What a pass does with the samples, besides finding their extremes. */
interface Listener {
  begin?(map: PlannedMap): unknown
  wants?(part: NamedPart): DigestOptions
  rows?(rows: Float32Array, part: NamedPart, digests: readonly Digest[]): unknown
  end?(): unknown
}

/** Each output is held to its own range, which for a mask is far less than for heights in metres. */
const spacingFor = ({ alone, slices, settings: { time } }: SharedJob): number | undefined =>
  alone &&
  Math.min(
    ...alone.map((job) => spacingOf({ ...job, slices, settings: { ...job.settings, time } })),
  )

/** Bakes every map once. Gives the extremes of each output. */
async function runPass(
  { maps }: BakePlan,
  engine: Engine,
  { signal, onProgress }: Control,
  listener: Listener,
): Promise<Map<string, Range>> {
  const found = new Map<string, Range>()
  function widen(name: string, [low, high]: readonly number[]): void {
    const [min, max] = found.get(name) ?? [low, high]
    found.set(name, [Math.min(min, low), Math.max(max, high)])
  }

  const total = maps.length * maps[0].jobs.length
  let finished = 0
  const control = { signal, onProgress: (done: number) => onProgress?.((finished + done) / total) }
  for (const map of maps) {
    listener.begin?.(map)
    for (const job of map.jobs) {
      const { parts, grid } = job
      const isPlain = parts.length === 1 && !parts[0].weights
      const wanted = parts.map((part) => listener.wants?.(part) ?? { ...grid, ...part })
      const hasWork =
        !isPlain ||
        wanted.some(({ file, hasHistogram, hasPreview }) => file || hasHistogram || hasPreview)
      const { min, max } = await forEachBand(
        engine.bands(
          { ...job, spacing: spacingFor(job), digests: hasWork ? wanted : undefined },
          signal,
        ),
        job,
        control,
        async ({ data, digests }) => {
          for (const [index, part] of parts.entries()) {
            const own = digests?.[index] ?? []
            if (!isPlain) for (const { extremes } of own) widen(part.name, extremes)
            await listener.rows?.(data, part, own)
          }
        },
      )
      if (isPlain) widen(parts[0].name, [min, max])
      finished++
    }
    await listener.end?.()
  }
  return found
}

/** `recorders` has one for each output, by its name. Gives their reports in the plan's order. */
export async function runPlan(
  plan: BakePlan,
  engine: Engine,
  recorders: ReadonlyMap<string, Recorder>,
  { signal, onProgress }: Control,
): Promise<OutputReport[]> {
  const recorderOf = (name: string): Recorder => recorders.get(name) as Recorder
  // Fitting needs the extremes before the first row is written. Baking twice needs no room.
  const passes = plan.outputs.some(({ encoding }) => encoding?.range === 'fit') ? 2 : 1
  const controlOf = (pass: number): Control => ({
    signal,
    onProgress: (done) => onProgress?.((pass + done) / passes),
  })
  const fitted = passes > 1 ? await runPass(plan, engine, controlOf(0), {}) : undefined

  const found = await runPass(plan, engine, controlOf(passes - 1), {
    begin(map) {
      for (const { name, encoding } of plan.outputs)
        recorderOf(name).begin(map, encoding?.range === 'fit' ? fitted?.get(name) : encoding?.range)
    },
    wants: (part) => recorderOf(part.name).wanted(part),
    rows: (rows, part, ...rest) => recorderOf(part.name).write(rows, part, ...rest),
    async end() {
      for (const recorder of recorders.values()) await recorder.end()
    },
  })
  return plan.outputs.map(({ name }) => recorderOf(name).report(found.get(name) as Range))
}
