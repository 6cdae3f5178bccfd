import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'

const here = (field, settings) => n.sampler(field, settings)(0.3, 1.7)
const reloaded = (field) => n.fromJSON(JSON.stringify(n.toJSON(field)))

const shelves = n.defineNode({
  name: 'shelves',
  inputs: { source: {}, steps: { default: 4 }, drift: { type: 'vec2', default: [0, 0] } },
  build({ source, steps, drift }) {
    const moved = n.displace(source, drift)
    const level = n.divide(n.floor(n.multiply(moved, steps)), steps)
    return { level, rest: n.subtract(moved, level), both: n.vector(level, moved) }
  },
})
const rough = n.defineNode({
  name: 'rough',
  inputs: { octaves: { default: 3 } },
  build: ({ octaves }) => shelves(n.fbm(n.simplex(), { octaves }), { output: 'rest' }),
})

describe('a node of your own', () => {
  const noise = n.sampler(n.simplex())

  test('has defaults and named outputs', () => {
    expect(here(shelves(0.6))).toBe(0.5)
    expect(here(shelves(0.6, { steps: 10, output: 'both' }))).toEqual([0.6, 0.6])
    expect(here(shelves(n.simplex(), { drift: n.vector(1, 2), output: 'both' }))[1]).toBe(
      noise(1.3, 3.7),
    )
  })

  test('nests, takes params and fields, and is saved with the graph', () => {
    const field = n.add(
      rough({ octaves: n.param('n', 2) }),
      n.fbm(rough({ octaves: n.add(n.perlin(), 3) })),
    )
    expect(Object.keys(n.toJSON(field).types)).toEqual(['rough', 'shelves'])
    expect(here(reloaded(field), { params: { n: 4 } })).toBe(here(field, { params: { n: 4 } }))
    expect(here(field, { params: { n: 4 } })).not.toBe(here(field))
    expect(n.toJSON(reloaded(field))).toEqual(n.toJSON(field))
  })

  test('tiles and exports like the nodes inside it', () => {
    const tiled = n.sampler(n.tileable(rough(), 2))
    expect(tiled(2.3, 1.7)).toBeCloseTo(tiled(0.3, 1.7), 9)
    expect(n.toShader(rough({ octaves: 5 })).code).toContain('i < 5')
  })

  test('may share its name with another type', () => {
    const [one, two] = [1, 2].map((value) =>
      n.defineNode({ name: 'add', build: () => n.constant(value) }),
    )
    expect(here(reloaded(n.add(one(), two())))).toBe(3)
  })

  test.for([
    [() => shelves(), /source is missing/],
    [() => shelves(1, { step: 2 }), /Did you mean "steps"/],
    [
      () => shelves(1, { drift: n.vector(1, 2, 3) }),
      /drift is a vec2, but is given a vector field of 3 components/,
    ],
    [() => shelves(1, { drift: 2 }), /drift must be a vector field/],
    [() => n.defineNode({ name: 'a', build: () => n.param('p') }), /Pass it in as an input/],
    [
      () => n.defineNode({ name: 'a', inputs: { b: { type: 'vec3', default: 1 } }, build: n.time }),
      /default cannot be 1/,
    ],
  ])('mistake %# is named', ([action, message]) => expect(action).toThrow(message))
})

describe('in a graph file', () => {
  const wrapping = (inner) => ({ nodes: { it: { type: inner } }, outputs: { value: 'it' } })
  const load = (types, node) => () =>
    n.fromJSON({ format: 1, types, nodes: { node }, output: 'node' })

  test('an output is named after a dot', () => {
    const { types } = n.toJSON(shelves(1))
    const nodes = {
      cut: { type: 'shelves', source: 0.6, drift: [1, 2] },
      sum: { type: 'subtract', a: 'cut.rest', b: 'cut' },
    }
    expect(here(n.fromJSON({ format: 1, types, nodes, output: 'sum' }))).toBeCloseTo(-0.4, 12)
  })

  test('a type that contains itself is refused, with the path', () => {
    expect(
      load({ a: wrapping('b'), b: wrapping('c'), c: wrapping('b') }, { type: 'time' }),
    ).toThrow(/types.c.nodes.it.type: .* b → c → b/)
  })

  test('types that double at each level are refused at once', () => {
    const doubling = (level) => ({
      nodes: { it: { type: 'add', a: { type: `t${level + 1}` }, b: { type: `t${level + 1}` } } },
      outputs: { value: 'it' },
    })
    const types = Object.fromEntries(
      Array.from({ length: 50 }, (_, level) => [
        `t${level}`,
        level < 49 ? doubling(level) : wrapping('time'),
      ]),
    )
    expect(load(types, { type: 't0' })).toThrow(/nest it less/)
  })
})

describe('editing a document', () => {
  function started() {
    const graph = n.editGraph()
    const [base, hills, land] = [
      graph.add('simplex', { seed: 7 }),
      graph.add('fbm'),
      graph.add('multiply', { b: 3, name: 'land' }),
    ]
    graph.link(base, hills, 'source')
    graph.link(hills, land, 'a')
    graph.setOutput(land)
    return graph
  }
  const hills = here(n.fbm(n.simplex({ seed: 7 })))

  test('adds, links, sets, unlinks and removes', () => {
    const graph = started()
    expect([here(graph.field()), graph.dependencies('land')]).toEqual([
      3 * hills,
      ['simplex', 'fbm'],
    ])
    graph.setParam('height', { value: 5 })
    graph.link('height', 'land', 'b')
    expect(here(n.fromJSON(graph.toJSON()))).toBe(5 * hills)
    graph.unlink('land', 'b')
    graph.set('fbm', 'octaves', 1)
    expect(here(graph.field())).toBe(3 * here(n.simplex({ seed: 7 })))
    graph.remove('fbm')
    expect([here(graph.field()), graph.dependencies('land')]).toEqual([0, []])
  })

  test('edits inside a composite type', () => {
    const graph = started()
    graph.define('raise', { inputs: { source: {} }, nodes: {}, outputs: { value: 'source' } })
    const inside = graph.open('raise')
    inside.setOutput(inside.add('add', { a: 'source', b: 1 }))
    graph.setOutput(graph.add('raise', { source: 'land' }))
    expect(here(graph.field())).toBe(3 * hills + 1)
    expect(() => inside.add('raise')).toThrow(/contains itself: raise → raise/)
  })

  test.for([
    [(graph) => graph.link('land', 'fbm', 'source'), /cycle: fbm → land → fbm/],
    [(graph) => graph.link('land', 'land', 'b'), /cycle: land → land/],
    [(graph) => graph.link('point', 'fbm', 'octaves'), /nodes.fbm.octaves: .* not a vector field/],
    [(graph) => graph.link('simplex', 'fbm', 'sorce'), /Did you mean "source"/],
    [(graph) => graph.set('fbm', 'octaves', 99), /from 1 to 30/],
    [(graph) => graph.add('fbm', { name: 'land' }), /"land" is taken/],
    [(graph) => graph.remove('lnd'), /Did you mean "land"/],
  ])('step %# is refused, and changes nothing', ([step, message]) => {
    const graph = started()
    graph.add('position', { name: 'point' })
    const before = graph.toJSON()
    expect(() => step(graph)).toThrow(message)
    expect(graph.toJSON()).toEqual(before)
  })
})

test('convolution in morphology in a fractal gives a shader the size of its parts', () => {
  const kernel = Array.from({ length: 25 }, (_, place) => [place % 5, Math.floor(place / 5), 1])
  const parts = [
    (source) => n.convolve(source, { kernel }),
    (source) => n.morph(source),
    (source) => n.fbm(source, { octaves: 4 }),
  ]
  const size = (field) => n.toShader(field, { target: 'glsl100' }).code.split('\n').length
  const alone = size(n.simplex())
  const added = parts.reduce((sum, wrap) => sum + size(wrap(n.simplex())) - alone, 0)
  expect(size(parts.reduce((field, wrap) => wrap(field), n.simplex()))).toBeLessThanOrEqual(
    alone + added + parts.length,
  )
})
