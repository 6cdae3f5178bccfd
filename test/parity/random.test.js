import {
  add,
  fbm,
  fromJSON,
  InputError,
  perlin,
  range,
  sampler,
  simplex,
  toJSON,
  toShader,
  warp,
} from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity, HOME } from '../support/cases.js'
import { largeGraph } from '../support/large-graph.js'
import { randomGraph } from '../support/random-graphs.js'
import { graphSeeds, slowTest } from '../support/scope.js'
import { scatteredPoints } from '../support/statistics.js'
import { collect, sharedEngine } from '../support/tools.js'

const engine = sharedEngine(process.env.DRIVER)
const seeds = (count) => [...Array(count).keys()]
/** Tiling refuses most sources, and has tests of its own. */
const graphFor = (seed) => randomGraph(seed, 5, ({ name }) => name !== 'tileable')

async function expectBakes(context, field) {
  const job = planJob(field, { width: 48, bounds: HOME, time: 0.7 })
  expectParity(job, await collect((await engine(context)).bands(job), job.grid))
}

test.for(graphSeeds({ quick: 15, all: 150 }))(
  'random graph %i stays in its range, and survives saving',
  (seed) => {
    const field = graphFor(seed)
    const points = scatteredPoints(100, 2, 20)
    const [values, again] = [field, fromJSON(JSON.stringify(toJSON(field)), { nodes: compat })].map(
      (graph) => {
        const sample = sampler(graph, { time: 0.7 })
        return points.map((point) => sample(...point))
      },
    )
    const [low, high] = range(field)
    // Intervals are computed in float64 too, by other steps.
    const slack = 1e-12 * Math.max(...values.map(Math.abs))
    expect(values.filter((value) => !(value >= low - slack && value <= high + slack))).toEqual([])
    expect(again).toEqual(values)
  },
)

slowTest.for(graphSeeds({ all: 20 }))('random graph %i meets parity', (seed, context) =>
  expectBakes(context, graphFor(seed)),
)

slowTest('a graph of 120 nodes with shared parts links, and bakes with parity', async (context) => {
  const field = largeGraph()
  expect(Object.keys(toJSON(field).nodes).length).toBeGreaterThanOrEqual(120)
  await expectBakes(context, field)
})

test('twenty nested warps of a shared source add one line each, or little more', () => {
  const source = fbm(simplex(), { octaves: 3 })
  const linesAfter = (count) => {
    const nested = seeds(count).reduce(
      (field) => warp(add(field, source), source, source, { amount: 0.01 }),
      source,
    )
    return toShader(nested).code.split('\n').length
  }
  expect(linesAfter(20) - linesAfter(10)).toBeLessThanOrEqual(30)
})

test('an absurd cost is refused, naming the node that multiplies it', () => {
  const layered = (source, name) => fbm(source, { octaves: 20, name })
  const field = add(
    perlin(),
    layered(layered(layered(layered(simplex(), 'a'), 'b'), 'c'), 'too much'),
  )
  expect(() => sampler(field)).toThrow(InputError)
  expect(() => sampler(field)).toThrow(/fbm "too much" multiplies the work/)
  const doubling = seeds(40).reduce(
    (inner, level) => warp(inner, inner, 0, { name: `w${level}` }),
    simplex(),
  )
  expect(() => sampler(doubling)).toThrow(/warp "w\d+" multiplies the work/)
})
