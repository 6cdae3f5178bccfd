import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { CASES } from '../support/cases.js'
import { EXHAUSTIVE, sampledTest } from '../support/scope.js'
import { mean, scatteredPoints } from '../support/statistics.js'

function spread(values) {
  const average = mean(values)
  return Math.sqrt(mean(values.map((x) => (x - average) ** 2)))
}

function expectRepeats(field, periods) {
  const sample = n.sampler(field, { time: 0.9 })
  for (const point of scatteredPoints(EXHAUSTIVE ? 25 : 6, periods.length, 9)) {
    for (const [axis, period] of periods.entries()) {
      if (period)
        expect(sample(...point.with(axis, point[axis] - 3 * period))).toBeCloseTo(
          sample(...point),
          8,
        )
    }
  }
}

/** The cases that cannot be tiled exactly, by the node that the error blames. Every other must tile. */
const REFUSALS = {
  position: [
    ...['at 1', 'component 1', 'formula 1', 'formula 2', 'formula 3', 'param', 'position 1'],
    ...['modelerNoise 1', 'modelerNoise 2', 'modelerNoise 3', 'superformula 1', 'wave 1'],
    // These read their source on a slanted plane, which is made from the position.
    ...CASES.map(({ name }) => name).filter((name) => / in [34]D$/.test(name)),
  ],
  fbm: ['fbm with odd settings'],
  checkerboard: ['checkerboard 2', 'checkerboard 3'],
  cylinders: ['cylinders 1', 'cylinders 1 looping'],
  glslNoise: ['glslNoise 2', 'glslNoise 2 looping', 'glslNoise 3', 'glslNoise 3 looping'],
  heightmap: ['heightmap 1', 'heightmap 2'],
  nearest: ['nearest 1', 'nearest 2', 'nearest 3'],
  polygon: ['polygon 1', 'polygon 2'],
  project: ['project 1', 'project 2', 'project 4', 'project 5'],
  rotate: ['rotate 1', 'rotate 2', 'ridged 2'],
  spheres: ['spheres 1', 'spheres 1 looping', 'choose 1'],
  tileable: ['tileable 2', 'tileable 3'],
  ifs: ['ifs 1'],
  image: ['image 1'],
  metaballs: ['metaballs 1'],
  rectangles: ['rectangles 1'],
  reflect: ['reflect 1'],
  regions: ['regions 1'],
  repeat: ['repeat 1'],
  libnoiseGradient: ['libnoiseGradient 1', 'libnoiseGradient 1 looping'],
  libnoiseValue: ['libnoiseValue 1', 'libnoiseValue 1 looping'],
  libnoiseVoronoi: ['libnoiseVoronoi 1', 'libnoiseVoronoi 1 looping'],
  noisejsPerlin: ['noisejsPerlin 1', 'noisejsPerlin 1 looping'],
  noisejsSimplex: ['noisejsSimplex 1', 'noisejsSimplex 1 looping'],
  noiseyOpenSimplex: ['noiseyOpenSimplex 1', 'noiseyOpenSimplex 1 looping'],
  noiseyPerlin: ['noiseyPerlin 1', 'noiseyPerlin 1 looping'],
  simplexNoise: ['simplexNoise 1', 'simplexNoise 1 looping'],
  synthSimplex: ['synthSimplex 1', 'synthSimplex 1 looping'],
}
const REFUSED = Object.entries(REFUSALS).flatMap(([blamed, names]) =>
  names.map((name) => ({ name, blamed })),
)
// Erosion refuses to cross-fade too, as its own tests show.
const TILED = CASES.filter(
  ({ name }) => !name.startsWith('erosion') && !REFUSED.some((refused) => refused.name === name),
)

test.for(TILED)('$name tiles', ({ field }) => expectRepeats(n.tileable(field, 20), [20, 20]))

test.for(REFUSED)('$name says why it cannot tile, and cross-fades', ({ name, blamed }) => {
  const { field } = CASES.find((other) => other.name === name)
  expect(() => n.sampler(n.tileable(field, 20))).toThrow(
    new RegExp(`^${blamed}( "it")? cannot be tiled exactly: .* "crossFade"`),
  )
  expectRepeats(n.tileable(field, 20, { method: 'crossFade' }), [20, 20])
})

const SOURCES = Object.entries({
  perlin: n.perlin,
  simplex: n.simplex,
  openSimplex: n.openSimplex,
  value: n.value,
  cellular: n.cellular,
  glslNoise: n.glslNoise,
})

sampledTest.for(SOURCES)(
  '%s wraps through octaves, scales, turns, warps and time',
  ([, source]) => {
    const layered = n.ridged(source({ frequency: 2 }), {
      frequency: 0.5,
      octaves: 3,
      lacunarity: 3,
    })
    const moved = n.rotate(n.scale(n.translate(layered, { x: 0.3 }), { x: 2 }), { angle: 90 })
    const field = n.turbulence(
      n.warp(moved, source(), n.fbm(source(), { octaves: 2 }), { amount: 0.1 }),
    )
    expectRepeats(n.tileable(field, n.vector(3, 5)), [3, 5])
    expectRepeats(n.tileable(field, n.vector(1, 0)), [1, 0])
    expectRepeats(n.tileable(field, 2), [2, 2, 2])
    expectRepeats(n.animate(n.tileable(field, 2), { loop: 3 }), [2, 2])
    expectRepeats(n.tileable(n.animate(field), 2), [2, 2, 2])
  },
)

sampledTest.for(SOURCES)('%s loses no contrast, and does not repeat sooner', ([, source]) => {
  const points = scatteredPoints(4000, 2)
  const [plain, tiled] = [source(), n.tileable(source(), 32)].map((field) => n.sampler(field))
  const values = points.map((point) => tiled(...point))
  expect(spread(values) / spread(points.map((point) => plain(...point)))).toBeCloseTo(1, 1)
  expect(spread(points.map(([x, y], place) => tiled(x + 16, y) - values[place]))).toBeGreaterThan(
    spread(values),
  )
})

test('a lacunarity of 1.5 works while every octave has whole cells', () => {
  expectRepeats(n.tileable(n.fbm(n.perlin(), { lacunarity: 1.5, octaves: 4 }), 8), [8, 8])
})

test.for([
  [(angle) => n.rotate(n.perlin(), { angle, name: 'it' }), 70, 90],
  [(lacunarity) => n.fbm(n.perlin(), { lacunarity, name: 'it' }), 2.17, 2],
  [(frequency) => n.fbm(n.perlin(), { frequency, name: 'it' }), 1.3, 1.25],
  [(frequency) => n.fbm(n.simplex({ frequency, name: 'it' })), 0.1, 0.25],
  [(factor) => n.scale(n.perlin(), { factor, name: 'it' }), 0.7, 0.75],
])('refusal %# names the node and a setting that works', ([make, awkward, nearest]) => {
  expect(() => n.sampler(n.tileable(make(awkward), 4))).toThrow(
    new RegExp(`^\\w+ "it" cannot .* ${nearest}, or .*crossFade`),
  )
  expectRepeats(n.tileable(make(nearest), 4), [4, 4])
})
