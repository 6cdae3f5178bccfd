import * as n from 'noiseloom'
import { bake, createBaker } from 'noiseloom/node'
import { afterAll, expect, test } from 'vitest'
import { interned } from '#src/graph/intern.ts'
import { firstDifference } from '../support/tools.js'

const [baker, threaded] = [0, 2].map((threads) => createBaker({ threads }))
afterAll(() => [baker, threaded].map((one) => one.dispose()))

const land = n.fbm(n.simplex(), { octaves: 5 })
const cave = n.warp(n.fbm(n.perlin(), { octaves: 3 }), n.simplex(), 0, { amount: 0.1 })

/** Each sample of a chunk, by its whole-numbered position in the endless grid. */
function samplesOf({ data, width, height, origin }, step) {
  const first = origin.map((x) => Math.round(x / step))
  const indexOf = (at) => [
    at % width,
    Math.floor(at / width) % height,
    Math.floor(at / width / height),
  ]
  return new Map(
    [...data].map((value, at) => [
      `${first.map((start, axis) => start + indexOf(at)[axis])}`,
      value,
    ]),
  )
}

test.for([
  [land, [0, 0], { size: 32, border: 1, inclusive: true }, 35 * 3],
  [land, [-8, -1], { size: 30, border: 2, step: 0.013 }, 34 * 4],
  [land, [31_000_000, -7], { size: [33, 7], inclusive: true, step: 0.02 }, 8],
  [cave, [-1, 15, -3], { size: [16, 17, 5], border: 1, step: 0.05, fade: true }, 19 * 7 * 2],
  // So fine that float64 does it.
  [n.simplex({ frequency: 900 }), [3, 3, 3], { size: 4, border: 1 }, 6 * 6 * 2],
])(
  'a chunk is right, and shares bits with its neighbours (%#)',
  async ([field, index, options, alongX]) => {
    const step = options.step ?? 1 / options.size
    const at = async (where) =>
      samplesOf(await baker.bakeChunk(field, { index: where, ...options }), step)
    const own = await at(index)
    const sample = n.sampler(field, { sampleSize: options.fade ? step : undefined })
    for (const [key, value] of own)
      expect(Math.abs(value - sample(...key.split(',').map((count) => count * step)))).toBeLessThan(
        2 ** -15,
      )
    for (const axis of index.keys()) {
      const shared = [...(await at(index.with(axis, index[axis] + 1)))].filter(([key]) =>
        own.has(key),
      )
      expect(shared.length).toBeGreaterThan(0)
      if (axis === 0) expect(shared).toHaveLength(alongX)
      expect(shared.filter(([key, value]) => value !== own.get(key))).toEqual([])
    }
  },
)

test.for([
  [cave, { width: 9, height: 6, layers: 7, zBounds: [-1, 2], inclusive: true }],
  [cave, { width: 300, layers: 30, bounds: [0, 0, 3, 3] }],
  [n.vector(cave, land), { width: 5, layers: 3 }],
  [
    n.fbm(n.perlin(), { octaves: n.add(n.component(n.position(), { axis: 'z' }), 1) }),
    { width: 8, layers: 9 },
  ],
])("a baker's volume is Node's (%#)", async ([field, options]) => {
  const wanted = await bake(field, { ...options, engine: 'cpu' })
  for (const one of [baker, threaded]) {
    const { data, ...found } = await one.bake(field, options)
    expect(firstDifference(data, wanted.data)).toBeUndefined()
    expect(found).toMatchObject({
      height: wanted.height,
      layers: options.layers,
      min: wanted.min,
      max: wanted.max,
    })
  }
})

test('options are read when a bake is asked for, not when its turn comes', async () => {
  const [baker, options] = [
    n.createBaker({ threads: 0 }),
    { width: 1, params: {}, bounds: [0, 0, 9, 9] },
  ]
  const field = n.add(n.param('p'), n.component(n.position()))
  const bakes = [1, 2].map((value) => {
    options.params.p = 10 * value
    options.bounds[0] = value
    return baker.bake(field, options)
  })
  expect((await Promise.all(bakes)).map(({ max }) => max)).toEqual([11, 22])
})

test('a volume says where it is not finite', async () => {
  const z = n.component(n.position(), { axis: 'z' })
  const field = n.divide(1, n.subtract(z, 2), { name: 'pole' })
  await expect(baker.bake(field, { width: 4, layers: 4 })).rejects.toThrow(/at \(0, 0\).*pole/s)
})

test.for([
  [{ size: 8 }, /index must be \[i, j\] or \[i, j, k\], not undefined/],
  [{ index: [0.5, 0], size: 8 }, /index must be a whole number/],
  [{ index: [0, 0] }, /size must be/],
  [{ index: [0, 0], size: [8, 8, 8] }, /2 axes, and the size 3/],
  [{ index: Int32Array.of(0, 0, 0), size: 2000 }, /2000×2000×2000 has over/],
  [{ index: [0, 0], size: 8, inclusive: 'no' }, /inclusive must be true or false/],
  [{ index: [0, 0], size: 8, signal: {} }, /signal must be an AbortSignal/],
  [{ index: [0, 0], size: 8, step: 0 }, /step must be/],
  [{ index: [0, 0], size: 8, width: 8 }, /"width"/],
])('a chunk of %j is refused', ([options, message]) =>
  expect(baker.bakeChunk(land, options)).rejects.toThrow(message),
)

const pixels = { width: 1, height: 1, data: [1] }
const picture = n.heightmap({ pixels })

test('equal graphs are one, and graphs that differ in anything are not', () => {
  const makers = [
    () => n.fbm(n.simplex()),
    () => n.fbm(n.perlin()),
    () => n.fbm(n.simplex({ seed: 1 })),
    () => n.fbm(n.simplex({ name: 'a' })),
    () => n.fbm(n.simplex(), { normalize: false }),
    () => ({ ...n.fbm(n.simplex()), bounds: [0, 0, 1, 1] }),
    () => n.divide(1, 0),
    () => n.divide(1, -0),
    () => n.subtract(land, cave),
    () => n.subtract(cave, land),
    () => n.terrace(land, { levels: [0, 1] }),
    () => n.terrace(land, { levels: [0, 2] }),
    () => n.param('a', 1),
    () => n.param('a', 2),
    () => n.abs(picture),
    () => n.abs(n.heightmap({ pixels: { ...picture.args.pixels, inclusive: true } })),
  ]
  const firsts = makers.map((make) => interned(make()))
  expect(new Set(firsts).size).toBe(makers.length)
  for (const [index, make] of makers.entries()) expect(interned(make())).toBe(firsts[index])
  expect(interned(n.abs(n.heightmap({ pixels: { ...pixels, data: [2] } })))).not.toBe(firsts.at(-2))
})

test('a bake on the calling thread gives way to other tasks', async () => {
  const events = []
  const onProgress = (done) => {
    if (events.push(done) === 1) setImmediate(() => events.push('other'))
  }
  await baker.bake(land, { width: 2048, bounds: [0, 0, 400, 400], onProgress })
  expect(events.indexOf('other')).toBeGreaterThan(0)
  expect(events.at(-1)).toBe(1)
})
