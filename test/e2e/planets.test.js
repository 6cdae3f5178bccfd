/** Land on a sphere, in the surface's own frame; and web maps of it. */
import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { PMTiles, zxyToTileId } from 'pmtiles'
import { describe, expect, test } from 'vitest'
import { tilesInOrder } from '#src/formats/pmtiles.ts'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside, sharedEngine } from '../support/tools.js'

const land = n.multiply(n.fbm(n.perlin({ seed: 4, frequency: 1.7 }), { octaves: 2 }), 0.3)
const needsBrowser = sharedEngine()
const RADIAN = Math.PI / 180
const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits))
const unit = (vector) => vector.map((part) => part / Math.hypot(...vector))

/** East and north, by differences on the map of latitude and longitude. */
function slopesAt(field, longitude, latitude, radius = 1) {
  const [height, tiny] = [n.sampler(n.project(field, { radius })), 1e-4]
  const length = 2 * tiny * RADIAN * radius
  return [
    (height(longitude + tiny, latitude) - height(longitude - tiny, latitude)) /
      length /
      Math.cos(latitude * RADIAN),
    (height(longitude, latitude + tiny) - height(longitude, latitude - tiny)) / length,
  ]
}

test('mercator lays each latitude where a web map does', () => {
  const y = Math.log(Math.tan(Math.PI / 4 + (61 * RADIAN) / 2)) / RADIAN
  expect(n.sampler(n.project(land, { surface: 'mercator' }))(-130, y)).toBeCloseTo(
    n.sampler(n.project(land))(-130, 61),
    12,
  )
})

test.for([
  [20, 10],
  [-100, 80],
  [180, -45],
])('slopes lie along the ground at %i, %i', ([longitude, latitude]) => {
  const at = (field) => n.sampler(n.project(field, { radius: 2 }))(longitude, latitude)
  const [east, north] = slopesAt(land, longitude, latitude, 2)
  expect(at(n.slope(land))).toBeCloseTo(Math.atan(Math.hypot(east, north)) / RADIAN, 5)
  expect(at(n.normal(land, { frame: 'surface' }))).toEqual(near(unit([-east, north, 1]), 6))
  const turned = (field) => n.rotate(field, { axis: 'x', angle: 50 })
  expect(at(turned(n.slope(land)))).toBeCloseTo(at(n.slope(turned(land))), 9)
})

test('what changes only upwards is flat to every mask', () => {
  const shell = n.length(n.position())
  const at = (field) => n.sampler(n.project(field, { radius: 50 }))(33, 44)
  expect(
    [n.slope(shell), n.shadow(shell), n.ambientOcclusion(shell), n.gullies(shell)].map(at),
  ).toEqual(near([0, 1, 1, 50], 3))
})

describe.each(
  Object.entries({
    slope: n.slope(land),
    gullies: n.gullies(land),
    curvature: n.curvature(land),
    occlusion: n.ambientOcclusion(land),
  }),
)('%s has no seam', (_, field) => {
  const on = (surface) => n.sampler(n.project(field, { surface }))
  test('between faces, or at the date line', () =>
    expect([on('px')(-1, 0.3), on('py')(0.2, 1), on('sphere')(180, 7)]).toEqual(
      near([on('pz')(1, 0.3), on('pz')(0.2, -1), on('sphere')(-180, 7)], 6),
    ))
  test('at a pole', () =>
    expect([0, 77, 200].map((longitude) => on('sphere')(longitude, 90 - 1e-7))).toEqual(
      near(new Array(3).fill(on('py')(0, 0)), 2),
    ))
})

test("a sphere's normal map has the map's own frame, up to the poles", async () => {
  const { data } = await bake(land, {
    surface: 'sphere',
    normals: 'opengl',
    width: 9,
    height: 5,
    inclusive: true,
  })
  const texel = (column, row) => [...data.subarray(3 * (9 * row + column))].slice(0, 3)
  const [east, north] = slopesAt(land, -90, 45)
  expect(texel(2, 1)).toEqual(near(unit([-east, -north, 1]), 4))
  const [nearEast, nearNorth] = slopesAt(land, 45, 89.999)
  expect(texel(5, 0)).toEqual(near(unit([-nearEast, -nearNorth, 1]), 3))
})

slowTest("a planet's normals are the same on a GPU", async (context) => {
  await needsBrowser(context)
  const options = { surface: 'sphere', normals: 'object', width: 64 }
  const [own, other] = [await bake(land, options), await bake(land, { ...options, engine: 'gpu' })]
  expect(own.data.findIndex((part, at) => !(Math.abs(part - other.data[at]) < 1e-4))).toBe(-1)
})

slowTest(
  "a cube's normals agree across an edge: as they are in object space, and through each face's frame",
  async () => {
    const { run, floats } = workplace({ 'a.json': n.toJSON(land) })
    for (const kind of ['object', 'directx'])
      await run(`bake a.json -o ${kind}.f32 --surface cube --size 5 --inclusive --normals ${kind}`)
    const texel = (name, column) =>
      [...floats(`${name}.f32`).subarray(3 * (10 + column))].slice(0, 3)
    const normal = texel('object-px', 0)
    expect(texel('object-pz', 4)).toEqual(near(normal, 5))
    // In the middle of that edge, both faces run the same ways.
    const [x, y, z] = normal
    for (const [name, column] of [
      ['directx-px', 0],
      ['directx-pz', 4],
    ])
      expect(texel(name, column)).toEqual(
        near([(x - z) * Math.SQRT1_2, -y, (x + z) * Math.SQRT1_2], 5),
      )
  },
)

slowTest('GDAL finds a mercator GeoTIFF at its latitudes', async (context) => {
  const { run, path } = workplace({ 'a.json': n.toJSON(land) })
  expect(
    (await run('bake a.json -o a.tif --surface mercator --epsg 3857 --size 2048')).stderr,
  ).not.toMatch(/wrong place/)
  const found = outside(context, 'gdallocationinfo', [
    '-valonly',
    '-wgs84',
    path('a.tif'),
    '12.3',
    '45',
  ])
  expect(Number(found)).toBeCloseTo(n.sampler(n.project(land))(12.3, 45), 2)
})

test('sphere tiles get a note', async () =>
  expect(
    (await workplace().run('tiles planet -o a --zoom 0 --surface sphere --tile-size 8')).stderr,
  ).toMatch(/--surface mercator/))

describe('PMTiles', () => {
  const TILES = 'tiles a.json --surface mercator --tile-size 4 --encoding terrarium --scale 1000'
  const place = () => workplace({ 'a.json': n.toJSON(land) })
  function open(path) {
    const bytes = new Uint8Array(readFileSync(path))
    return new PMTiles({
      getKey: () => path,
      getBytes: async (at, length) => ({ data: bytes.slice(at, at + length).buffer }),
    })
  }

  test("tiles have the format's ids, at any depth", () => {
    const all = [0, 1, 2, 3, 4].flatMap((zoom) =>
      [...tilesInOrder(zoom, () => true)].map(({ x, y }) => zxyToTileId(zoom, x, y)),
    )
    expect(all).toEqual([...all.keys()])
    const holds = (start, side, wanted) => start <= wanted && wanted < start + side
    const [one] = tilesInOrder(
      24,
      (x, y, side) => holds(x, side, 12345678) && holds(y, side, 7654321),
    )
    expect(one.id).toBe(zxyToTileId(24, 12345678, 7654321))
  })

  slowTest(
    'a bake gives the file that its shards pack to, with leaves, and nothing else',
    async () => {
      const { run, files, path } = place()
      await run(`${TILES} --zoom 0-6 -o a.pmtiles`)
      expect(files()).toEqual(['a.json', 'a.pmtiles'])
      await run(`${TILES} --zoom 0-6 -o farm --shard 0/2`)
      expect(await run('tiles farm -o b.pmtiles')).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/missing, so the set is not finished/),
      })
      await run(`${TILES} --zoom 0-6 -o farm --shard 1/2`)
      expect((await run('tiles farm -o b.pmtiles')).stderr).toMatch(/Packed 5461 tiles/)
      expect(readFileSync(path('b.pmtiles')).equals(readFileSync(path('a.pmtiles')))).toBe(true)
      const archive = open(path('a.pmtiles'))
      expect(await archive.getHeader()).toMatchObject({
        numAddressedTiles: 5461,
        minZoom: 0,
        maxZoom: 6,
        tileType: 2,
        maxLon: 180,
      })
      expect(await archive.getMetadata()).toMatchObject({ encoding: 'terrarium', tileSize: 4 })
      for (const tile of [
        [0, 0, 0],
        [3, 5, 2],
        [6, 0, 63],
        [6, 63, 0],
      ])
        expect(Buffer.from((await archive.getZxy(...tile)).data)).toEqual(
          readFileSync(path(`farm/${tile.join('/')}.png`)),
        )
    },
  )

  slowTest('a world with a deep region packs, unless a tile is lost or damaged', async () => {
    const { run, files, path } = place()
    await run(`${TILES} --zoom 0-1 -o w`)
    await run(`${TILES} --zoom 17 --region 12.3,45,12.302,45.001 -o w`)
    await run('tiles w -o w.pmtiles')
    const deep = [17, 70014, 47149]
    expect((await open(path('w.pmtiles')).getZxy(...deep)).data.byteLength).toBeGreaterThan(50)
    expect(await open(path('w.pmtiles')).getZxy(17, 0, 0)).toBeUndefined()
    truncateSync(path('w/1/0/1.png'), 40)
    expect((await run('tiles w -o x.pmtiles')).stderr).toMatch(/1.png is damaged/)
    rmSync(path(`w/${deep.join('/')}.png`))
    expect((await run('tiles w -o x.pmtiles')).stderr).toMatch(/47149.png is missing/)
    expect(files().filter((name) => !name.startsWith('w'))).toEqual(['a.json'])
  })

  slowTest('a tile with changed bytes is refused, and unlisted ones get a note', async () => {
    const { run, path } = place()
    await run(`${TILES} --zoom 2 --region 7,45,8,46 -o w`)
    await run(`${TILES} --zoom 0-1 -o top`)
    cpSync(path('top'), path('w'), { recursive: true })
    expect((await run('tiles w -o w.pmtiles')).stderr).toMatch(/1 of the tiles in w were left out/)
    await run(`${TILES} --zoom 2 --region 7,45,8,46 -o w`)
    expect((await run('tiles w -o w.pmtiles')).stderr).toBe('Packed 6 tiles into w.pmtiles.\n')
    const bytes = readFileSync(path('w/1/0/1.png'))
    bytes[bytes.length - 24] ^= 1
    writeFileSync(path('w/1/0/1.png'), bytes)
    expect((await run('tiles w -o x.pmtiles')).stderr).toMatch(/1.png is damaged/)
  })

  slowTest('shards merge only with those of their own set', async () => {
    const { run, path } = place()
    const merge = async (command, folder) => {
      await run(`${TILES} --zoom 1 --shard 0/2 -o ${folder}`)
      await run(`${command} --zoom 1 --shard 1/2 -o ${folder}1`)
      cpSync(path(`${folder}1`), path(folder), { recursive: true })
      const packed = await run(`tiles ${folder} -o ${folder}.pmtiles`)
      return [packed, await run(`${command} --zoom 1 -o ${folder} --verify`)]
    }
    expect(await merge(TILES, 'same')).toMatchObject([{ code: 0 }, { code: 0 }])
    const refused = { stderr: expect.stringMatching(/mixes two sets: .*0-of-2.json/) }
    expect(await merge(TILES.replace('a.json', 'planet'), 'graph')).toMatchObject([
      refused,
      refused,
    ])
    expect(await merge(TILES.replace('1000', '900'), 'scale')).toMatchObject([refused, refused])
  })

  sampledTest.for([
    [`${TILES} --zoom 0 -o a.mbtiles`, /a.mbtiles is a folder/],
    [`${TILES} --zoom 0 -o w --radius -1`, /inside out/],
    [`${TILES} --zoom 0 -o w --radius 6371000`, /For metres, give --scale/],
    [`${TILES} --zoom 2 -o w --region 0,86,10,89`, /85.05°/],
    ['bake a.json -o a.png --size 8 --surface sphere --bounds 0,120,90,0', /past a pole/],
  ])('%s gets a note', async ([command, note]) => {
    expect(await place().run(command)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(note),
    })
  })

  test('a set of format 1 packs', async () => {
    const { run, path } = workplace()
    await run([
      'tiles',
      new URL('../release/66b04d0/tiles/island', import.meta.url).pathname,
      '-o',
      'a.pmtiles',
    ])
    expect((await open(path('a.pmtiles')).getHeader()).numAddressedTiles).toBe(5)
  })

  sampledTest.for([
    ['tiles planet --zoom 0 --surface cube', /a cube has six/],
    ['tiles planet --zoom 0-1 --shard 0/2', /Shards cannot share/],
    ['tiles planet --zoom 0 --verify', /for a folder/],
    ['tiles planet', /Give --zoom/],
    [`${TILES} --zoom 1 --region 170,0,-170,10`, /date line/],
    ['tiles nan.json --zoom 0 --range 0,1', /NaN/],
  ])('%s is refused, and leaves nothing', async ([command, message]) => {
    const { run, files } = workplace({
      'a.json': n.toJSON(land),
      'nan.json': n.toJSON(n.formula`sqrt(2 - x)`),
    })
    expect((await run(`${command} -o deep/a.pmtiles`)).stderr).toMatch(message)
    expect(files()).toEqual(['a.json', 'nan.json'])
  })
})
