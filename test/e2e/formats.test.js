/** Readers that we did not write open each format. */
import { closeSync, openSync, truncateSync, writeSync } from 'node:fs'
import { decode } from 'fast-png'
import { validateBytes } from 'gltf-validator'
import {
  animate,
  fbm,
  normal,
  perlin,
  sampler,
  simplex,
  supershape,
  toJSON,
  vector,
} from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { bake } from 'noiseloom/node'
import { Mesh, Raycaster, Vector3 } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import { describe, expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { firstDifference, outside } from '../support/tools.js'

const land = fbm(simplex({ seed: 3 }), { octaves: 3 })
const flow = vector(land, perlin(), perlin({ seed: 1 }))
const FILES = { 'land.json': toJSON(land) }
const SIZE = { width: 301, height: 230, engine: 'cpu' }
const python = (context, code, ...args) =>
  outside(context, '/usr/bin/python3', ['-c', `import sys, numpy; ${code}`, ...args])

async function baked(field, name, options) {
  const place = workplace()
  const report = await bake(field, { ...SIZE, ...options, output: place.path(name) })
  const { data } = await bake(field, { ...SIZE, ...options, epsg: undefined })
  return { ...place, report, data, file: place.path(name) }
}

describe.each([
  ['heights', land],
  ['vectors', flow],
])('%s', (_, field) => {
  const flat = ['-q', '-of', 'ENVI', '-co', 'INTERLEAVE=BIP']

  test('GDAL reads a TIFF', async (context) => {
    const { file, path, floats, data } = await baked(field, 'a.tif')
    outside(context, 'gdal_translate', [...flat, file, path('out')])
    expect(firstDifference(floats('out'), data)).toBeUndefined()
  })

  slowTest('OpenImageIO reads an EXR', async (context) => {
    const { file, path, floats, data } = await baked(field, 'a.exr')
    outside(context, 'oiiotool', [
      file,
      '--ch',
      field === land ? 'G' : 'R,G,B',
      '-o',
      path('b.tif'),
    ])
    outside(context, 'gdal_translate', [...flat, path('b.tif'), path('out')])
    expect(firstDifference(floats('out'), data)).toBeUndefined()
    expect(outside(context, 'oiiotool', ['--info', '-v', file])).toMatch(/noiseloom: .*bounds.*fbm/)
  })

  test('NumPy reads an array', async (context) => {
    const { file, path, floats, data } = await baked(field, 'a.npy')
    const shape = python(
      context,
      'a = numpy.load(sys.argv[1]); a.tofile(sys.argv[2]); print(a.shape)',
      file,
      path('out'),
    )
    expect(shape).toBe(field === land ? '(230, 301)\n' : '(230, 301, 3)\n')
    expect(firstDifference(floats('out'), data)).toBeUndefined()
  })
})

sampledTest.for([
  [4326, [10, 48, 11, 47]],
  [32633, [500, 100, 503, 102]],
])('GDAL places a GeoTIFF in EPSG:%i', async ([epsg, bounds], context) => {
  const { file, data } = await baked(land, 'a.tif', { epsg, bounds })
  expect(outside(context, 'gdalsrsinfo', ['-o', 'epsg', file]).trim()).toBe(`EPSG:${epsg}`)
  // Just short of sample (100, 50), which must lie at the middle of its pixel.
  const point = [0, 1].map(
    (axis) => bounds[axis] + (bounds[axis + 2] - bounds[axis]) * [99.6 / 301, 49.6 / 230][axis],
  )
  const value = outside(context, 'gdallocationinfo', [
    '-valonly',
    '-geoloc',
    file,
    ...point.map(String),
  ])
  expect(Math.fround(Number(value))).toBe(data[50 * 301 + 100])
})

slowTest('GDAL reads the last sample of a BigTIFF', async (context) => {
  const path = workplace().path('big.tif')
  const side = 33000
  const parts = []
  await createWriter('tif', (bytes) => parts.push(bytes), { width: side, height: side }).write(
    new Float32Array(0),
  )
  // The rows between are a hole in the file, which costs no disk.
  const length = parts[0].length + 4 * side ** 2
  const file = openSync(path, 'w')
  writeSync(file, parts[0])
  truncateSync(path, length)
  writeSync(file, Float32Array.of(2.5), 0, 4, length - 4)
  closeSync(file)
  expect(parts[0][2]).toBe(43)
  expect(outside(context, 'gdallocationinfo', ['-valonly', path, '32999', '32999'])).toBe('2.5\n')
})

test('r16 holds levels, its sidecar their meaning, and clipped samples are counted', async (context) => {
  const { file, path, read, floats, data, report } = await baked(land, 'a.r16', {
    range: [-0.5, 0.5],
    histogram: true,
  })
  python(
    context,
    "(numpy.fromfile(sys.argv[1], '<u2') / 65535 - 0.5).astype('<f4').tofile(sys.argv[2])",
    file,
    path('out'),
  )
  const errors = floats('out').map((value, place) =>
    Math.abs(value - Math.min(Math.max(data[place], -0.5), 0.5)),
  )
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.51 / 65535)
  expect(JSON.parse(read('a.r16.json'))).toMatchObject({
    range: [-0.5, 0.5],
    bounds: [0, 0, 4, 4],
    graph: toJSON(land),
  })
  expect(report.clipped).toBe(data.filter((value) => Math.abs(value) > 0.5 + 2 ** -17).length)
  const { start, binWidth, counts } = report.histogram
  expect(counts.length).toBeGreaterThan(30)
  expect(counts).toEqual(
    counts.map(
      (_, bin) => data.filter((value) => Math.floor((value - start) / binWidth) === bin).length,
    ),
  )
})

describe('meshes', () => {
  async function meshIn(bytes) {
    const { issues } = await validateBytes(bytes)
    expect(issues.messages).toEqual([])
    const { scene } = await new GLTFLoader().parseAsync(Uint8Array.from(bytes).buffer, '')
    return scene.children.find((child) => child instanceof Mesh)
  }

  test('terrain is valid, simplified, and within its error of every sample', async () => {
    const { read, data } = await baked(land, 'a.glb', {
      width: 33,
      height: 33,
      inclusive: true,
      bounds: [0, 0, 1, 1],
      maxError: 0.05,
    })
    const mesh = await meshIn(read('a.glb'))
    expect(mesh.geometry.attributes.position.count).toBeLessThan(33 ** 2 / 2)
    const gaps = data.map((height, place) => {
      const [x, z] = [place % 33, Math.floor(place / 33)].map(
        (index) => (index / 32 - 0.5) * 0.999999,
      )
      const [hit] = new Raycaster(new Vector3(x, 9, z), new Vector3(0, -1, 0)).intersectObject(mesh)
      expect(hit.face.normal.y).toBeGreaterThan(0)
      return Math.abs(hit.point.y - height)
    })
    expect(Math.max(...gaps)).toBeLessThan(0.05)
  })

  test('a superformula is valid', async () => {
    const { run, read } = workplace()
    expect((await run('bake starfruit -o a.glb --size 40 --engine cpu')).code).toBe(0)
    expect((await meshIn(read('a.glb'))).geometry.attributes.position.count).toBe(1600)
    const ball = supershape(77, -31, { m: 4, n1: 2, n2: 2, n3: 2 })
    expect(Math.hypot(...sampler(ball)(0, 0))).toBeCloseTo(1, 9)
  })
})

test('normal maps differ only in green, which in OpenGL points up the picture', async () => {
  const { path, read } = workplace()
  const maps = []
  for (const normals of ['opengl', 'directx']) {
    await bake(land, { ...SIZE, normals, output: path('n.png') })
    maps.push(
      [
        ...decode(read('n.png'))
          .data.subarray(3 * (50 * 301 + 100))
          .subarray(0, 3),
      ].map((level) => level / 32767.5 - 1),
    )
  }
  const [x, y, z] = sampler(normal(land))(400 / 301, 200 / 230)
  expect(maps).toEqual(
    [
      [x, -y, z],
      [x, y, z],
    ].map((wanted) => wanted.map((part) => expect.closeTo(part, 4))),
  )
})

describe('--for', () => {
  const at = sampler(land)
  const bakeFor = async (importer, size) => {
    const place = workplace(FILES)
    const { stdout, stderr } = await place.run(
      `bake land.json -o map --for ${importer} --size ${size} --scale 100 --engine cpu --json`,
    )
    return { ...place, ...JSON.parse(stdout), stderr }
  }

  test("Unity's dialog gives back the heights, with south first", async () => {
    const { read, dialog, stderr } = await bakeFor('unity', 60)
    expect(stderr).toContain('The nearest is 65')
    expect([read('map.raw').length, dialog['Terrain Size X']]).toEqual([2 * 65 ** 2, 400])
    const metres =
      dialog['Position Y'] +
      (read('map.raw').readUInt16LE(2 * 16) / 65536) * dialog['Terrain Size Y']
    expect(metres).toBeCloseTo(100 * at(1, 4), 2)
  })

  test("Unreal's dialog gives back the heights", async () => {
    const { read, dialog } = await bakeFor('unreal', 128)
    const { width, data } = decode(read('map.png'))
    expect([width, dialog['Scale X'] * 126]).toEqual([127, expect.closeTo(40000, 1)])
    const centimetres = dialog['Location Z'] + ((data[63] - 32768) / 128) * dialog['Scale Z']
    expect(centimetres / 100).toBeCloseTo(100 * at(2, 0), 2)
  })

  sampledTest.for([
    ['godot', 256],
    ['blender', 200],
  ])('%s gets metres in an RGB EXR', async ([importer, side], context) => {
    const { path, max } = await bakeFor(importer, 200)
    const stats = outside(context, 'oiiotool', ['--stats', path('map.exr')])
    expect(stats).toMatch(new RegExp(`${side} x +${side}, 3 channel, float`))
    expect(Number(/Max: (\S+)/.exec(stats)[1])).toBeCloseTo(max, 4)
    expect(max).toBeGreaterThan(50)
  })
})

slowTest('frames are numbered, and a volume has its layers in order', async (context) => {
  const { path, floats, files } = workplace()
  const small = { width: 8, engine: 'cpu' }
  await bake(animate(land), { ...small, frames: 3, fps: 2, output: path('a.f32') })
  expect(files().filter((name) => name.endsWith('f32'))).toEqual([
    'a-0000.f32',
    'a-0001.f32',
    'a-0002.f32',
  ])
  expect(floats('a-0002.f32')[9]).toBeCloseTo(sampler(animate(land), { time: 1 })(0.5, 0.5), 5)
  await bake(land, { ...small, layers: 5, zBounds: [1, 2], output: path('v.npy') })
  const found = python(
    context,
    'a = numpy.load(sys.argv[1]); print(*a.shape, a[3, 2, 1])',
    path('v.npy'),
  )
  expect(found.split(' ').map(Number)).toEqual([
    5,
    8,
    8,
    expect.closeTo(sampler(land)(0.5, 1, 1.6), 5),
  ])
})
