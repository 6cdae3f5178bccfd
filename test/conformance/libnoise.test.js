import { InputError, scaleBias } from 'noiseloom'
import { libnoiseGradient, libnoiseValue } from 'noiseloom/compat'
import { describe, expect, test } from 'vitest'
import { GRADIENTS } from '#src/compat/libnoise/gradients.ts'
import { judge, vectors } from './judge.js'
import { folded, graphOf, imageOf, MODULE_NAMES, mapOf, modelOf, x } from './libnoise-recipes.js'

const {
  about: _,
  gradientTable,
  points,
  primitives,
  cases,
  models,
  maps,
  images,
  ...unknown
} = vectors('libnoise')
const check = judge()

const samplesOf = ({ width, height }) =>
  Array.from({ length: width * height }, (_, place) => [place % width, Math.floor(place / width)])

test('every section of the vectors is known, and there are 28 modules', () => {
  expect([Object.keys(unknown), MODULE_NAMES.length]).toEqual([[], 28])
  expect(GRADIENTS).toEqual(gradientTable.flat())
})

describe('primitives', () => {
  const quality = { fast: 'linear', standard: 'cubic', best: 'quintic' }
  const FIELDS = {
    latticeInt: (seed) => scaleBias(libnoiseValue({ seed }), { scale: -(2 ** 30), bias: 2 ** 30 }),
    latticeValue: (seed) => libnoiseValue({ seed }),
    gradientNoise: (seed, name) => libnoiseGradient({ seed, quality: quality[name] }),
    valueNoise: (seed, name) => libnoiseValue({ seed, quality: quality[name] }),
    fold: () => folded(x),
  }
  for (const [name, { args, values }] of Object.entries(primitives)) {
    if (name === 'fold') {
      check({
        name,
        build: FIELDS.fold,
        points: args.map(([v]) => [v, 0]),
        values,
        cpuOnly: 'its numbers pass 2³⁰',
      })
      continue
    }
    for (const [place, [i, j, k, ...rest]] of args.entries()) {
      check({
        name: `${name} ${place}`,
        build: () => FIELDS[name](...rest),
        points: [[i, j, k]],
        values: [values[place]],
      })
    }
  }
})

describe('modules', () => {
  for (const { name, modules, points: set, values } of cases) {
    const build = () => graphOf(modules)
    if (modules.some(({ octaves }) => octaves < 1)) {
      test(`${name}: refused, where libnoise gives −1 by mistake`, () =>
        expect(build).toThrow(InputError))
      continue
    }
    const isDeep = modules.some(({ octaves }) => octaves === 30)
    const cpuOnly =
      set === 'far' ? 'libnoise folds far points' : isDeep && 'its last octaves are folded'
    check({ name, build, points: points[set], values, cpuOnly })
  }
})

describe('models', () => {
  for (const [place, model] of models.entries()) {
    const flat = model.args.map(([a, b = 0]) => (model.model === 'sphere' ? [b, a] : [a, b]))
    check({
      name: `${model.model} ${place}`,
      build: () => modelOf(model),
      points: flat,
      values: model.values,
    })
  }
})

describe('maps', () => {
  // They are float32, printed to nine digits.
  const rounding = (value) => Math.abs(value) * (2 ** -24 + 5e-9)
  for (const map of maps)
    check({ ...map, build: () => mapOf(map), points: samplesOf(map), rounding })
})

/** How much libnoise's light multiplies one pixel of a map by. A slope that faces it raises that, by the contrast. */
function lightAt({ width, height, values }, place, settings) {
  const { wrap, azimuth = 45, elevation = 45, contrast = 1, brightness = 1 } = settings
  const inside = (index, size) =>
    wrap ? (index + size) % size : Math.min(Math.max(index, 0), size - 1)
  const at = (di, dj) =>
    values[
      inside(Math.floor(place / width) + dj, height) * width + inside((place % width) + di, width)
    ]
  const [around, up] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180)
  const flat = Math.sin(up) * Math.SQRT1_2
  const facing =
    Math.cos(around) * (at(-1, 0) - at(1, 0)) + Math.sin(around) * (at(0, -1) - at(0, 1))
  return brightness * (flat + (1 - flat) * contrast * Math.SQRT2 * Math.cos(up) * facing)
}

describe('images', () => {
  for (const { name, map, rgba, ...settings } of images) {
    const values = samplesOf(maps[map]).map((_, place) =>
      rgba.slice(4 * place, 4 * place + 4).map((byte) => byte / 255),
    )
    // libnoise cuts the gradient to bytes, multiplies that by the light, and cuts again.
    const levelsAt = (place) =>
      settings.renderer === 'normal'
        ? 1
        : 1 + Math.max(1, settings.light ? lightAt(maps[map], place, settings) : 1)
    check({
      name,
      build: () => imageOf(settings, maps[map]),
      points: samplesOf(maps[map]),
      values,
      rounding: (_, place) => levelsAt(place) / 255,
    })
  }
})
