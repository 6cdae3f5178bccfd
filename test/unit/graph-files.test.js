import { add, fromJSON, InputError, param, sampler, simplex, toJSON } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { CASES } from '../support/cases.js'

const FILE = {
  format: 1,
  params: { height: { value: 1, min: 0, max: 4 } },
  nodes: {
    base: { type: 'simplex', seed: 7 },
    hills: { type: 'fbm', source: 'base', octaves: 8 },
    land: { type: 'multiply', a: 'hills', b: 'height' },
  },
  output: 'land',
  bounds: [0, 0, 4, 4],
}
const TEXT = JSON.stringify(FILE, null, 2)
const value = (field, settings) => sampler(field, settings)(0.3, 1.7)

test('a file saves as it was loaded', () => expect(toJSON(fromJSON(TEXT))).toEqual(FILE))

test.for(CASES)('$name survives saving', ({ field }) => {
  expect(value(fromJSON(JSON.stringify(toJSON(field)), { nodes: compat }), { time: 2 })).toBe(
    value(field, { time: 2 }),
  )
})

test('nodes may come in any order, or be written in place', () => {
  const reversed = Object.fromEntries(Object.entries(FILE.nodes).reverse())
  const inPlace = { land: { ...FILE.nodes.hills, source: FILE.nodes.base } }
  for (const nodes of [reversed, inPlace]) {
    expect(value(fromJSON({ ...FILE, nodes }))).toBe(value(fromJSON(FILE)))
  }
})

test('another output can be chosen', () => {
  expect(value(fromJSON(FILE, { output: 'base' }))).toBe(value(simplex({ seed: 7 })))
})

test('nodes that share a name are saved apart', () => {
  const field = add(add(simplex({ name: 'a' }), simplex({ seed: 1, name: 'a' })), param('a', 2))
  expect(value(fromJSON(toJSON(field)))).toBe(value(field))
})

test.for([
  ['"simplex"', '"simplx"', /^line 12, column 7: nodes.base.type: .* Did you mean "simplex"/],
  ['"octaves": 8', '"octave": 8', /^line 18, .* Did you mean "octaves"/],
  ['"octaves": 8', '"octaves": 80', /^line 18, .* from 1 to 30, not 80/],
  ['"source": "base"', '"source": "bass"', /no node or param "bass". Did you mean "base"/],
  ['"source": "base"', '"source": "land"', /cycle: hills → land → hills/],
  ['"seed": 7', '"seed": 7, "seed": 8', /"seed" appears twice/],
  ['"format": 1', '"format": 2', /Upgrade noiseloom/],
  ['"seed": 7', '"seed" 7', /^line 13, .* not valid JSON/],
  ['"value": 1', '"value": 9', /params.height: .* from 0 to 4, not 9/],
])('%s changed to %s is refused', ([from, to, message]) => {
  const load = () => fromJSON(TEXT.replace(from, to))
  expect(load).toThrow(InputError)
  expect(load).toThrow(message)
})
