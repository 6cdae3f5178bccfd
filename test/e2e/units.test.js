/** `scale` is the metres in a unit, across and up. Each output changes by that, and in nothing else. */
import { decode } from 'fast-png'
import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { FORMATS } from '#src/formats/encoders.ts'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside } from '../support/tools.js'

const land = n.fbm(n.perlin(), { octaves: 3 })
const SIDE = 33
// A power of two, so that floats scale exactly.
const SCALE = 512

const floatsAtEnd = (bytes, count) => [
  ...new Float32Array(Uint8Array.from(bytes.subarray(-4 * count)).buffer),
]
const inThrees = (data, make) =>
  Array.from({ length: data.length / 3 }, (_, place) => make(...data.subarray(3 * place)))
const heights = (bytes) => ({ metres: floatsAtEnd(bytes, SIDE * SIDE) })
const levels = (bytes) => ({ same: decode(bytes).data })

function mesh(bytes) {
  const length = bytes.readUInt32LE(12)
  const { bufferViews } = JSON.parse(bytes.toString('utf8', 20, 20 + length))
  const [positions, normals, indices] = bufferViews.map(({ byteOffset, byteLength }) =>
    bytes.subarray(28 + length + byteOffset).subarray(0, byteLength),
  )
  return { metres: floatsAtEnd(positions, positions.length / 4), same: [normals, indices] }
}

/** From a file's bytes: what is in metres, how coarsely, and what must not change. */
const READERS = {
  png: levels,
  r16: (bytes) => ({ same: bytes }),
  f32: heights,
  npy: heights,
  tif: heights,
  exr: (bytes) => ({ metres: floatsAtEnd(bytes, 3 * SIDE) }),
  glb: mesh,
  'terrain-rgb': (bytes) => ({
    metres: inThrees(decode(bytes).data, (r, g, b) => (65536 * r + 256 * g + b) / 10 - 10000),
    step: 0.1,
  }),
  terrarium: (bytes) => ({
    metres: inThrees(decode(bytes).data, (r, g, b) => 256 * r + g + b / 256 - 32768),
    step: 1 / 256,
  }),
}

async function bakedAt(scale, field, options, name = 'a.bin') {
  const { path, read } = workplace()
  const preview =
    field.kind === 'scalar' && !options.normals && !options.layers ? path('look.png') : undefined
  const report = await bake(field, { width: SIDE, output: path(name), preview, scale, ...options })
  return { report, bytes: read(name), look: preview && read('look.png'), path: path(name) }
}

test.for(FORMATS)('heights in %s', async (format) => {
  const [small, large] = await Promise.all(
    [SCALE / 4, SCALE].map((scale) => bakedAt(scale, land, { format })),
  )
  const [before, after] = [small, large].map(({ bytes }) => READERS[format](bytes))
  const { metres = [], step = 0 } = before
  expect(after.same).toEqual(before.same)
  expect(metres.filter((x, place) => Math.abs(4 * x - after.metres[place]) > 2.5 * step)).toEqual(
    [],
  )
  // A flat or empty file would pass the checks above.
  const lists = [after.metres, ...(format === 'glb' ? after.same : [after.same])].filter(Boolean)
  expect(lists).not.toHaveLength(0)
  for (const list of lists) expect(new Set(list).size).toBeGreaterThan(SIDE / 2)
  expect([large.report.max, large.report.bounds]).toEqual([
    4 * small.report.max,
    small.report.bounds,
  ])
  expect(large.look).toEqual(small.look)
  if (!step) expect(large.report.range).toEqual(small.report.range?.map((end) => 4 * end))
})

const colors = n.colorRamp(land, {
  stops: [
    [-1, '#f008'],
    [1, '#0cf'],
  ],
})

test.for([
  ['normals', 'png', land, { normals: 'opengl' }],
  ['normals', 'f32', land, { normals: 'directx' }],
  ['normals', 'exr', land, { normals: 'opengl' }],
  ['normals', 'tif', land, { normals: 'opengl' }],
  ['colours', 'png', colors, {}],
  ['colours', 'exr', colors, {}],
])('%s in %s do not change', async ([, format, field, options]) => {
  const [plain, scaled] = await Promise.all(
    [undefined, 500].map((scale) => bakedAt(scale, field, { format, ...options })),
  )
  const read = format === 'png' ? levels : (bytes) => floatsAtEnd(bytes, 3 * SIDE)
  expect(read(scaled.bytes)).toEqual(read(plain.bytes))
})

test('a sphere and a volume keep their shape, and a GeoTIFF its place', async (context) => {
  for (const options of [{ surface: 'sphere', height: SIDE }, { layers: 2 }]) {
    const [plain, scaled] = await Promise.all(
      [1, SCALE].map((scale) => bakedAt(scale, land, { format: 'f32', ...options })),
    )
    expect(heights(scaled.bytes).metres).toEqual(heights(plain.bytes).metres.map((x) => x * SCALE))
  }
  const placed = { epsg: 32633, bounds: [0, 4, 4, 0] }
  const files = await Promise.all([1, SCALE].map((scale) => bakedAt(scale, land, placed, 'a.tif')))
  const [before, after] = files.map(
    ({ path }) => JSON.parse(outside(context, 'gdalinfo', ['-json', path])).geoTransform,
  )
  expect([after, after[1]]).toEqual([before, expect.closeTo(4 / SIDE, 12)])
})

sampledTest.for([
  ['godot', '512x256', '0,0,8,4', { 'Vertex Spacing': expect.closeTo(4000 / 511, 5) }],
  [
    'unreal',
    '253x127',
    '0,0,8,4',
    { Resolution: '253 x 127', 'Scale Y': expect.closeTo(2e5 / 126, 3) },
  ],
])('--for %s keeps a size of %s', async ([importer, size, bounds, dialog]) => {
  const line = `bake hills -o a --for ${importer} --size ${size} --bounds ${bounds} --scale 500 --json`
  const report = JSON.parse((await workplace().run(line)).stdout)
  expect([`${report.width}x${report.height}`, report.dialog]).toMatchObject([size, dialog])
})

test("a cube's range holds for every face", async () => {
  const field = n.clamp(n.component(n.position()))
  const { range, clipped } = await bake(field, {
    width: 8,
    surface: 'cube',
    output: workplace().path('a.png'),
  })
  expect([range, clipped]).toEqual([[-1, 1], 0])
})

slowTest(
  'a colour in EXR is linear and premultiplied, and a vector is as it is',
  async (context) => {
    const grey = 128 / 255
    const baked = (field) => bakedAt(undefined, field, { width: 1 }, 'a.exr')
    const [color, vector] = await Promise.all(
      [n.rgba, n.vector].map((make) => baked(make(grey, grey, grey, grey))),
    )
    // A line holds its channels in the order A, B, G, R.
    expect(floatsAtEnd(color.bytes, 4)).toEqual(
      [grey, 0.108, 0.108, 0.108].map((x) => expect.closeTo(x, 3)),
    )
    expect(floatsAtEnd(vector.bytes, 4)).toEqual(new Array(4).fill(Math.fround(grey)))

    const undo = ['--unpremult', '--colorconvert', 'linear', 'sRGB', '--printstats']
    const [, means] = /Stats Avg: (.*) \(/.exec(outside(context, 'oiiotool', [color.path, ...undo]))
    expect(means.split(' ').map(Number)).toEqual(new Array(4).fill(expect.closeTo(grey, 3)))
  },
)
