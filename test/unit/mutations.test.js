/** Files are spoilt at random, from fixed seeds. Each must load, or give an error of ours. */
import fc from 'fast-check'
import { createBaker, fromJSON, InputError, preset, sampler, toJSON, toShader } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { referenceOf } from '#src/compiler/reference.ts'
import { compile } from '#src/graph/lower.ts'
import { TEXTS } from '../support/files.js'
import { EXHAUSTIVE, slowTest } from '../support/scope.js'

const HOSTILE = [
  '__proto__',
  'constructor',
  'toString',
  'hasOwnProperty',
  '*/ evil(); /*',
  '\n#define evil()',
  '`+evil()+`',
  '");evil();("',
  '$&evil()',
]
const VALUES = [
  ...HOSTILE,
  '',
  '0',
  'a.b',
  null,
  true,
  0,
  -1,
  0.5,
  31,
  1e9,
  1e308,
  -1e308,
  [],
  [1, 2],
  [[]],
  [null],
  {},
  { type: 'position' },
  { type: 'fbm' },
  { length: 1e9 },
]

const ours = (text) => fromJSON(text, { nodes: compat })
const FILES = [
  ['our preset', JSON.stringify(toJSON(preset('stone'))), ours],
  ['our composite types', JSON.stringify(toJSON(compat.fromNoiseModeler(TEXTS.modeler))), ours],
  ['our params', JSON.stringify(toJSON(preset('sunset'))), ours],
  ['noisey', TEXTS.noisey, compat.fromNoisey],
  ['Noise Modeler', TEXTS.modeler, compat.fromNoiseModeler],
]

const placesIn = (data) =>
  typeof data === 'object' && data
    ? Object.keys(data).flatMap((key) => [[data, key], ...placesIn(data[key])])
    : []
const put = (holder, key, value) =>
  Object.defineProperty(holder, key, {
    value: structuredClone(value),
    enumerable: true,
    writable: true,
    configurable: true,
  })

function mutate(text, [kind, where, what]) {
  const data = JSON.parse(text)
  const places = placesIn(data)
  if (places.length === 0) return text
  const [[holder, key], [other, otherKey]] = [where, what].map(
    (number) => places[number % places.length],
  )
  const word = HOSTILE[what % HOSTILE.length]
  if (kind === 'rename')
    return text.replaceAll(
      JSON.stringify(typeof holder[key] === 'string' ? holder[key] : key),
      () => JSON.stringify(word),
    )
  if (kind === 'delete') delete holder[key]
  else if (kind === 'add') put(holder, Array.isArray(holder) ? 0 : word, other[otherKey])
  else put(holder, key, kind === 'copy' ? other[otherKey] : VALUES[what % VALUES.length])
  return JSON.stringify(data)
}

const index = fc.noBias(fc.nat(1e6))
const mutations = fc.array(
  fc.tuple(fc.constantFrom('rename', 'delete', 'add', 'copy', 'replace'), index, index),
  { minLength: 1, maxLength: 2 },
)

function expectNoCodeFromText(field) {
  sampler(field)(0.3, 0.7)
  const codes = ['glsl100', 'wgsl', 'unity'].map(
    (target) => toShader(field, { target, uniforms: true }).code,
  )
  for (const code of [...codes, `${referenceOf(compile(field, 2).main)}`])
    expect(code).not.toMatch(/\bevil\(/)
}

slowTest.for(FILES)('%s, mutated', ([, original, load]) => {
  let loaded = 0
  const property = fc.property(mutations, index, (steps, cut) => {
    const whole = steps.reduce(mutate, original)
    const text =
      cut % 10 ? whole : whole.slice(0, cut % whole.length) + whole.slice((cut % whole.length) + 3)
    let field
    let value
    try {
      field = load(text)
      expectNoCodeFromText(field)
      value = sampler(field)(0.3, 0.7)
    } catch (error) {
      if (error instanceof InputError) return
      throw new Error(`${error.stack}\nin ${text}`)
    }
    // Outside the `try`, since what loaded once may not be refused after saving.
    expect(sampler(ours(JSON.stringify(toJSON(field))))(0.3, 0.7), text).toEqual(value)
    loaded++
  })
  fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? (EXHAUSTIVE ? 1000 : 120)),
  })
  expect(loaded).toBeGreaterThan(10)
  expect(Object.keys(Object.prototype)).toEqual([])
})

test.for(HOSTILE)('%j is just a name, for a type, a node and a param', async (name) => {
  const [quoted, gain] = [name, `${name} gain`].map((text) => JSON.stringify(text))
  const asNode = `{"format":1,"params":{${gain}:{"value":2}},"types":{${quoted}:{"nodes":{${quoted}:{"type":"simplex"}},"outputs":{${quoted}:${quoted}}}},
    "nodes":{${quoted}:{"type":${quoted}},"it":{"type":"multiply","a":${quoted},"b":${gain}}},"output":"it"}`
  const asParam = `{"format":1,"params":{${quoted}:{"value":1}},"nodes":{"it":{"type":"multiply","a":{"type":"simplex"},"b":${quoted}}},"output":"it"}`
  const wanted =
    2 * sampler(ours('{"format":1,"nodes":{"a":{"type":"simplex"}},"output":"a"}'))(0.3, 0.7)
  for (const [text, params] of [
    [asNode, {}],
    [asParam, JSON.parse(`{${quoted}:2}`)],
  ]) {
    const field = ours(JSON.stringify(toJSON(ours(text))))
    expect(sampler(field, { params })(0.3, 0.7)).toBe(wanted)
    expect((await createBaker().sample(field, [0.3, 0.7], { params }))[0]).toBeCloseTo(wanted, 5)
    expectNoCodeFromText(field)
  }
})
