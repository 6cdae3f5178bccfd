/** The steps of `editGraph` that change several nodes at once. */
import { editGraph, sampler } from 'noiseloom'
import { describe, expect, test } from 'vitest'

const POINTS = [
  [0.3, 0.7],
  [-1.9, 2.2],
  [0.4, 1.1, 0.6],
]
const valuesOf = (graph) => POINTS.map((point) => sampler(graph.field())(...point))

/** `hills` is read in every way that a file allows. */
const started = () =>
  editGraph({
    format: 1,
    params: { gain: { value: 2 } },
    nodes: {
      base: { type: 'simplex', seed: 7 },
      hills: { type: 'multiply', a: 'base', b: 'gain' },
      listed: { type: 'length', source: ['hills', { type: 'abs', source: 'hills' }] },
      inline: { type: 'add', a: { type: 'formula', text: 'hills * y' }, b: 'listed' },
      option: { type: 'scaleBias', source: 'inline', bias: 'hills' },
      land: { type: 'formula', text: 'option + sin(hills) * x + gain' },
    },
    output: 'land',
    outputs: { height: 'land', raw: 'hills' },
  })

describe('rename', () => {
  test('is followed by every link, and keeps the order of the nodes', () => {
    const graph = started()
    graph.rename('hills', 'downs')
    const expected = JSON.stringify(started().toJSON()).replaceAll('hills', 'downs')
    expect(JSON.stringify(graph.toJSON())).toBe(expected)
  })

  test.for([
    ['hills', 'x', 'option + sin(x) * x() + gain'],
    ['hills', 'my hills', "option + sin('my hills') * x + gain"],
    ['gain', 'y', 'option + sin(hills) * x + y'],
    ['hills', '__proto__', 'option + sin(__proto__) * x + gain'],
  ])('of %s to %s changes no value', ([node, name, text]) => {
    const graph = started()
    graph.rename(node, name)
    expect(graph.toJSON().nodes.land.text).toBe(text)
    expect(valuesOf(graph)).toEqual(valuesOf(started()))
  })

  test('keeps the value that unlink puts back, and so does group', () => {
    const graph = started()
    graph.set('option', 'scale', 3)
    graph.link('base', 'option', 'scale')
    graph.rename('option', 'scaled')
    const inside = graph.open(graph.group(['scaled']))
    inside.unlink('scaled', 'scale')
    expect(graph.toJSON().types.group.nodes.scaled.scale).toBe(3)
  })
})

describe('bypass', () => {
  test('hands every reader the first linked input, and leaves the node', () => {
    const graph = started()
    graph.bypass('hills')
    expect(graph.dependencies('land')).toEqual(['base', 'listed', 'inline', 'option'])
    expect(graph.toJSON().outputs.raw).toBe('base')
    expect(graph.toJSON().nodes.hills).toEqual(started().toJSON().nodes.hills)
    const unscaled = started()
    unscaled.set('hills', 'b', 1)
    expect(valuesOf(graph)).toEqual(valuesOf(unscaled))
  })

  test('of a formula takes the first name in its text', () => {
    const graph = started()
    graph.bypass('land')
    expect(graph.toJSON()).toMatchObject({ output: 'option', outputs: { height: 'option' } })
  })
})

describe('group', () => {
  test('makes inputs and outputs of the links that cross its edge', () => {
    const graph = started()
    expect(graph.group(['hills', 'listed'], { name: 'both' })).toBe('both')
    const { types, nodes, outputs } = graph.toJSON()
    expect(types.both.inputs).toEqual({ base: { type: 'scalar' }, gain: { type: 'scalar' } })
    expect(types.both.outputs).toEqual({ hills: 'hills', listed: 'listed' })
    expect(nodes.both).toEqual({ type: 'both', base: 'base', gain: 'gain' })
    expect(nodes.land.text).toBe('option + sin(both.hills) * x + gain')
    expect(outputs.raw).toBe('both.hills')
    graph.rename('both', 'pair')
    expect(graph.toJSON().nodes.land.text).toBe('option + sin(pair.hills) * x + gain')
    expect(valuesOf(graph)).toEqual(valuesOf(started()))
  })

  test('of any run of nodes changes no value, even under a name that formulas use', () => {
    const names = Object.keys(started().toJSON().nodes)
    for (let first = 0; first < names.length; first++)
      for (let last = first; last < names.length; last++) {
        const graph = started()
        const members = names.slice(first, last + 1)
        graph.group(members, { name: 'x' })
        expect(valuesOf(graph), `${members}`).toEqual(valuesOf(started()))
      }
  })

  test('works inside a type, and gives vectors and colours their own port types', () => {
    const graph = started()
    graph.add('vector', { name: 'arrow', x: 'base', y: 1, z: 2 })
    graph.add('rgba', { name: 'tint', red: 'base' })
    graph.add('formula', { name: 'flat', text: 'arrow.xy * 2' })
    graph.setOutput(graph.add('formula', { name: 'sum', text: 'arrow.z + tint.r + flat.x' }))
    const before = valuesOf(graph)
    const outer = graph.group(['flat', 'sum'])
    const inner = graph.open(outer).group(['sum'])
    expect([outer, inner]).toEqual(['group', 'group2'])
    expect(graph.toJSON().types.group2.inputs).toEqual({
      arrow: { type: 'vec3' },
      tint: { type: 'color' },
      flat: { type: 'vec2' },
    })
    expect(valuesOf(graph)).toEqual(before)
    expect(() => graph.open(outer).rename('tint', 'hue')).toThrow(/"tint" is an input of the type/)
  })

  test('asks for the dimensions if the point enters it', () => {
    const graph = editGraph()
    graph.setOutput(graph.add('length', { source: graph.add('position') }))
    expect(() => graph.group(['length'])).toThrow(/"position" has as many components as the point/)
    graph.group(['length'], { dimensions: 3 })
    expect(sampler(graph.field())(2, 3, 6)).toBe(7)
  })
})

test.for([
  [(graph) => graph.rename('base', 'xy.x'), 'xy.x'],
  [(graph) => graph.group(['xy'], { name: 'flat' }), 'flat.xy'],
])("step %# is refused, since a formula's swizzle would become a name", ([step, name]) => {
  const graph = started()
  graph.add('vector', { name: 'xy', x: 1, y: 2, z: 3 })
  graph.add('formula', { text: 'xy.xy * xy.x' })
  expect(() => step(graph)).toThrow(`"${name}" would no longer pick components`)
})

test('remove unlinks a node that is read from inside a list', () => {
  const graph = started()
  graph.set('listed', 'source', [1, { type: 'abs', source: 'hills' }])
  graph.remove('hills')
  expect(graph.toJSON().nodes.listed.source).toEqual([1, { type: 'abs', source: 0 }])
})

test.for([
  [(graph) => graph.rename('hils', 'downs'), /no node or param "hils". Did you mean "hills"/],
  [(graph) => graph.rename('hills', 'gain'), /"gain" is taken/],
  [(graph) => graph.rename('hills', ''), /not empty or a number, not ""/],
  [(graph) => graph.rename('hills', '3'), /not empty or a number, not "3"/],
  [(graph) => graph.rename('hills', 'pair.one'), /already means an output of "pair"/],
  [(graph) => graph.rename('pair', 'old'), /"old.one" would hide an output of "old"/],
  [(graph) => graph.bypass('base'), /"base" has no linked input/],
  [(graph) => graph.bypass('steered'), /"steered" has no linked input/],
  [(graph) => graph.bypass('size'), /nodes.steered.frequency: .* not a vector field/],
  [(graph) => graph.group([]), /a list of one or more nodes/],
  [(graph) => graph.group('hills'), /a list of one or more nodes/],
  [(graph) => graph.group(['hils']), /Did you mean "hills"/],
  [(graph) => graph.group(['gain']), /"gain" is not a node/],
  [(graph) => graph.group(['base', 'listed']), /"hills" both reads the group and feeds it/],
  [(graph) => graph.group(['base'], { name: 'land' }), /"land" is taken/],
  [(graph) => graph.group(['base'], { name: 'abs' }), /"abs" is taken, by a node or a type/],
  [(graph) => graph.group(['base'], { nmae: 'a' }), /no option "nmae"/],
  [(graph) => graph.group(['base'], { dimensions: 5 }), /dimensions .* 2 to 4/],
])('step %# is refused, and changes nothing', ([step, message]) => {
  const graph = started()
  graph.group([graph.add('perlin', { name: 'one' }), graph.add('perlin')], { name: 'pair' })
  graph.add('abs', { name: 'old.one', source: 'pair.one' })
  graph.add('length', { name: 'size', source: graph.add('position') })
  graph.add('simplex', { name: 'steered', frequency: 'size' })
  const before = graph.toJSON()
  expect(() => step(graph)).toThrow(message)
  expect(graph.toJSON()).toEqual(before)
})
