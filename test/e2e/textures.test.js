import { decode, encode } from 'fast-png'
import * as n from 'noiseloom'
import { bake, readImage } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'

const colour = n.colorRamp(n.simplex(), {
  stops: [
    [-1, '#f008'],
    [1, '#0cf'],
  ],
})
const graphOf = (node) => ({ format: 1, nodes: { node }, output: 'node' })

test.for([
  ['', 255],
  [' --depth 16', 65535],
])('a colour bakes to RGBA%s', async ([flag, top]) => {
  const { run, read } = workplace({ 'a.json': n.toJSON(colour) })
  await run(`bake a.json -o a.png --size 8x4${flag}`)
  const sample = n.sampler(colour)
  const { data, channels } = decode(read('a.png'))
  const expected = Array.from({ length: 32 }, (_, place) =>
    sample((place % 8) / 2, Math.floor(place / 8)),
  ).flat()
  expect(channels).toBe(4)
  expect(
    Math.max(...expected.map((value, place) => Math.abs(value * top - data[place]))),
  ).toBeLessThan(0.6)
})

test('a vector bakes to interleaved floats', async () => {
  const { data, channels } = await bake(n.position(), { width: 2, engine: 'cpu' })
  expect([channels, ...data]).toEqual([2, 0, 0, 2, 0, 0, 2, 2, 2])
})

test('noise can be added to a terrain that was baked before', async () => {
  const land = n.scaleBias(n.simplex(), { scale: 500, bias: 100 })
  const sum = {
    type: 'add',
    a: { type: 'heightmap', pixels: 'old land.png', bounds: [0, 0, 4, 4] },
    b: { type: 'perlin' },
  }
  const { run, path, floats } = workplace({ 'a.json': graphOf(sum) })
  await bake(land, { width: 32, output: path('old land.png'), engine: 'cpu' })
  expect((await run('bake a.json -o a.f32 --size 32')).code).toBe(0)
  const sample = n.sampler(n.add(land, n.perlin()))
  const errors = floats('a.f32').map((value, place) =>
    Math.abs(value - sample((place % 32) / 8, Math.floor(place / 32) / 8)),
  )
  expect(Math.max(...errors)).toBeLessThan(1000 / 65535)
})

test.for([
  ['grey', { channels: 1, data: Uint8Array.of(0, 51) }, [0.2, 0.2, 0.2, 1]],
  ['grey and alpha', { channels: 2, data: Uint8Array.of(0, 0, 51, 102) }, [0.2, 0.2, 0.2, 0.4]],
  [
    '16-bit RGB',
    { channels: 3, depth: 16, data: Uint16Array.of(0, 0, 0, 13107, 0, 65535) },
    [0.2, 0, 1, 1],
  ],
  [
    'palette',
    {
      channels: 1,
      palette: [
        [0, 0, 0],
        [255, 51, 0],
      ],
      data: Uint8Array.of(0, 1),
    },
    [1, 0.2, 0, 1],
  ],
  ['one-bit', { channels: 1, depth: 1, data: Uint8Array.of(0b01000000) }, [1, 1, 1, 1]],
])('a %s PNG is read, and survives saving', ([, png, expected]) => {
  const { path } = workplace({ 'a.png': encode({ width: 2, height: 1, ...png }) })
  const field = n.image({ pixels: readImage(path('a.png')) })
  expect(n.sampler(n.fromJSON(JSON.stringify(n.toJSON(field))))(1, 0)).toEqual(expected)
})

test('a missing or false image is refused, with its place', async () => {
  const { run } = workplace({
    'a.json': graphOf({ type: 'image', pixels: 'a.json' }),
    'b.json': graphOf({ type: 'image', pixels: 'no.png' }),
  })
  expect(await run('sample a.json --at 0,0')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/line 1, .* is no PNG/),
  })
  expect((await run('sample b.json --at 0,0')).stderr).toMatch(/no.png: there is no such file/)
})
