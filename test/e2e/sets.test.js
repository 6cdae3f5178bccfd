/** Named outputs, and the sets of maps that engines take. */

import { mkdirSync, readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { planFiles } from '#src/bake/files/plan.ts'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity } from '../support/cases.js'
import { ROOT, workplace } from '../support/command.js'
import { bandsOf, greatestGap, redOf, reportOf } from '../support/rasters.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside, sharedEngine } from '../support/tools.js'

const height = n.multiply(n.fbm(n.perlin({ name: 'base' }), { octaves: 2 }), n.param('gain', 0.4))
const masks = {
  rock: n.smoothstep(n.slope(height), { lower: 10, upper: 30 }),
  snow: n.smoothstep(height, { lower: 0, upper: 0.2 }),
  sand: n.smoothstep(n.simplex(), { lower: 0, upper: 1 }),
  moss: n.smoothstep(n.value(), { lower: 0, upper: 1 }),
  grass: 1,
}
const layers = {}
for (const [name, mask] of Object.entries(masks))
  layers[name] = n.layerWeight(mask, ...Object.values(layers).slice(-1))
const color = n.colorRamp(height, {
  stops: [
    [-0.3, '#204080'],
    [0.3, '#ffe0a0'],
  ],
})
const OUTPUTS = { height, color, ...layers }
const FILES = { 'world.json': n.toJSON(height, { outputs: OUTPUTS }) }
const NAMES = Object.keys(layers)

const sums = (bands) =>
  new Set(bands[0].map((_, at) => bands.reduce((sum, band) => sum + band[at], 0)))
const exactly = async (field, width, more) =>
  (await bake(field, { width, inclusive: true, engine: 'reference', ...more })).data

describe('named outputs', () => {
  test('a graph file keeps them, and each node once', () => {
    const json = FILES['world.json']
    expect(n.toJSON(n.fromJSON({ ...json, bounds: [0, 0, 1, 1] }))).toEqual({
      ...json,
      bounds: [0, 0, 1, 1],
    })
    expect(Object.keys(n.fromJSON(json).outputs)).toEqual(Object.keys(OUTPUTS))
    expect(n.fromJSON(json, { output: 'base' }).outputs).toBeUndefined()
  })

  test.for([
    ['the flag', 'plain.json --lengths bedrock'],
    ['a graph file', 'listed.json'],
    ['a module', 'listed.mjs'],
  ])('%s says which are lengths', async ([, graph]) => {
    const outputs = { height: n.constant(3), bedrock: n.constant(2), warmth: n.constant(5) }
    const { run } = workplace({
      'plain.json': n.toJSON(outputs.height, { outputs }),
      'listed.json': n.toJSON(outputs.height, { outputs, lengths: ['bedrock'] }),
      'listed.mjs': `import { constant } from '${pathToFileURL(`${ROOT}dist/index.js`)}'
        export const outputs = { height: constant(3), bedrock: constant(2), warmth: constant(5) }
        export const lengths = ['bedrock']
        export default outputs.height`,
    })
    const { stdout, stderr } = await run(
      `bake ${graph} -o a.exr --size 4 --outputs all --scale 10 --json`,
    )
    // The user has chosen, so no note offers the choice.
    expect(stderr).not.toContain('--lengths')
    expect(JSON.parse(stdout).outputs).toMatchObject({
      height: { max: 30 },
      bedrock: { max: 20 },
      warmth: { max: 5 },
    })
  })

  test('the editor sets them, and drops one with its node', () => {
    const graph = n.editGraph()
    const [a, b] = [graph.add('perlin'), graph.add('simplex')]
    graph.setOutput(a)
    graph.setOutput(a, 'height')
    graph.setOutput(b, 'mask')
    graph.remove(b)
    expect(graph.toJSON().outputs).toEqual({ height: a })
  })

  test.for([
    [{ '../up': 'a' }, /outputs.*must begin with a letter/],
    [{ all: 'a' }, /stands for every output/],
    [{ rock: 'a', Rock: 'a' }, /one file on Windows/],
    [{ rock: 'b' }, /outputs.rock: There is no node or param "b"/],
    [['a'], /Expected an object/],
  ])('%j is refused', ([outputs, message]) =>
    expect(() =>
      n.fromJSON({ format: 1, nodes: { a: { type: 'perlin' } }, output: 'a', outputs }),
    ).toThrow(message),
  )

  const gpus = { gpu: sharedEngine(), webgpu: sharedEngine('webgpu') }

  slowTest.for(['cpu', 'gpu', 'webgpu'])(
    'more than four channels meet parity on %s',
    async (engine, context) => {
      await gpus[engine]?.(context)
      const fields = {
        color,
        tall: n.multiply(height, 1000),
        x: n.position(),
        one: n.constant(1),
        ...layers,
      }
      const grid = { width: 70, height: 33, bounds: [1000, 0, 1004, 2] }
      const maps = await bake(fields, { ...grid, engine })
      expect(new Set(maps.one.data)).toEqual(new Set([1]))
      for (const name of ['tall', 'sand'])
        expectParity(planJob(fields[name], grid), maps[name].data)
      for (const name of ['color', 'x']) {
        const second = maps[name].data.filter((_, at) => at % maps[name].channels === 1)
        expectParity(planJob(n.component(fields[name], { axis: 'y' }), grid), second)
      }
    },
  )

  test('each has its file and its range, and only heights are scaled', async (context) => {
    const { run, files, path } = workplace(FILES)
    const { outputs } = await reportOf(
      run,
      'bake world.json -o out/w.png --outputs all --size 64 --scale 100 --set gain=0.5',
    )
    expect(files(true)).toEqual(
      ['out', ...Object.keys(OUTPUTS).map((name) => `out/w-${name}.png`), 'world.json'].sort(),
    )
    expect([outputs.height.range, outputs.snow.range]).toEqual([
      [-50, 50],
      [0, 1],
    ])
    expect(
      sums(bandsOf(context, ...NAMES.map((name) => path(`out/w-${name}.png`))).flat()),
    ).toEqual(new Set([65535]))
  })

  test('a module may export them', async () => {
    const library = new URL('../../dist/index.js', import.meta.url)
    const { run, files } = workplace({
      'w.mjs': `import { perlin, abs } from '${library}'\nconst land = perlin()\nexport default land\nexport const outputs = { land, shore: abs(land) }`,
    })
    await reportOf(run, 'bake w.mjs -o w.tif --outputs shore --size 16')
    expect(files()).toEqual(['w-shore.tif', 'w.mjs'])
  })

  sampledTest.for([
    ['-o new/w.r16 --outputs height,color', /The output "color": r16 holds heights alone/],
    ['-o new/w.png --outputs hieght', /no output "hieght". Did you mean "height"/],
    ['-o taken.png --outputs all', /taken-grass.png: it is a folder/],
    ['-o - --outputs all', /a place of its own/],
  ])('a set appears whole or not at all: %s', async ([flags, message]) => {
    const { run, files, path } = workplace(FILES)
    mkdirSync(path('taken-grass.png'))
    const { code, stderr } = await run(`bake world.json --size 16 ${flags}`)
    expect([code, stderr, files()]).toEqual([
      2,
      expect.stringMatching(message),
      ['taken-grass.png', 'world.json'],
    ])
  })

  test('a failure part of the way leaves no file and no folder', async () => {
    const { path, files } = workplace()
    const broken = n.divide(1, n.subtract(n.component(n.position(), { axis: 'y' }), 3))
    await expect(
      bake({ height, color, broken }, { width: 64, output: path('a/b/w.tif') }),
    ).rejects.toThrow(/begins in divide/)
    expect(files()).toEqual([])
  })
})

describe('--for', () => {
  const bakeFor = async (flags, given = FILES) => {
    const place = workplace(given)
    return {
      ...place,
      ...(await reportOf(place.run, `bake world.json -o land --scale 500 --for ${flags}`)),
    }
  }

  test('Unity: splat maps of four layers, north up, that sum to 255', async (context) => {
    const { files, path, dialog, notes } = await bakeFor('unity --size 65')
    expect(files).toEqual([
      'land.raw',
      'land-normal.png',
      'land-color.png',
      'land-splat0.png',
      'land-splat1.png',
    ])
    expect([dialog.Layers, notes]).toEqual([NAMES.join(', '), []])
    const bands = bandsOf(context, path('land-splat0.png'), path('land-splat1.png')).flat()
    expect([bands.length, sums(bands), sums(bands.slice(5))]).toEqual([
      8,
      new Set([255]),
      new Set([0]),
    ])
    for (const [index, name] of NAMES.entries())
      expect(
        greatestGap(
          bands[index],
          (await exactly(layers[name], 64)).map((x) => 255 * x),
        ),
      ).toBeLessThan(1.01)
  })

  slowTest(
    'Unreal: a grey map for each layer, and normals whose green points down',
    async (context) => {
      const { path } = await bakeFor('unreal --size 127')
      expect(
        sums(bandsOf(context, ...NAMES.map((name) => path(`land-${name}.png`))).flat()),
      ).toEqual(new Set([255]))
      const [[heights], [, green]] = bandsOf(context, path('land.png'), path('land-normal.png'))
      const rises = heights.slice(254).map((below, at) => below - heights[at])
      const steep = [...rises.keys()].filter((at) => Math.abs(rises[at]) > 1000)
      expect(steep.length).toBeGreaterThan(1000)
      expect(steep.filter((at) => rises[at] > 0 !== green[at + 127] < 128)).toEqual([])
    },
  )

  slowTest.for(['', ' --compress'])(
    'Terrain3D: the two strongest layers in a control map%s',
    async (flag, context) => {
      const { path, dialog } = await bakeFor(`godot --size 256${flag}`)
      expect(dialog['Import Position']).toBe('-256, -256')
      expect(new Set(bandsOf(context, path('land-color.png'))[0][3])).toEqual(new Set([128]))
      const weights = await Promise.all(NAMES.map((name) => exactly(layers[name], 256)))
      const errors = Array.from(
        new Uint32Array(redOf(context, path('land-control.exr')).buffer),
        (word, at) => {
          const [base, overlay, blend] = [
            word >>> 27,
            (word >>> 22) & 31,
            ((word >>> 14) & 255) / 255,
          ]
          const own = weights.map((layer) => layer[at])
          const [most, less] = own.toSorted((a, b) => b - a)
          const shown = (1 - blend) * own[base] + blend * own[overlay]
          return (word & 0x3fff) + Math.abs(shown - (most * most + less * less) / (most + less))
        },
      )
      expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1 / 255)
    },
  )

  slowTest('masks become layers in their order, over a base', async (context) => {
    const given = {
      'world.json': n.toJSON(height, { outputs: { height, rock: masks.rock, snow: masks.snow } }),
    }
    const { path, dialog, notes } = await bakeFor('unreal --size 127', given)
    expect([dialog.Layers, notes]).toEqual([
      'rock, snow, base',
      [expect.stringContaining('layerWeight')],
    ])
    const bands = bandsOf(
      context,
      ...['rock', 'snow', 'base'].map((name) => path(`land-${name}.png`)),
    ).flat()
    expect(sums(bands)).toEqual(new Set([255]))
    expect(
      greatestGap(
        bands[0],
        (await exactly(masks.rock, 127)).map((x) => 255 * x),
      ),
    ).toBeLessThan(0.52)
  })

  const tileOf = (whole, side, size, left, top) =>
    Array.from(
      { length: size * size },
      (_, at) => whole[(top + Math.floor(at / size)) * side + left + (at % size)],
    )

  slowTest(
    "Unity's tiles share their edges and one range, and count from the south",
    async (context) => {
      const [tiled, whole] = await Promise.all([
        bakeFor('unity --size 129 --tile-size 65 --range fit'),
        bakeFor('unity --size 129 --range fit'),
      ])
      const levels = ({ read }, name) => [...new Uint16Array(Uint8Array.from(read(name)).buffer)]
      for (const [x, z] of [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ])
        expect(levels(tiled, `land_${x}_${z}.raw`)).toEqual(
          tileOf(levels(whole, 'land.raw'), 129, 65, 64 * x, 64 * z),
        )
      expect(tiled.dialog).toMatchObject({
        Resolution: 65,
        'Terrain Size X': 1000,
        'Terrain Size Y': whole.dialog['Terrain Size Y'],
      })
      expect(JSON.parse(tiled.read('land_1_0.raw.json')).bounds).toEqual([2, 4, 4, 2])
      const [[south], [north]] = bandsOf(
        context,
        tiled.path('land-splat0_0_0.png'),
        tiled.path('land-splat0_0_1.png'),
      )
      expect(south.slice(0, 64)).toEqual(north.slice(-64))
    },
  )

  slowTest("Unreal's tiles share no edge, and each map has a folder", async (context) => {
    const { path, files, dialog, range } = await bakeFor(
      'unreal --size 254 --tile-size 127 --outputs height,snow',
    )
    expect(files).toEqual(
      expect.arrayContaining([
        'land/land_x1_y0.png',
        'land-snow/land-snow_x0_y1.png',
        'land-base/land-base_x1_y1.png',
      ]),
    )
    expect([files.length, dialog.Resolution]).toEqual([16, 254])
    const wanted = (await exactly(height, 254)).map(
      (x) => (65535 * (500 * x - range[0])) / (range[1] - range[0]),
    )
    expect(
      greatestGap(
        bandsOf(context, path('land/land_x1_y0.png'))[0][0],
        tileOf(wanted, 254, 127, 127, 0),
      ),
    ).toBeLessThan(1)
  })

  test.for([
    ['unity', 8193, 4097, 2, 2],
    ['unity', 5000, 4097, 1, 1],
    ['unreal', 16258, 8129, 2, 2],
    ['godot', 16384, 8192, 2, 2],
  ])('%s cuts %i into tiles of %i', ([importer, width, side, ...counts]) => {
    expect(planFiles('bake', height, { for: importer, width, output: 'a' }).terrain).toMatchObject({
      tile: [side, side],
      counts,
    })
  })

  slowTest('Blender builds the terrain from the settings that are printed', async (context) => {
    const { path, run } = workplace()
    const { dialog } = await reportOf(
      run,
      'bake hills -o land --for blender --size 65x33 --bounds 0,0,4,2 --scale 500',
    )
    const script = `import bpy, json, sys
dialog, image, output = sys.argv[-3:]
dialog = json.loads(dialog)
bpy.ops.mesh.primitive_grid_add(x_subdivisions=dialog.pop('X Subdivisions'), y_subdivisions=dialog.pop('Y Subdivisions'), size=1)
land = bpy.context.object
land.scale = (dialog.pop('Plane Size X'), dialog.pop('Plane Size Y'), 1)
texture = bpy.data.textures.new('heights', 'IMAGE')
texture.image = bpy.data.images.load(image)
texture.image.colorspace_settings.name = dialog.pop('Color Space')
texture.extension = dialog.pop('Extension').upper()
texture.use_interpolation = dialog.pop('Interpolation') != 'off'
texture.use_clamp = dialog.pop('Clamp') != 'off'
displace = land.modifiers.new('heights', 'DISPLACE')
displace.texture = texture
displace.texture_coords = dialog.pop('Coordinates').upper()
displace.mid_level = dialog.pop('Midlevel')
displace.strength = dialog.pop('Strength')
built = land.evaluated_get(bpy.context.evaluated_depsgraph_get())
json.dump([dialog, [list(built.matrix_world @ vertex.co) for vertex in built.data.vertices]], open(output, 'w'))`
    outside(context, 'blender', [
      '-b',
      '--factory-startup',
      '--python-exit-code',
      '1',
      '--python-expr',
      script,
      '--',
      JSON.stringify(dialog),
      path('land.exr'),
      path('built.json'),
    ])
    const [unused, vertices] = JSON.parse(readFileSync(path('built.json'), 'utf8'))
    const heightAt = n.sampler(n.preset('hills'))
    expect([unused, vertices.length]).toEqual([{}, 65 * 33])
    const wanted = vertices.map(([x, y]) => 500 * heightAt(2 + x / 500, 1 - y / 500))
    expect(
      greatestGap(
        vertices.map(([, , z]) => z),
        wanted,
      ),
    ).toBeLessThan(0.01)
  })
})
