/** Which differences between two graphs each user of the walk sees. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { contentKey } from '#src/graph/content-key.ts'
import { interned } from '#src/graph/intern.ts'
import { fingerprintOf } from '#src/platform/tiles/fingerprint.ts'

const KEYS = {
  interned,
  contentKey: (field) => contentKey([field], { pitch: 2 }),
  fingerprint: (field) => fingerprintOf(field, { pitch: 2 }),
}
const ALL = Object.keys(KEYS)

const noise = n.perlin()
const grouped = n.defineNode({ name: 'grouped', build: () => n.perlin() })
const at = (frequency) => n.perlin({ frequency })
const heights = (...data) => n.heightmap({ pixels: { width: 2, height: 1, data } })

test.for([
  ['nothing', n.fbm(n.perlin()), n.fbm(n.perlin(), { octaves: 6 }), []],
  ['a setting', at(2), at(3), ALL],
  ['which option holds a number', n.perlin({ seed: 2 }), at(2), ALL],
  ['the order of inputs', n.subtract(noise, 1), n.subtract(1, noise), ALL],
  ['a pixel', heights(0, 1), heights(0, 2), ALL],
  ['a name', noise, n.perlin({ name: 'hills' }), ['interned']],
  ['a group', noise, grouped(), ['interned']],
  ['sharing', n.add(noise, noise), n.add(noise, n.perlin()), ['interned']],
  ['the array of equal pixels', heights(0, 1), heights(0, 1), ['interned']],
  ['a param at its default', at(2), at(n.param('pitch', 2)), ['interned']],
  ['a param that is set', at(2), at(n.param('pitch', 5)), ['interned', 'fingerprint']],
  ['the sign of 0', n.divide(noise, 0), n.divide(noise, -0), ['interned', 'contentKey']],
])('graphs that differ in %s', ([, first, second, wanted]) => {
  expect(ALL.filter((name) => KEYS[name](first) !== KEYS[name](second))).toEqual(wanted)
})
