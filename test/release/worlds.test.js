/** Saved graphs, presets and snippets give what each release gave. */
import { readFileSync } from 'node:fs'
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { describe, expect, test } from 'vitest'
import { snippetFacts, worldFacts } from './facts.js'

const read = (name) => JSON.parse(readFileSync(new URL(`66b04d0/${name}`, import.meta.url), 'utf8'))
const WORLDS = read('worlds.json')
const opened = ({ graph }) => n.fromJSON(JSON.stringify(graph), { nodes: compat })

/** Math.sin and its kin may differ in their last bit from one Node to another. */
const nearly = (values) =>
  values.map((x) =>
    typeof x === 'number' ? expect.closeTo(x, 11 - Math.log10(1 + Math.abs(x))) : x,
  )

/** These held a stand-in for infinity. */
const MENDED_RANGES = {
  'nearest 1': [0, 'Infinity'],
  'nearest 3': [0, 'Infinity'],
  'polygon 2': ['-Infinity', 'Infinity'],
}

function expectSameWorld(field, { name, graph, range, values }) {
  const found = worldFacts(n, field, graph)
  expect(found.range).toEqual(nearly(MENDED_RANGES[name] ?? range))
  for (const [how, wanted] of Object.entries(values))
    expect(found.values[how], how).toEqual(nearly(wanted))
}

describe('66b04d0', () => {
  test.for(WORLDS)('the graph file of $name keeps its values and its range', (world) =>
    expectSameWorld(opened(world), world),
  )

  test.for(WORLDS.filter(({ preset }) => preset))('the preset $name is the same', (world) => {
    const field = n.preset(world.preset)
    expectSameWorld(field, world)
    const { bounds, nodes } = n.toJSON(field)
    expect(bounds).toEqual(world.graph.bounds)
    expect(Object.keys(nodes)).toEqual(expect.arrayContaining(Object.keys(world.graph.nodes)))
  })

  test.for(read('snippets.json'))(
    'a snippet of $world with $options keeps its uniforms and textures',
    ({ world: name, options, ...facts }) => {
      const world = WORLDS.find((other) => other.name === name)
      const field = world.preset ? n.preset(world.preset) : opened(world)
      expect(snippetFacts(n.toShader(field, options), options)).toEqual(facts)
    },
  )
})
