import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import Ajv from 'ajv'
import { fromJSON, sampler, toJSON } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { describe, expect, test } from 'vitest'
import { PRESETS } from '#src/presets/index.ts'
import { CASES } from '../support/cases.js'
import { workplace } from '../support/command.js'
import { TEXTS } from '../support/files.js'
import { slowTest } from '../support/scope.js'

const { fromNoiseModeler } = compat

describe.each(Object.entries(TEXTS))('a file of %s', (_, text) => {
  slowTest('gives one result however it was saved, and after converting', async () => {
    const messy =
      `\uFEFF// a note\n${text.replace(/("octaves": )3/i, '$1"3"').replace(/\s*}\s*$/, ', /* end */ }')}`.replaceAll(
        '\n',
        '\r\n',
      )
    const files = {
      'clean.json': text,
      'my wörld.txt': messy,
      'wide.json': Buffer.from(messy, 'utf16le'),
    }
    const { run } = workplace(files)
    expect((await run(['convert', 'my wörld.txt', '-o', 'ours.json'])).code).toBe(0)
    const results = await Promise.all(
      [...Object.keys(files), 'ours.json'].map((name) => run(['sample', name, '--at', '0.3,1.7'])),
    )
    expect(Math.abs(Number(results[0].stdout))).toBeGreaterThan(0.001)
    expect(results.map(({ stdout }) => stdout)).toEqual(results.map(() => results[0].stdout))
  })
})

test("Noise Modeler's types nest, with several outputs, and another can be chosen", () => {
  const at = (field) => sampler(field)(0.3, 1.7)
  const plain = compat.modelerNoise(
    fromJSON({ format: 1, nodes: { p: { type: 'position' } }, output: 'p' }),
    { fractal: 'fbm', octaves: 3 },
  )
  expect(at(fromNoiseModeler(TEXTS.modeler))).toBe(at(plain))
  expect(at(fromNoiseModeler(TEXTS.modeler, { output: '分割' }))).toBe(0.25)
})

test.for([
  ['"type": "mux4"', '"type": "Gelände"', /contains itself: Gelände → 分割 → Gelände/],
  [
    '"gain": "parts.half"',
    '"gain": "parts.fixed"',
    /inputs.gain: This input has 1 components, and is given 2/,
  ],
  ['"m": "s.result"', '"m": "later.result"', /no module "later" before this one/],
  ['"gain":', '"gian":', /no input "gian"/],
  ['"name": "s"', '"name": "m"', /"m" is already in use/],
  ['"fbm2"', '"fbm3"', /Did you mean "fbm2"/],
])('Noise Modeler: %s changed to %s is refused, with its line', ([from, to, message]) => {
  const load = () => fromNoiseModeler(TEXTS.modeler.replace(from, to))
  expect(load).toThrow(/^line \d+, column \d+: moduleTypes/)
  expect(load).toThrow(message)
})

test('preview draws in characters, or in colour', async () => {
  const { run } = workplace()
  const lines = (await run('preview island --size 40')).stdout.slice(0, -1).split('\n')
  expect([lines.length, lines[0].length]).toEqual([20, 40])
  expect(lines[0]).toMatch(/^[ .:]+$/)
  expect(lines.join('')).toMatch(/[#%@]/)
  expect(
    (await run('preview wood --size 4 --color')).stdout.match(/\[38;2;[\d;]+;48;2;[\d;]+m▀/g),
  ).toHaveLength(8)
})

test('the schema accepts every node and preset, and refuses mistakes', () => {
  const accepts = new Ajv({ strict: false }).compile(
    createRequire(import.meta.url)('noiseloom/schema.json'),
  )
  const fields = [
    ...CASES.map(({ field }) => field),
    ...[...PRESETS.values()].map(({ build }) => build()),
    fromNoiseModeler(TEXTS.modeler),
  ]
  for (const field of fields)
    expect(accepts(toJSON(field)), JSON.stringify(accepts.errors)).toBe(true)
  for (const wrong of ['"octave": 3', '"octaves": 99', '"shift": "no"']) {
    expect(accepts(JSON.parse(TEXTS.ours.replace('"octaves": 3', wrong))), wrong).toBe(false)
  }
})

describe.skipIf(!process.env.SAMPLES_DIR)("the libraries' own files, from SAMPLES_DIR", () => {
  const sample = (...path) => join(process.env.SAMPLES_DIR, ...path)
  const expected = (...path) => JSON.parse(readFileSync(sample(...path), 'utf8'))
  const greatestError = (found, wanted) =>
    Math.max(...wanted.map((value, place) => Math.abs(found[place] - value)))

  test("noisey's config bakes to Builder2D's maps", async () => {
    const { run, floats } = workplace()
    for (const { generator, bounds, width, height, values } of expected(
      'noisey',
      'noise.expected.json',
    ).cases) {
      const flags = [
        '--size',
        `${width}x${height}`,
        '--bounds',
        `${[bounds.minX, bounds.minY, bounds.maxX, bounds.maxY]}`,
      ]
      await run([
        'bake',
        sample('noisey', 'noise.json'),
        '--node',
        generator,
        '-o',
        'map.f32',
        ...flags,
      ])
      expect(greatestError(floats('map.f32'), values), generator).toBeLessThan(2 ** -15)
    }
  })

  test("Noise Modeler's files give their heights", async () => {
    const { points, files, documents } = expected('noise-modeler', 'expected.json')
    const { run } = workplace(
      Object.fromEntries(documents.map(({ document }, place) => [`${place}.nm.json`, document])),
    )
    const all = [
      ...files.map((given) => [sample('noise-modeler', given.file), given]),
      ...documents.map((given, place) => [`${place}.nm.json`, given]),
    ]
    for (const [path, { type, heights }] of all) {
      const { stdout, stderr } = await run([
        'sample',
        path,
        '--node',
        type,
        '--at',
        ...points.map(String),
      ])
      expect(
        greatestError(stdout.split('\n').map(Number), heights),
        `${path} ${stderr}`,
      ).toBeLessThan(1e-4)
    }
  })
})
