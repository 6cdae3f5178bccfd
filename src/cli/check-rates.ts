/** How fast an engine is on this machine, for `noiseloom check --json`. */

import { planJob } from '../bake/plan/map.ts'
import type { Field } from '../graph/field.ts'
import type { Engine } from '../jobs/engine.ts'
import { animate, component, fbm, perlin, position, simplex } from '../nodes/index.ts'

const SIDES = [1024, 2048, 4096, 8192]
/** A run that takes this long is long enough. */
const ENOUGH_MS = 150
/** The samples along one lattice cell of the first octave. */
const FIRST_CELL = 256

async function rateOf(engine: Engine, field: Field): Promise<number> {
  async function timed(width: number): Promise<number> {
    const job = planJob(field, { width, bounds: [0, 0, width / FIRST_CELL, width / FIRST_CELL] })
    const began = performance.now()
    for await (const _ of engine.bands(job));
    return performance.now() - began
  }
  let rate = 0
  for (const side of SIDES) {
    // The first run compiles, and finds its pace.
    await timed(side)
    const ms = await timed(side)
    rate = side ** 2 / ms / 1000
    if (ms > ENOUGH_MS) break
  }
  return Number(rate.toPrecision(3))
}

/**
 * Returns each test field's rate, in millions of samples a second delivered to Node. `transport`
 * computes next to nothing.
 */
export async function ratesOf(engine: Engine): Promise<Record<string, number>> {
  const [smooth, skewed] = [perlin(), simplex()].map((source) => fbm(source, { octaves: 8 }))
  const fields = {
    transport: component(position()),
    'perlin 2D': smooth,
    'simplex 2D': skewed,
    'perlin 3D': animate(smooth),
  }
  const rates: Record<string, number> = {}
  for (const [name, field] of Object.entries(fields)) rates[name] = await rateOf(engine, field)
  return rates
}
