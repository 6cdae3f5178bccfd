/** GDAL reads from our GeoTIFFs the system and the place that were meant. */
import { readFileSync } from 'node:fs'
import { component, position } from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { epsgKind } from '#src/geo/epsg.ts'
import { workplace } from '../support/command.js'
import { sampledTest } from '../support/scope.js'
import { outside } from '../support/tools.js'

async function baked(options, field = position()) {
  const output = workplace().path('a.tif')
  await bake(field, { width: 4, height: 2, engine: 'reference', output, ...options })
  return output
}

const infoOf = (context, file) => JSON.parse(outside(context, 'gdalinfo', ['-json', file]))

const hasKey = (file, key, value) =>
  readFileSync(file).includes(Buffer.from(Uint16Array.of(key, 0, 1, value).buffer))

/** The codes of the systems in a WKT, leaving out those of their parts. */
const codesIn = (wkt, depth) =>
  [...wkt.matchAll(new RegExp(`^ {${4 * depth}}ID\\["EPSG",(\\d+)`, 'gm'))].map(([, code]) =>
    Number(code),
  )

sampledTest.for([
  ...[3819, 4326, 4807, 6318, 7844, 20041].map((code) => [code, 'geographic', 'ellipsoidal,2']),
  ...[4937, 4979, 6319].map((code) => [code, 'geographic', 'ellipsoidal,3']),
  ...[2000, 2263, 3857, 4026, 4087, 4647, 4839, 32766].map((code) => [
    code,
    'projected',
    'Cartesian,2',
  ]),
])('EPSG:%i is %s', async ([epsg, kind, axes], context) => {
  expect(epsgKind(epsg)).toBe(kind)
  const file = await baked({ epsg })
  // GDAL forgives some files of the wrong model, which other readers may not.
  expect(hasKey(file, 1024, kind === 'geographic' ? 2 : 1)).toBe(true)
  const { wkt } = infoOf(context, file).coordinateSystem
  expect(wkt).toMatch(kind === 'geographic' ? /^GEOGCRS/ : /^PROJCRS/)
  expect(wkt).toContain(`CS[${axes}]`)
  expect(wkt).not.toMatch(/unknown|unnamed/i)
  expect(codesIn(wkt, 1)).toEqual([epsg])
})

sampledTest.for([
  [4097, 'projected', 4093, 5799],
  [5498, 'geographic', 4269, 5703],
  [7405, 'projected', 27700, 5701],
])('the compound EPSG:%i keeps both its parts', async ([epsg, kind, ...parts], context) => {
  expect(epsgKind(epsg)).toBe(kind)
  const { wkt } = infoOf(context, await baked({ epsg })).coordinateSystem
  expect(codesIn(wkt, 2)).toEqual(parts)
})

test('EPSG:5012 is not taken for the ellipsoid that once had its code', async (context) => {
  const { wkt } = infoOf(context, await baked({ epsg: 5012 })).coordinateSystem
  expect(wkt).toMatch(/^GEOGCRS\["PTRA08"/)
})

test.for([
  [4978, /EPSG:4978 is a geocentric or vertical system.*such as 4326/],
  [5703, /EPSG:5703 is a geocentric or vertical system/],
  [102100, /no room for the code 102100/],
])('%i is refused', ([epsg, message]) => {
  const options = { width: 1, height: 1, georeference: { epsg, x0: 0, y0: 0, stepX: 1, stepY: -1 } }
  expect(() => createWriter('tif', () => {}, options)).toThrow(message)
  expect(() => createWriter('f32', () => {}, options)).not.toThrow()
})

test.for([
  [4064, 2048],
  [1024, 3072],
])('the unknown code %i goes in the key %i, by its block', async ([epsg, key]) => {
  expect(epsgKind(epsg)).toBeUndefined()
  expect(hasKey(await baked({ epsg }), key, epsg)).toBe(true)
})

sampledTest.for([
  ['north up', 4326, [10, 48, 12, 46], false],
  ['north up and inclusive', 4326, [10, 48, 13, 46], true],
  ['south up', 6318, [-100, 30, -98, 32], false],
  ['mirrored and inclusive', 4647, [32500300, 5800100, 32500000, 5800000], true],
  ['in a system whose northing comes first', 31467, [3500000, 5400100, 3500400, 5400000], false],
])(
  'each sample lies at the middle of its pixel: %s',
  async ([, epsg, bounds, inclusive], context) => {
    // Each sample holds one of its own coordinates, and XYZ gives those of the pixel's middle.
    for (const [place, axis] of ['x', 'y'].entries()) {
      const file = await baked({ epsg, bounds, inclusive }, component(position(), { axis }))
      const rows = outside(context, 'gdal_translate', ['-q', '-of', 'XYZ', file, '/vsistdout/'])
        .trim()
        .split('\n')
        .map((row) => row.split(' ').map(Number))
      expect(rows).toHaveLength(8)
      expect(rows.map((row) => row[2])).toEqual(rows.map((row) => row[place]))
    }
  },
)
