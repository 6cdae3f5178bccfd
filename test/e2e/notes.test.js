/** A result that is probably not what was meant gets a note, and still succeeds. */
import * as n from 'noiseloom'
import { bake, bakeTiles, createBaker } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { TEXTS } from '../support/files.js'
import { sampledTest, slowTest } from '../support/scope.js'

const land = n.fbm(n.perlin(), { octaves: 2 })
const far = n.nearest({ points: [[500010.3, 5300010.3]] })
const UTM = [500000, 5300016, 500016, 5300000]
const FILES = {
  'land.json': n.toJSON(land),
  'perlin.json': n.toJSON(n.perlin()),
  'doubled.json': n.toJSON(n.fbm(n.perlin(), { octaves: n.multiply(n.param('n', 1), 2) })),
  'pixels.json': n.toJSON(
    n.heightmap({
      pixels: { width: 8, height: 8, data: Array.from({ length: 64 }, (_, at) => at) },
    }),
  ),
  'blank.json': { format: 1, nodes: { land: { type: 'formula' } }, output: 'land' },
  'noisey.json': TEXTS.noisey.replace('Persistence', 'Persistance'),
}

sampledTest.for([
  ['bake perlin.json -o a.png --size 64 --bounds 0,0,64,64', /is flat.* 0 at whole coordinates/],
  ['bake land.json -o a.png --size 64 --bounds 5e5,4e6,51e4,401e4', /undersampled.* 156.3 apart/],
  [
    'bake land.json -o a.png --size 64 --bounds 1,1,1.001,1.001',
    /% of the range -1 to 1.* --range/,
  ],
  ['bake land.json -o a.r16 --size 64 --range -0.1,0.1', /were clipped. Widen --range/],
  ['bake land.json -o a.png --size 512x128', /4 times as tall.* --bounds 0,0,4,1,/],
  ['bake land.json -o a.png --size 64 --format terrain-rgb', /steps of 0.1 m.* --scale/],
  ['bake land.json -o a.tif --size 64 --bounds 10,46,12,48 --epsg 4326', /south-up.* 10,48,12,46/],
  ['bake land.json -o a --for godot --size 256', /Spacing is 0.01569.* --scale of at least 16/],
  ['bake land.json -o a --for unity --size 65 --scale 6000', /Size Y .* --scale of at most 4970/],
  ['bake land.json -o a --for unreal --size 127', /no --scale .* 4 m across/],
  [
    'bake land.json -o a --for unity --size 65x33 --bounds 0,0,8,4 --scale 9',
    /65×33.* 65×65/,
    /--bounds 0,0,8,8,/,
  ],
  ['bake wood -o a --for unreal --size 127 --scale 500', /no heightmap/],
  ['bake land.json -o a.png --size 32 --frames 2', /frames are the same/],
  ['bake land.json -o a.png --size 32 --format tif', /is tif, though its name says png/],
  ['bake planet -o a.glb --size 33x33 --surface sphere', /mesh is flat/],
  ['bake planet -o a.tif --size 64 --surface sphere --epsg 3857', /wrong place/],
  [
    'bake pixels.json -o a.f32 --size 64',
    /heightmap lies over 0,0,8,8, and the bake has the default bounds/,
  ],
  ['bake noisey.json -o a.f32 --size 64', /"Persistance"/],
  [
    'bake doubled.json -o a.f32 --size 64 --set n=20',
    /"n" at 20, the octaves of fbm.* comes to 40/,
  ],
  ['tiles land.json -o t --zoom 0 --tile-size 64 --encoding terrain-rgb', /--scale/],
  ['tiles land.json -o t --zoom 0 --tile-size 64 --range -200,200', /--range/],
  ['tiles land.json -o t --zoom 0 --region 5,5,6,6', /region lies outside/],
  ['bake blank.json -o a.exr --size 8', /formula "land" has no text/],
  ['export noisey.json', /"Persistance"/],
  ['export land.json --name float', /function is named/],
])('%s', async ([line, ...patterns]) => {
  const { code, stdout, stderr } = await workplace(FILES).run(`${line} --json`)
  expect(code, stderr).toBe(0)
  const { notes } = JSON.parse(stdout)
  expect(notes).toEqual(expect.arrayContaining(patterns.map((text) => expect.stringMatching(text))))
  expect(stderr.match(/(?<=^Note: ).*/gm).sort()).toEqual(notes.toSorted())
})

sampledTest.for([
  'sample noisey.json --at 0,0',
  'preview noisey.json',
  'convert noisey.json -o a.json',
])('%s notes what its reader found', async (line) =>
  expect(await workplace(FILES).run(line)).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^Note: .*"Persistance"/m),
  }),
)

slowTest.for([
  'bake island -o a.png --size 128 --preview b.png',
  'bake dunes -o a.png --size 256',
  'bake wood -o a.png --size 128',
  'bake planet -o a.png --size 128 --surface sphere',
  'bake starfruit -o a.glb --size 32',
  'bake land.json -o a.png --size 64 --normals opengl --scale 500',
  'bake land.json -o a --for godot --size 512x256 --bounds 0,0,8,4 --scale 500',
  'bake land.json -o a.tif --size 64 --bounds 10,48,12,46 --epsg 4326',
  'tiles island -o t --zoom 0-1 --tile-size 64 --encoding terrarium --scale 3000',
])('%s has nothing to note', async (line) =>
  expect(JSON.parse((await workplace(FILES).run(`${line} --json`)).stdout).notes).toEqual([]),
)

test.for([
  ['a constant', n.constant(2), {}, [/is flat.* does not vary/]],
  ['one colour', n.rgba(0.2, 0.4, 0.6), {}, [/is flat/]],
  ['faded octaves', land, { bounds: [0, 0, 99, 99], fade: true }, [/is flat.* has faded/]],
  ['a large offset', n.add(land, 1e7), {}, [/Precision is lost.* offset/]],
  ['a figure far out', far, { bounds: UTM }, [/inexact.* --engine reference/]],
  ['the same in float64', far, { bounds: UTM, engine: 'reference' }, []],
  ['smooth stripes', n.wave(n.component(n.position())), { width: 128 }, []],
  ['static along one axis', n.scale(n.simplex(), { x: 500 }), {}, [/undersampled/]],
  ['a scaled slope', n.hillshade(land), { scale: 9 }, [/hillshade, which are not lengths/]],
  ['white noise, a cell a sample', n.white({ frequency: 8 }), {}, []],
  [
    'options with no effect',
    land,
    { radius: 2, fps: 9, depth: 8 },
    [/--depth/, /--radius/, /--fps/],
  ],
])("the library's report on %s", async ([, field, options, patterns]) =>
  expect((await bake(field, { width: 32, ...options })).notes).toEqual(
    patterns.map((text) => expect.stringMatching(text)),
  ),
)

test("the library's report on tiles", async () => {
  const options = { output: workplace().path('t'), zoom: 0, tileSize: 16, range: [0, 0.1] }
  expect((await bakeTiles(land, options)).notes).toContainEqual(expect.stringMatching(/clipped/))
})

test.for([
  ['WebAssembly SIMD', [0, 0, 6, 4]],
  ['float64', [0, 0, 6000, 4000]],
])(
  'the cpu engine says that it uses %s, and a baker gives the same bits',
  async ([method, bounds]) => {
    const options = { width: 30, height: 14, bounds }
    let announced
    const { data, renderer } = await bake(land, {
      ...options,
      engine: 'cpu',
      onEngine: (chosen) => {
        announced = chosen.renderer
      },
    })
    expect([renderer, announced]).toEqual([expect.stringMatching(`^${method} on`), renderer])
    expect((await createBaker({ threads: 0 }).bake(land, options)).data).toEqual(data)
    const exact = await bake(land, { ...options, engine: 'reference' })
    expect(`${exact.data}` === `${data}`).toBe(method === 'float64')
  },
)

test('a volume is judged at its own depth', async () =>
  expect((await bake(land, { width: 64, layers: 2, zBounds: [1.3, 3] })).notes).toEqual([]))
