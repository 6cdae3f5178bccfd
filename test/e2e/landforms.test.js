/** Eroded land drains, and has the shapes of real land. */
import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import {
  driftOf,
  isEdge,
  landformsOf,
  neighboursOf,
  patchesOf,
  spillLevels,
} from '../support/landforms.js'
import { slowTest } from '../support/scope.js'

const SOURCES = {
  fbm: (seed) => n.fbm(n.simplex({ seed }), { octaves: 8 }),
  'Perlin fbm': (seed) => n.fbm(n.perlin({ seed }), { octaves: 8 }),
  ridged: (seed) => n.ridged(n.perlin({ seed }), { octaves: 8 }),
}

async function eroded(source, options, width) {
  const fields = Object.fromEntries(
    ['height', 'water', 'flow'].map((output) => [
      output,
      n.erosion(source, { ...options, output }),
    ]),
  )
  const maps = await bake({ ...fields, source }, { width })
  const [height, water, flow] = [maps.height.data, maps.water.data, maps.flow.data]
  return {
    height,
    water,
    flow,
    source: maps.source,
    surface: height.map((ground, cell) => ground + water[cell]),
  }
}

const LANDS = Object.keys(SOURCES).flatMap((name) => [1, 2, 3].map((seed) => [name, seed]))

async function expectLand([name, seed]) {
  const { height, water, surface, source } = await eroded(SOURCES[name](seed), {}, 1024)
  const { depressions, concavity, valleys, gridBias } = landformsOf(surface, 1024, 4 / 1024)
  expect(depressions).toBeLessThan(0.05)
  expect(concavity).toSatisfy((theta) => theta > 0.25 && theta < 0.7)
  expect(valleys).toBeGreaterThan(0.075)
  expect(gridBias).toBeLessThan(0.025)
  expect(water.filter((depth) => depth > 0).length / water.length).toBeLessThan(0.15)
  expect(driftOf(source.data, height, 1024) / (source.max - source.min)).toBeLessThan(0.05)
}

for (const land of LANDS) slowTest(`${land.join(' ')}, by default`, () => expectLand(land))

test('the measure tells that noise does not drain', async () => {
  const { data } = await bake(SOURCES.fbm(1), { width: 256 })
  expect(spillLevels(data, 256).filter((level, cell) => level > data[cell]).length).toBeGreaterThan(
    0.15 * data.length,
  )
})

slowTest.for([
  ['to the edge', SOURCES.ridged(4), undefined],
  ['to the sea', n.preset('island'), 0],
])('rivers run downhill %s, and lakes are level', async ([, land, seaLevel]) => {
  const { surface, water, flow, source } = await eroded(land, { resolution: 512, seaLevel }, 512)
  const relief = source.max - source.min
  const levels = spillLevels(surface, 512, seaLevel)
  const beds = [...flow.keys()].filter((cell) => flow[cell] > 0.2)
  expect(beds.length).toBeGreaterThan(300)
  // Less than a step of a 16-bit file.
  expect(
    beds.filter((cell) => levels[cell] - surface[cell] > relief / 65536).length / beds.length,
  ).toBeLessThan(0.002)

  const isMouth = (cell) =>
    isEdge(cell, 512) ||
    neighboursOf(cell, 512).some((other) => water[other] > 0 || surface[other] < seaLevel)
  const rivers = patchesOf(512, (cell) => flow[cell] > 0.1).filter((river) =>
    river.some((cell) => flow[cell] > 0.2),
  )
  expect(rivers.filter((river) => !river.some(isMouth))).toEqual([])

  const lakes = patchesOf(512, (cell) => water[cell] > relief / 1000)
  if (seaLevel === undefined) expect(lakes.length).toBeGreaterThan(0)
  for (const lake of lakes)
    expect(
      lake.filter((cell) => Math.abs(surface[cell] - surface[lake[0]]) > relief / 65536),
    ).toEqual([])
})

slowTest('resolutions 512 and 2048 give the same main valleys', async () => {
  const [coarse, fine] = [
    await eroded(SOURCES.fbm(5), { resolution: 512 }, 512),
    await eroded(SOURCES.fbm(5), { resolution: 2048 }, 512),
  ]
  const around = (cell) =>
    Array.from({ length: 169 }, (_, at) => cell + (at % 13) - 6 + 512 * (Math.floor(at / 13) - 6))
  const main = [...coarse.flow.keys()].filter((cell) => coarse.flow[cell] > 0.3)
  const kept = main.filter((cell) =>
    around(cell).some((other) => fine.flow[other] > 0.2 || fine.water[other] > 0),
  )
  expect(kept.length / main.length).toBeGreaterThan(0.9)
})

test('gullies run downhill', () => {
  const slanted = n.dot(n.position(), n.vector(0.6, 0.8))
  const cutAt = n.sampler(n.subtract(n.gullies(slanted, { octaves: 1 }), slanted))
  const changeAlong = (dx, dy) =>
    Array.from({ length: 500 }, (_, at) =>
      Math.abs(cutAt(at * 0.37, at * 0.11) - cutAt(at * 0.37 + dx, at * 0.11 + dy)),
    ).reduce((a, b) => a + b)
  expect(changeAlong(0.016, -0.012)).toBeGreaterThan(2.5 * changeAlong(0.012, 0.016))
  expect(n.sampler(n.gullies(2))(0.3, 0.4)).toBe(2)
})
