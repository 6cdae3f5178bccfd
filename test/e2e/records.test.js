/** What a file says of itself, and what readers make of that. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { decode, encode } from 'fast-png'
import * as n from 'noiseloom'
import { bake, bakeTile, bakeTiles, readImage } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'

const land = n.fbm(n.perlin({ frequency: 0.7 }), { octaves: 2 })
const truth = n.sampler(land)
const bounds = [0, 0, 4, 4]
const graphOf = (node) => ({ format: 1, nodes: { node }, output: 'node' })
const saved = (field) => n.fromJSON(JSON.stringify(n.toJSON(field)))

async function readBack(options, field = land) {
  const { path, read } = workplace()
  await bake(field, { width: 16, output: path('a.png'), ...options })
  return { pixels: readImage(path('a.png')), png: decode(read('a.png')) }
}

describe('a PNG of ours', () => {
  test.for([
    [{ format: 'terrain-rgb', scale: 1000 }, 0.051],
    [{ format: 'terrarium', scale: 1000 }, 0.003],
    [{ scale: 1000 }, 0.016],
    [{ depth: 8, scale: 1000, range: 'fit' }, 3],
  ])(
    'with %j gives heights to heightmap, and its own colours to image',
    async ([options, step]) => {
      const { pixels, png } = await readBack(options)
      const height = n.sampler(saved(n.heightmap({ pixels, bounds })))(1, 1)
      expect(Math.abs(height - 1000 * truth(1, 1))).toBeLessThan(step)

      const first = (4 * 16 + 4) * png.channels
      const stored = [0, 1, 2].map(
        (part) => png.data[first + (part % png.channels)] / (2 ** png.depth - 1),
      )
      expect(n.sampler(saved(n.image({ pixels, bounds })))(1, 1)).toEqual([...stored, 1])
    },
  )

  test('of vectors gives their first component to heightmap', async () => {
    const { pixels } = await readBack({}, n.vector(land, 0, 0))
    expect(n.sampler(n.heightmap({ pixels, bounds }))(1, 1)).toBeCloseTo(truth(1, 1), 4)
  })

  test('that is inclusive ends on the far edge of the bounds, if there are any', async () => {
    const { pixels } = await readBack({ width: 17, inclusive: true })
    const at = (options) => n.sampler(saved(n.heightmap({ pixels, ...options })))
    const near = (x, y) => expect.closeTo(truth(x, y), 4)
    expect([at({ bounds })(4, 4), at({ bounds })(2.25, 1), at({})(16, 9)]).toEqual([
      near(4, 4),
      near(2.25, 1),
      near(4, 2.25),
    ])
    expect(at({ bounds, edges: 'repeat' })(6.25, -3)).toEqual(near(2.25, 1))
    expect(at({ bounds, edges: 'mirror' })(5.75, -1)).toEqual(near(2.25, 1))
  })

  test.for([false, true])('that is a tile, inclusive: %s, comes back too', async (inclusive) => {
    const { path } = workplace()
    const options = { zoom: 0, tileSize: 16, encoding: 'terrarium', scale: 1000, fade: false }
    await bakeTiles(land, { ...options, output: path('t'), inclusive })
    const field = n.heightmap({ pixels: readImage(path('t/0/0/0.png')), bounds })
    expect(n.sampler(field)(3, 2.25)).toBeCloseTo(1000 * truth(3, 2.25), 2)
  })
})

test('an inclusive array comes back as its PNG does', async () => {
  const options = { width: 17, inclusive: true }
  const tile = { zoom: 0, x: 0, y: 0, tileSize: 16, inclusive: true, fade: false }
  const baker = n.createBaker()
  for (const baking of [bake(land, options), baker.bake(land, options), bakeTile(land, tile)])
    expect(n.sampler(n.heightmap({ pixels: await baking, bounds }))(3, 2.25)).toBeCloseTo(
      truth(3, 2.25),
      5,
    )
})

const ramp = (side, Kind = Uint16Array) => ({
  width: side,
  height: side,
  data: Kind.from({ length: side * side }, (_, place) => place % 65536),
})
const pngOf = (side) => encode({ ...ramp(side), channels: 1, depth: 16 })

describe('a record', () => {
  const SHA256 = expect.stringMatching(/^[\da-f]{64}$/)

  sampledTest.for([
    ['bake a.json -o b.png --size 16', 'b.png'],
    ['bake a.json -o b.exr --size 16', 'b.exr'],
    ['bake a.json -o b.f32 --size 16', 'b.f32.json'],
    ['tiles a.json -o t --zoom 0 --tile-size 16', 't/tiles.json'],
  ])('has the path and the hash of an image: %s', async ([line, name]) => {
    const { run, read } = workplace({
      'in.png': pngOf(512),
      'a.json': graphOf({ type: 'heightmap', pixels: 'in.png', bounds }),
    })
    await run(line)
    expect(read(name).length).toBeLessThan(5000)
    const pixels = JSON.parse(/"pixels":(\{.*?\})/.exec(read(name))[1])
    expect(pixels).toEqual({ path: 'in.png', width: 512, height: 512, sha256: SHA256 })
    expect(() => n.fromJSON(graphOf({ type: 'heightmap', pixels }))).toThrow("image's path")
  })

  test('has only the hash of a graph that is too long for it, and a note says so', async () => {
    const rectangles = Array.from({ length: 4000 }, (_, row) =>
      [1, 2, 3, 4, 5].map((k) => Math.sin(k * row)),
    )
    const field = n.rectangles(n.rectangles(0, { rectangles }), { rectangles })
    const { path, read } = workplace()
    const { notes } = await bake(field, { width: 1, output: path('a.f32'), engine: 'reference' })
    expect(JSON.parse(read('a.f32.json')).graph).toEqual({ sha256: SHA256 })
    expect(notes).toEqual([expect.stringContaining('only its hash')])
  })
})

test('a tile set refuses an image that has changed', async () => {
  const { run, path } = workplace({
    'in.png': pngOf(8),
    'a.json': graphOf({ type: 'heightmap', pixels: 'in.png', bounds }),
  })
  const tiles = () => run('tiles a.json -o t --zoom 0 --tile-size 16 --range 0,1')
  expect([(await tiles()).code, (await tiles()).code]).toEqual([0, 0])
  writeFileSync(
    path('in.png'),
    encode({ ...ramp(8), data: ramp(8).data.reverse(), channels: 1, depth: 16 }),
  )
  expect((await tiles()).stderr).toContain('same graph and images')
})

describe('what is written can be opened', () => {
  test('by fromJSON, with a long list of pixels', () => {
    const field = n.heightmap({ pixels: ramp(800, Array) })
    expect(n.sampler(saved(field))(7, 3)).toBe(2407)
  })

  slowTest('after convert, which names an image that does not fit', async () => {
    const { run, path, read } = workplace({
      'a.json': graphOf({ type: 'heightmap', pixels: 'in.png' }),
    })
    await bake(n.component(n.position()), { width: 3600, range: [0, 4], output: path('in.png') })
    mkdirSync(path('out'))
    expect((await run('convert a.json -o out/b.json')).stderr).toContain(
      'Note: ../in.png is too large',
    )
    expect(JSON.parse(read('out/b.json')).nodes.node.pixels).toBe('../in.png')
  })
})
