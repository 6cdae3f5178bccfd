import * as n from 'noiseloom'
import {
  fromNoisey,
  goRandom,
  noiseyOpenSimplex,
  noiseyPerlin,
  noiseySelect,
  toNoisey,
} from 'noiseloom/compat'
import { describe, expect, test } from 'vitest'
import { judge, vectors } from './judge.js'

const check = judge()

test.for(vectors('go-rand').cases)("Go's generator with seed $seed", ({ seed, ...expected }) => {
  const draws = (count, draw, skip = 0) => {
    const random = goRandom(seed)
    return Array.from({ length: skip + count }, () => draw(random)).slice(skip)
  }
  expect({
    float64: draws(expected.float64.length, (random) => random.float64()),
    int63: draws(expected.int63.length, (random) => `${random.int63()}`),
    uint64: draws(expected.uint64.length, (random) => `${random.uint64()}`),
    uint64From1997: draws(3, (random) => `${random.uint64()}`, 1997),
    intn: expected.intn.map(({ n, values }) => ({
      n,
      values: draws(values.length, (random) => random.intn(n)),
    })),
    perm10: goRandom(seed).perm(10),
    perm256: goRandom(seed).perm(256),
  }).toEqual(expected)
})

const sourceOf = ({ type, seed }) =>
  ({ perlin: noiseyPerlin, opensimplex: noiseyOpenSimplex })[type]({ seed })
const scaled = (source, { scale, bias, min, max }) =>
  n.min(n.max(n.scaleBias(source, { scale, bias }), min), max)
const limitsOf = ({ lower, upper, falloff }) => ({ lower, upper, falloff })

const KINDS = {
  source: ({ source }) => ({ build: () => sourceOf(source) }),
  fbm: ({ source, octaves, frequency, lacunarity, persistence }) => ({
    build: () =>
      octaves > 0
        ? n.fbm(sourceOf(source), {
            octaves,
            frequency,
            lacunarity,
            persistence,
            normalize: false,
            shift: false,
          })
        : n.constant(0),
  }),
  select: (given) => ({
    build: () => noiseySelect(...[given.a, given.b, given.control].map(sourceOf), limitsOf(given)),
  }),
  selectCurve: (given) => ({
    build: () => noiseySelect(given.a, given.b, n.component(n.position()), limitsOf(given)),
    points: given.controls.map((control) => [control, 0]),
  }),
  scale: (given) => ({ build: () => scaled(sourceOf(given.source), given) }),
  builder: ({
    source,
    scaled: settings,
    bounds: { minX, minY, maxX, maxY },
    width,
    height,
    values,
  }) => ({
    build: () => (settings ? scaled(sourceOf(source), settings) : sourceOf(source)),
    points: values.map((_, place) => [
      minX + ((place % width) * (maxX - minX)) / width,
      minY + (Math.floor(place / width) * (maxY - minY)) / height,
    ]),
  }),
}

/** noisey refuses these, but they can mean only one thing. */
const isHarmless = (text, outcome) =>
  outcome === 'parse-error' && /:\s*("-?[\d.]+"|-?\d+(\.0+|[eE]\+?0))\s*[,}]/.test(text)

function checkConfig({ title, text, outcome, points, generators }) {
  if (outcome !== 'ok') {
    return test(`${title}: ${isHarmless(text, outcome) ? 'accepted' : 'refused, with its place'}`, () => {
      if (isHarmless(text, outcome))
        expect(n.sampler(fromNoisey(text))(0.3, 0.4)).toSatisfy(Number.isFinite)
      else
        expect(() => fromNoisey(text)).toThrow(
          expect.objectContaining({
            name: 'InputError',
            message: expect.stringMatching(/^line \d+, column \d+: \w/),
          }),
        )
    })
  }
  const entries = Object.entries(generators ?? {})
  if (entries.length === 0)
    return test(title, () => expect(() => fromNoisey(text)).toThrow(/has no generator/))
  for (const [output, values] of entries) {
    check({
      name: `${title}, ${output}`,
      build: () => fromNoisey(text, { output }),
      points,
      values,
    })
    test(`${title}, ${output}: written and read again`, () => {
      const [field, again] = [text, toNoisey({ [output]: fromNoisey(text, { output }) })].map(
        (config) => n.sampler(fromNoisey(config, { output })),
      )
      expect(points.map((point) => again(...point))).toEqual(points.map((point) => field(...point)))
    })
  }
}

describe('noisey', () => {
  for (const [place, given] of vectors('noisey').cases.entries()) {
    if (given.kind === 'config') checkConfig(given)
    else check({ ...given, name: `${given.kind} ${place}`, ...KINDS[given.kind](given) })
  }
})

test("a caller's own generator makes the tables", () => {
  const text = toNoisey(n.fbm(noiseyPerlin({ seed: 5 }), { normalize: false, shift: false }))
  const [own, other] = [
    fromNoisey(text, { random: (seed) => goRandom(seed + 1n) }),
    fromNoisey(text.replace(': 5', ': 6')),
  ]
  expect(n.sampler(own)(0.3, 0.4)).toBe(n.sampler(other)(0.3, 0.4))
  expect(() => toNoisey(n.fbm(n.perlin()))).toThrow(/noisey has nothing like fbm/)
})
