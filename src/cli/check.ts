import { type Engine, planJob } from '../bake/job.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { type EngineOptions, withEngine } from '../node/engines/choose.ts'
import { measureParity, TOLERANCE, trialsOver } from '../node/parity.ts'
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
import { ANNOUNCING } from './bake.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { print } from './terminal.ts'

const SIZE = 128

async function standardFields(): Promise<[string, Field][]> {
  const [x, y] = [component(position()), component(position(), { axis: 'y' })]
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

function scalarsOf(name: string, field: Field<FieldKind>): [string, Field][] {
  const axes = (['x', 'y', 'z', 'w'] as const).slice(0, planJob(field, {}).grid.channels)
  return axes.map((axis) =>
    axes.length > 1
      ? [`${name} ${axis}`, component(field as Field<'vector'>, { axis })]
      : [name, field as Field],
  )
}

/** Prints a line for each trial, and gives whether all passed. */
async function checkField(
  engine: Engine,
  name: string,
  field: Field,
  flags: GraphFlags,
): Promise<boolean> {
  let passed = true
  for (const { name: where, bounds, time } of trialsOver(field.bounds ?? DEFAULT_BOUNDS, SIZE)) {
    const job = planJob(field, {
      width: SIZE,
      bounds,
      time: time + (flags.time ?? 0),
      params: flags.set,
    })
    const data = new Float32Array(SIZE * SIZE)
    for await (const band of engine.bands(job)) data.set(band.data, band.firstRow * SIZE)
    const parity = measureParity(job, data)
    const { worst, atJumps, error } = parity
    const jumps = atJumps ? `, ${atJumps} samples at jumps` : ''
    const detail =
      !parity.passed && worst ? `: ${worst.actual} for ${worst.expected} at ${worst.point}` : ''
    print(
      `${parity.passed ? 'ok  ' : 'FAIL'}  ${name.padEnd(10)}  ${where.padEnd(23)}  error ${error.toExponential(1)}${jumps}${detail}`,
    )
    passed &&= parity.passed
  }
  return passed
}

export async function checkCommand(
  graph: string | undefined,
  flags: GraphFlags & EngineOptions,
): Promise<void> {
  const fields =
    graph === undefined
      ? await standardFields()
      : scalarsOf(graph, await loadField(graph, flags.node))
  for (const [, field] of fields) planJob(field, { params: flags.set })
  const { driver, browser } = flags
  await withEngine({ engine: 'gpu', driver, browser, ...ANNOUNCING }, 0, async (engine) => {
    let passed = true
    for (const [name, field] of fields)
      passed = (await checkField(engine, name, field, flags)) && passed
    const limit = `${TOLERANCE.toExponential(1)} of the range`
    if (passed) print(`${engine.renderer} matches the reference within ${limit}.`)
    else
      throw new Error(
        `${engine.renderer} differs from the reference by over ${limit}. Try another --driver, or bake with --engine cpu.`,
      )
  })
}
