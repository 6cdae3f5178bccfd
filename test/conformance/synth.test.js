import * as n from 'noiseloom'
import { synth, synthSimplex } from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { judge, vectors } from './judge.js'

const check = judge()
const [x, y] = ['x', 'y'].map((axis) => n.component(n.position(), { axis }))
const cellsOf = (rows) => rows.flatMap((row, i) => row.map((_, j) => [i, j]))

function checkTile(name, { seed, tileSize: size, zoom, face, ox, oy }, indices, values) {
  const points = indices.map(([i, j]) => [ox + i, oy + size - 1 - j])
  check({ name, build: () => synth.land({ seed, size, zoom, face }), points, values })
  test(`${name}: fill`, () => {
    const topo = synth.fill({ seed, size, zoom, face, origin: [ox, oy] })
    for (const [place, [i, j]] of indices.entries())
      expect(topo[i][j]).toBeCloseTo(values[place], 9)
  })
}

function checkForm(
  name,
  { M: m, N1: n1, N2: n2, N3: n3, A: a, B: b, angles, radius, at2D, latLon, at3D },
) {
  const r = (angle) => n.superformula(angle, { m, n1, n2, n3, a, b, radians: true })
  const [cos, sin] = [0.5, 0.25].map(
    (phase) => (angle) => n.multiply(r(angle), n.wave(angle, { period: 2 * Math.PI, phase })),
  )
  const points = angles.map((angle) => [angle, 0])
  check({ name: `${name}, radius`, build: () => r(x), points, values: radius })
  for (const [axis, part] of [cos(x), sin(x)].entries()) {
    check({
      name: `${name}, outline ${axis}`,
      build: () => part,
      points,
      values: at2D.map((point) => point[axis]),
    })
  }
  for (const [axis, part] of [
    n.multiply(cos(y), cos(x)),
    n.multiply(sin(y), cos(x)),
    sin(x),
  ].entries()) {
    check({
      name: `${name}, surface ${axis}`,
      build: () => part,
      points: latLon,
      values: at3D.map((point) => point[axis]),
    })
  }
}

const KINDS = {
  simplex: (name, { seed, points, values }) =>
    check({ name, build: () => synthSimplex({ seed }), points, values }),
  fractal: (name, { seed, F, G, L, O, defaults, points, values }) => {
    const settings = defaults ? {} : { frequency: F, gain: G, lacunarity: L, octaves: O }
    check({ name, build: () => synth.simplexNoise({ seed, ...settings }), points, values })
  },
  tile: (name, given) =>
    checkTile(name, given, cellsOf(given.topo), (given.topoCorrected ?? given.topo).flat()),
  face: (name, given) => KINDS.tile(name, given),
  tileSamples: (name, given) => checkTile(name, given, given.indices, given.values),
  regions: (name, { size, count, seed, ids }) =>
    check({
      name,
      build: () => synth.regions(size, count, seed),
      points: cellsOf(ids),
      values: ids.flat(),
    }),
  form: checkForm,
}

for (const [place, given] of vectors('synth').cases.entries())
  KINDS[given.kind](`${given.kind} ${place}`, given)
