/** The trials of `noiseloom check`: an engine against the reference. */

import { planJob } from '../bake/plan/map.ts'
import { simdBands } from '../engines/cpu/grids.ts'
import { simdPool } from '../engines/cpu/tasks.ts'
import { judgeOf, movedTo, type Parity, trialsOver } from '../engines/parity.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { nodesOf } from '../graph/walk.ts'
import type { Band, Engine } from '../jobs/engine.ts'
import type { Job } from '../jobs/job.ts'
import {
  animate,
  at,
  component,
  fbm,
  glslNoise,
  perlin,
  position,
  simplex,
  vector,
} from '../nodes/index.ts'
import { type GraphFlags, loadField } from './load-graph.ts'

const SIZE = 128
/** A driver may round less well than the CPU, by this factor, and not be at fault. */
const LEEWAY = 4

/**
 * A trial's result. `flat` tested nothing. A miss is blamed on the `graph` if float32 misses on the CPU
 * too, and otherwise on the `driver`.
 */
type TrialOutcome = 'ok' | 'flat' | 'graph' | 'driver'

export async function standardFields(): Promise<[string, Field][]> {
  const x = component(position())
  const y = component(position(), { axis: 'y' })
  const fractals = Object.entries({ perlin, simplex }).flatMap(
    ([name, source]): [string, Field][] => {
      const layered = fbm(source(), { octaves: 8 })
      return [
        [`${name} 2D`, layered],
        [`${name} 3D`, animate(layered)],
        [`${name} 4D`, at(animate(layered), vector(x, y, 0.4))],
      ]
    },
  )
  return [...fractals, ['glslNoise', glslNoise()], ['island', await loadField('island')]]
}

export function scalarsOf(name: string, field: Field<FieldKind>): [string, Field][] {
  const axes = (['x', 'y', 'z', 'w'] as const).slice(0, planJob(field, {}).grid.channels)
  return axes.map((axis) =>
    axes.length > 1
      ? [`${name} ${axis}`, component(field as Field<'vector'>, { axis })]
      : [name, field as Field],
  )
}

/**
 * The control: plain float32, with no GPU driver. The cpu engine would not do, as it hands steep graphs
 * to the reference.
 */
const controlBands = (job: Job): AsyncIterable<Band> => simdBands(simdPool(), job)

async function samplesOf(bands: AsyncIterable<Band>): Promise<Float32Array> {
  const data = new Float32Array(SIZE * SIZE).fill(Number.NaN)
  for await (const band of bands) data.set(band.data, band.firstRow * SIZE)
  return data
}

async function runTrial(engine: Engine, job: Job): Promise<[TrialOutcome, Parity]> {
  const judge = judgeOf(job)
  const parity = judge.measure(await samplesOf(engine.bands(job)))
  if (parity.verdict !== 'differs') return [parity.passed ? 'ok' : 'flat', parity]
  const control = judge.measure(await samplesOf(controlBands(job)))
  const [miss, controlMiss] = [parity, control].map(({ error }) => error * judge.span)
  if (miss > Math.max(LEEWAY * controlMiss, judge.rounding)) return ['driver', parity]
  // A small difference of large values keeps their rounding, and that may be all that there is to see.
  return [judge.isFlat || parity.meetsRange ? 'flat' : 'graph', parity]
}

function describeTrial(outcome: TrialOutcome, { error, worst, atJumps }: Parity, job: Job): string {
  if (outcome === 'flat') return 'it varies too little here for float32 to show'
  const found = `error ${error.toExponential(1)}${atJumps ? `, ${atJumps} samples at jumps` : ''}`
  if (outcome === 'ok' || !worst) return found
  const miss = `${found}: ${worst.actual} for ${worst.expected} at ${worst.point}`
  if (outcome === 'driver') return miss
  const inexact = [...nodesOf(job.field)].find(({ type }) => type.inexact)?.type
  return `${miss}. Float32 on the CPU misses too.${inexact ? ` ${inexact.name}: ${inexact.inexact}` : ''}`
}

export interface Finding {
  readonly field: string
  readonly trial: string
  readonly outcome: TrialOutcome
  /** The error, as a share of the field's range. */
  readonly error: number
  readonly detail: string
}

export async function* findingsOf(
  engine: Engine,
  name: string,
  field: Field,
  flags: GraphFlags,
): AsyncGenerator<Finding> {
  const home = field.bounds ?? DEFAULT_BOUNDS
  for (const trial of trialsOver(home, SIZE)) {
    const { bounds } = trial
    const time = trial.time + (flags.time ?? 0)
    const plan = (tried: Field): Job =>
      planJob(tried, { width: SIZE, bounds, time, params: flags.set })
    const job = plan(field)
    const unmoved = await runTrial(engine, job)
    const isMoved = unmoved[0] === 'flat' && bounds[0] !== home[0]
    const [outcome, parity] = isMoved
      ? await runTrial(engine, plan(movedTo(field, home, trial)))
      : unmoved
    const moved = isMoved && outcome !== 'flat' ? 'flat here, so moved here from home: ' : ''
    const detail = moved + describeTrial(outcome, parity, job)
    yield { field: name, trial: trial.name, outcome, error: parity.error, detail }
  }
}
