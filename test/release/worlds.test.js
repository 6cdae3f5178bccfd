/** Saved graphs, presets and snippets give what each release gave. */
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { bake } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { fingerprintOf } from '#src/platform/tiles/fingerprint.ts'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import {
  bakedOutputs,
  bindingsAmong,
  coarsened,
  fingerprintsOf,
  isSlow,
  snippetFacts,
  worldFacts,
} from './facts.js'
import { RELEASES, recordOf, releasesWith } from './releases.js'

const opened = ({ graph }) => n.fromJSON(JSON.stringify(graph), { nodes: compat })
const coarsePreset = (name) => n.fromJSON(coarsened(n.toJSON(n.preset(name))))
const presetOf = ({ preset, isCoarse }) => (isCoarse ? coarsePreset(preset) : n.preset(preset))

/** Math.sin and its kin may differ in their last bit from one Node to another. */
function nearly(recorded) {
  if (typeof recorded === 'number')
    return expect.closeTo(recorded, 11 - Math.log10(1 + Math.abs(recorded)))
  // The release gave NaN there, which JSON writes as null, and which is no promise.
  if (recorded === null) return expect.any(Number)
  if (typeof recorded !== 'object') return recorded
  if (Array.isArray(recorded)) return recorded.map(nearly)
  return Object.fromEntries(Object.entries(recorded).map(([key, value]) => [key, nearly(value)]))
}

/** These held a stand-in for infinity. */
const MENDED_RANGES = {
  '66b04d0': {
    'nearest 1': [0, 'Infinity'],
    'nearest 3': [0, 'Infinity'],
    'polygon 2': ['-Infinity', 'Infinity'],
  },
}

describe.for(RELEASES)('%s', (release) => {
  const worlds = recordOf(release, 'worlds.json')

  function expectSameWorld(field, { name, graph, range, values, outputs }) {
    const wanted = {
      range: MENDED_RANGES[release]?.[name] ?? range,
      values,
      ...(outputs && { outputs }),
    }
    expect(worldFacts(n, field, graph)).toMatchObject(nearly(wanted))
  }

  for (const world of worlds) {
    const worldTest = isSlow(world.graph) ? slowTest : test
    worldTest(`the graph file of ${world.name} keeps its values and its range`, () =>
      expectSameWorld(opened(world), world),
    )
    if (!world.preset) continue
    worldTest(`the preset ${world.name} is the same`, () => {
      const field = presetOf(world)
      expectSameWorld(field, world)
      const { bounds, nodes } = n.toJSON(field)
      expect(bounds).toEqual(world.graph.bounds)
      expect(Object.keys(nodes)).toEqual(expect.arrayContaining(Object.keys(world.graph.nodes)))
    })
  }

  // Tile sets of format 1 have no fingerprint.
  test.for(worlds.filter(({ fingerprints }) => fingerprints))(
    'a tile set of $name has the same fingerprint',
    (world) => {
      for (const field of [opened(world), ...(world.preset ? [presetOf(world)] : [])])
        expect(fingerprintsOf(fingerprintOf, field, world.graph)).toEqual(world.fingerprints)
    },
  )

  test.for(recordOf(release, 'snippets.json'))(
    'a snippet of $world with $options keeps its entry, uniforms and textures',
    ({ world: name, options, declarations, ...facts }) => {
      const world = worlds.find((other) => other.name === name)
      const field = world.preset ? presetOf(world) : opened(world)
      const found = snippetFacts(n.toShader(field, options), options)
      expect(found.declarations).toEqual(bindingsAmong(declarations))
      for (const [key, wanted] of Object.entries(facts)) expect(found[key], key).toEqual(wanted)
    },
  )
})

describe.for(releasesWith('scaling.json'))('%s', (release) => {
  test.for(recordOf(release, 'scaling.json'))(
    'scale multiplies only $multiplied of $preset, and each output keeps its default range',
    async ({ preset, scale, outputs }) => {
      const found = await bakedOutputs(bake, coarsePreset(preset), workplace().path('.'), scale)
      for (const [name, { max, range }] of Object.entries(outputs)) {
        expect(found[name].range, name).toEqual(nearly(range))
        // Each of the two bakes is within 2⁻¹⁶ of the range from the reference.
        expect(Math.abs(found[name].max - max), name).toBeLessThan(2 ** -15 * (range[1] - range[0]))
      }
    },
  )
})
