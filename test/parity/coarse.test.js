/** Maps fine enough that the cpu engine interpolates their first octaves, and keeps lattice work from row to row. */
import * as n from 'noiseloom'
import { bakeTile } from 'noiseloom/node'
import { afterAll, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { planTiles } from '#src/bake/tiles/tile-grid.ts'
import { coarsened, coarseProgramOf, errorBudget } from '#src/engines/cpu/coarse.ts'
import { spacingOf } from '#src/jobs/anchor-spacing.ts'
import { pointOf } from '#src/jobs/job.ts'
import { DERIVATIVES } from '#src/nodes/shared/float64/derivatives.ts'
import { perlin2, perlin3 } from '#src/nodes/shared/float64/perlin.ts'
import { simplex3 } from '#src/nodes/shared/float64/simplex.ts'
import { simplex2 } from '#src/nodes/shared/float64/simplex2.ts'
import { asScalar, CASES } from '../support/cases.js'
import { slowTest } from '../support/scope.js'
import { collect, firstDifference, openSimd } from '../support/tools.js'

const engine = openSimd()
afterAll(() => engine.close())

const [SIDE, PARITY] = [8192, 2 ** -16]
const land = n.fbm(n.simplex(), { octaves: 8 })
const low = (seed) => n.fbm(n.simplex({ seed }), { octaves: 3 })

const wholeOf = (field, options) => planJob(field, { width: SIDE, ...options })

/** Part of a large map, as a tile is. An endless grid is never interpolated. */
function bakePart(job, first, width, height, whole = job.grid) {
  const grid = { ...job.grid, first, width, height }
  return collect(engine.bands({ ...job, grid, whole, spacing: spacingOf(job) }), grid)
}

const greatestGap = (a, b) =>
  a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)

const TAKERS = [
  ['fBm', land],
  ['fBm far out', land, { bounds: [1e6, -3e5, 1e6 + 4, -3e5 + 4] }],
  ['fBm on oblong samples, upside down', land, { bounds: [0, 9, 2, 0] }],
  ['faded fBm', n.fbm(n.simplex(), { octaves: 14 }), { fade: true }],
  [
    'a param for the octaves',
    n.fbm(n.simplex(), { octaves: n.param('count', 3) }),
    { params: { count: 6.5 } },
  ],
  ['animated simplex', n.animate(low(0)), { time: 7.3 }],
  ['turned Perlin', n.rotate(n.fbm(n.perlin(), { octaves: 4 }), { angle: 30 })],
  ['a warp', n.warp(land, low(1), low(2), { amount: 0.05 })],
  ['creases', n.billow(n.simplex(), { octaves: 5 })],
  ['a power of a square', n.power(n.multiply(low(0), low(0)), 1.5)],
  ['a vector', n.vector(low(1), land)],
  ...['island', 'canyons'].map((name) => [name, n.preset(name)]),
]

test.for(TAKERS)('%s meets parity, within the loss that was proved', async ([, field, options]) => {
  const job = wholeOf(field, options)
  const { loss } = coarsened(job)
  expect(coarseProgramOf(job)).toBeDefined()
  expect(loss).toBeLessThanOrEqual(errorBudget(job))
  // It crosses anchors and blocks both ways.
  const [first, width, height] = [[3900, 4032], 301, 150]
  const data = await bakePart(job, first, width, height)
  const plain = await bakePart(job, first, width, height, 'endless')
  expect(firstDifference(data, plain)).toBeDefined()
  const sample = n.sampler(field, job.settings)
  const exact = Array.from({ length: width * height }, (_, at) =>
    sample(...pointOf(job.grid, first[0] + (at % width), first[1] + Math.floor(at / width))),
  ).flat()
  const [least, most] = n.range(field, { params: job.settings.params })
  expect(greatestGap(data, exact)).toBeLessThan(PARITY * (most - least))
  expect(greatestGap(data, exact)).toBeLessThan(loss + 2 * greatestGap(plain, exact))
})

const SKIPPING = n.select(
  n.rotate(land, { angle: 10 }),
  n.warp(land, low(1), low(2)),
  n.simplex({ frequency: 40 }),
  { lower: 0 },
)

test.for([
  ['a warp', TAKERS[7][1]],
  ['a choice', SKIPPING],
])('no cut changes a bit of %s', async ([, field]) => {
  const job = wholeOf(field)
  const whole = await bakePart(job, [900, 1000], 400, 200)
  for (const [x, y, width, height] of [
    [4, 8, 33, 5],
    [120, 20, 280, 180],
    [256, 128, 1, 1],
    [0, 196, 400, 4],
  ]) {
    const wanted = whole.filter(
      (_, at) => at % 400 >= x && at % 400 < x + width && at >= 400 * y && at < 400 * (y + height),
    )
    expect(
      firstDifference(await bakePart(job, [900 + x, 1000 + y], width, height), wanted),
    ).toBeUndefined()
  }
})

test('a tile has the bits of the whole level', async () => {
  const { data } = await bakeTile(land, { zoom: 5, x: 3, y: 7, fade: false, engine: 'cpu' })
  expect(
    firstDifference(data, await bakePart(wholeOf(land), [768, 1792], 256, 256)),
  ).toBeUndefined()
})

test.for([
  ['a hard edge', n.step(low(0))],
  ['a seed', n.simplex({ seed: n.floor(n.multiply(low(0), 9)) })],
  ['a root at zero', n.power(n.abs(low(0)), 0.5)],
  ['creased Perlin', n.rotate(n.fbm(n.perlin({ quality: 'cubic' })), { angle: 30 })],
  ['Perlin along the grid, which is cheaper as it is', n.fbm(n.perlin())],
])('nothing is interpolated for %s', ([, field]) => {
  expect(coarsened(wholeOf(field))).toBeUndefined()
})

test('at zoom 17, interpolation leaves the steps between samples as true as they were', async () => {
  const field = n.fbm(n.simplex(), { octaves: 23 })
  const job = planTiles(field, { fade: false }).planFor({
    face: 0,
    zoom: 17,
    x: 70000,
    y: 41000,
    count: 1,
  }).lead.faces[0]
  expect(coarseProgramOf(job)).toBeDefined()
  const sample = n.sampler(field)
  const exact = Array.from({ length: 256 * 32 }, (_, at) =>
    sample(...pointOf(job.grid, at % 256, at >> 8)),
  )
  const stepsOf = (values) =>
    exact.flatMap((_, at) => (at % 256 ? values[at] - values[at - 1] : []))
  const [found, wanted] = [await collect(engine.bands(job), job.grid), exact].map(stepsOf)
  expect(Math.hypot(...found.map((step, at) => step - wanted[at]))).toBeLessThan(
    0.3 * Math.hypot(...wanted),
  )
})

slowTest('after any node, interpolation stays within its loss', async () => {
  let taken = 0
  for (const { name, field: own } of CASES) {
    const field = n.warp(asScalar(own), low(1), low(2), { amount: 0.05 })
    const job = wholeOf(field)
    const plan = spacingOf(job) >= 8 && coarsened(job)
    if (!plan) continue
    taken++
    const sample = n.sampler(field)
    const exact = Array.from({ length: 64 * 16 }, (_, at) =>
      sample(...pointOf(job.grid, 1000 + (at % 64), 2000 + (at >> 6))),
    )
    const [data, plain] = [
      await bakePart(job, [1000, 2000], 64, 16),
      await bakePart(job, [1000, 2000], 64, 16, 'endless'),
    ]
    expect(greatestGap(data, exact), name).toBeLessThan(plan.loss + 2 * greatestGap(plain, exact))
  }
  expect(taken).toBeGreaterThan(30)
})

const KERNELS = {
  simplex2: ([x, y]) => simplex2(x, y, 1),
  simplex3: ([x, y, z]) => simplex3(x, y, z, 1),
  perlin2: ([x, y]) => perlin2(x, y, 1, 0, 0, 2),
  perlin3: ([x, y, z]) => perlin3(x, y, z, 1, 0, 0, 0, 2),
}
const DIFFERENCES = [
  [-1, 1],
  [1, -2, 1],
  [-1, 3, -3, 1],
  [1, -4, 6, -4, 1],
]

test.for(Object.entries(DERIVATIVES))(
  "%s's derivatives come near their limits, and stay within them",
  ([name, limits]) => {
    const [step, axes] = [2 ** -9, [0, 1, 2].slice(0, +name.at(-1))]
    const spread = (count, axis) => (count * Math.sqrt([2, 3, 5, 7, 11, 13][axis])) % 1
    const greatest = limits.map(() => 0)
    for (let count = 1; count < 40_000; count++) {
      const heading = axes.map((axis) => spread(count, axis + 3) - 0.5)
      const unit = step / Math.hypot(...heading)
      const values = [0, 1, 2, 3, 4].map((k) =>
        KERNELS[name](axes.map((axis) => 900 * spread(count, axis) + k * unit * heading[axis])),
      )
      for (const [order, weights] of DIFFERENCES.entries()) {
        const difference = weights.reduce((sum, weight, k) => sum + weight * values[k], 0)
        greatest[order] = Math.max(greatest[order], Math.abs(difference) / step ** (order + 1))
      }
    }
    for (const [order, limit] of limits.entries()) {
      expect(greatest[order]).toBeLessThan(limit)
      if (limit < Infinity) expect(greatest[order]).toBeGreaterThan(limit / 3)
    }
  },
)
