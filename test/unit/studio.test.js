/** The studio's edits, which need no page. */
import { writeFileSync } from 'node:fs'
import { fromJSON, preset, presets, sampler, scaleBias, simplex, toJSON, toShader } from 'noiseloom'
import { bakeFiles } from 'noiseloom/files'
import { expect, test } from 'vitest'
import { add } from '../../demo/studio/model/adding.ts'
import { group, remove, rename, reseed, set } from '../../demo/studio/model/edits.ts'
import { BUILT_IN, coarsened, entriesIn } from '../../demo/studio/model/graph.ts'
import { addImageNodes } from '../../demo/studio/model/image-nodes.ts'
import { decode, imageOf, provideImages } from '../../demo/studio/model/images.ts'
import { parseNumber } from '../../demo/studio/model/numbers.ts'
import { LAYOUTS } from '../../demo/studio/model/preset-layouts.ts'
import { presetGraph } from '../../demo/studio/model/presets.ts'
import { search } from '../../demo/studio/model/search.ts'
import { TARGETS, valueType } from '../../demo/studio/model/shader-targets.ts'
import { syncSimulations, undersizedErosion } from '../../demo/studio/model/simulations.ts'
import { EMPTY, STARTER } from '../../demo/studio/model/starter.ts'
import { workplace } from '../support/command.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside } from '../support/tools.js'

function valuesOf(graph, { output, params } = {}) {
  const whole = fromJSON(coarsened(graph, 64))
  const at = sampler(output ? whole.outputs[output] : whole, { params })
  const [x0, y0, x1, y1] = graph.bounds ?? [0, 0, 4, 4]
  return Array.from({ length: 60 }, (_, place) =>
    at(x0 + (x1 - x0) * ((place * 0.7549) % 1), y0 + (y1 - y0) * ((place * 0.5698) % 1)),
  )
}

const after = (graph, source, type, name = type, valueRange) =>
  add(graph, undefined, type, name, { source, valueRange, isInserted: true })

slowTest.for(presets().map(({ name }) => name))(
  '%s opens as a few named cards, with its values, and sliders that work',
  (name) => {
    const [graph, released] = [presetGraph(name), toJSON(preset(name))]
    expect(LAYOUTS[name]).toBeDefined()
    expect(Object.keys(graph.nodes).length).toBeLessThanOrEqual(7)
    expect([...entriesIn(graph, undefined).keys()].filter((card) => /\d/.test(card))).toEqual([])
    for (const output of [undefined, ...Object.keys(released.outputs ?? {})])
      expect(valuesOf(graph, { output }), output).toEqual(valuesOf(released, { output }))
    const usual = valuesOf(graph)
    for (const [slider, [, min, max]] of Object.entries(LAYOUTS[name].sliders ?? {})) {
      const params = { [slider]: min + 0.13 * (max - min) }
      expect(valuesOf(graph, { params }), slider).not.toEqual(usual)
    }
  },
)

test('a new node goes into the chain, and deleting it closes the chain', () => {
  const graph = after(STARTER, 'land', 'abs')
  expect(graph.nodes).toMatchObject({
    abs: { source: 'land' },
    inland: { source: 'abs' },
    shape: { a: 'abs' },
  })
  expect(remove(graph, undefined, ['abs'])).toEqual(STARTER)
  expect(after(STARTER, 'world', 'abs').output).toBe('abs')
  expect(remove(STARTER, undefined, ['world']).output).toBe('shape')
})

test('a mask and a colour leave the heights alone, and layers stack in order', () => {
  const steep = after(after(STARTER, 'world', 'slope'), 'slope', 'smoothstep', 'steep', [0, 60])
  expect(steep.nodes.steep).toMatchObject({ lower: 30, upper: 60 })
  const layered = after(
    after(steep, 'steep', 'layerWeight', 'rock'),
    'inland',
    'layerWeight',
    'moor',
  )
  const graph = after(layered, 'world', 'colorRamp')
  expect(graph.nodes.moor).toMatchObject({ mask: 'inland', above: 'rock' })
  expect(graph.outputs).toEqual({ height: 'world', rock: 'rock', moor: 'moor', color: 'colorRamp' })
  expect(valuesOf(graph)).toEqual(valuesOf(STARTER))
})

test('a new curve changes nothing, and a new tileable takes the bounds', () => {
  const usual = valuesOf(STARTER)
  const curved = after(STARTER, 'world', 'curve', 'curve', [Math.min(...usual), Math.max(...usual)])
  expect(valuesOf(curved)).toEqual(usual.map((value) => expect.closeTo(value, 9)))
  const at = sampler(fromJSON(after(STARTER, 'world', 'tileable')))
  expect(at(0, 0.3)).toBeCloseTo(at(STARTER.bounds[2], 0.3), 9)
})

test("an erosion's other outputs follow its settings, and its bounds are watched", () => {
  const eroded = after(STARTER, 'world', 'erosion', 'erosion', [-0.05, 0.15])
  expect(search(eroded, undefined, 'flow')[0].name).toBe('erosion flow')
  const graph = after(
    after(eroded, 'erosion', 'erosion flow', 'flow'),
    'erosion',
    'erosion wear',
    'wear',
  )
  const changed = syncSimulations(graph, set(graph, undefined, 'flow', 'strength', 2), undefined)
  const { erosion, flow, wear } = syncSimulations(changed, reseed(changed), undefined).nodes
  expect(erosion).toMatchObject({
    source: 'world',
    seaLevel: 0,
    strength: 2,
    seed: expect.any(Number),
  })
  expect([flow, wear]).toEqual(['flow', 'wear'].map((output) => ({ ...erosion, output })))
  expect(graph.output).toBe('erosion')
  expect(
    [
      [0.5, 1, 1, 0],
      [0.5, 0, 2, 1],
    ].map((bounds) => undersizedErosion(graph, bounds)),
  ).toEqual([undefined, 'erosion'])
})

test('a file of 16-bit levels is not taken for metres, and a picture covers the land', async () => {
  const images = {}
  async function place(graph, field, output, height) {
    const { files } = await bakeFiles(field, { output, width: 9, height, inclusive: true })
    images[output] = imageOf(new File([files[output]], output))
    const image = await decode(images[output])
    provideImages(images)
    return addImageNodes(graph, output, image)
  }
  const [land, , guess] = await place(
    EMPTY,
    scaleBias(simplex(), { scale: 3e4, bias: 3.2e4 }),
    'a.tif',
    9,
  )
  expect(guess).toMatch(/White is taken for 4\d\d/)
  const [{ nodes, bounds }] = await place(land, preset('wood'), 'b.png', 5)
  expect(nodes.image.bounds).toEqual(bounds)
})

test('an output that is called after its node follows a rename, and stays a length', () => {
  const outputs = { height: 'world', peaks: 'peaks' }
  const graph = { ...STARTER, outputs, lengths: ['height', 'peaks'] }
  expect(rename(graph, undefined, 'peaks', 'tops')).toMatchObject({
    outputs: { height: 'world', tops: 'tops' },
    lengths: ['height', 'tops'],
  })
  expect(valuesOf(remove(graph, undefined, ['peaks']))).toHaveLength(60)
})

test('formulas follow a rename, a grouping and a deletion', () => {
  const text = 'land * 2 + sin(peaks) + 1e2'
  const graph = { ...STARTER, nodes: { ...STARTER.nodes, world: { type: 'formula', text } } }
  const renamed = rename(graph, undefined, 'land', 'sin')
  expect(renamed.nodes.world.text).toBe('sin * 2 + sin(peaks) + 1e2')
  const grouped = group(graph, undefined, ['land', 'peaks', 'ridges'], 'both')
  expect(grouped.nodes.world.text).toBe('both.land * 2 + sin(both.peaks) + 1e2')
  for (const edited of [renamed, grouped]) expect(valuesOf(edited)).toEqual(valuesOf(graph))
  expect(remove(graph, undefined, ['peaks']).nodes.world.text).toContain('sin(ridges)')
  expect(() => rename(graph, undefined, 'land', 'my land')).toThrow('A formula cannot read')
})

test.for([
  ['erosion', 'erosion'],
  ['mountain', 'ridged'],
  ['mask', 'slope'],
  ['levels', 'remap'],
  ['lerp', 'blend'],
  ['circle', 'length'],
  ['import', 'heightmap'],
  ['voronoi', 'cellular'],
])('a search for %s finds %s near the top', ([word, type]) => {
  const found = search(STARTER, undefined, word).map(({ name }) => name)
  expect(found.slice(0, word === 'voronoi' ? 1 : 3)).toContain(type)
})

test('the records give frequencies a logarithmic slider, and fold rare options away', () => {
  const { frequency, seedStep } = BUILT_IN.get('fbm').options
  expect(frequency.hints).toMatchObject({ isLogarithmic: true })
  expect(frequency.hints.span[1]).toBeGreaterThan(16)
  expect(seedStep.hints.isRare).toBe(true)
  for (const { name, inputs, options } of BUILT_IN.values())
    for (const { hints: { levelOf } = {} } of Object.values(options))
      if (levelOf)
        expect(
          inputs.map((input) => input.name),
          name,
        ).toContain(levelOf)
})

test('the hints of the records name inputs and outputs that exist', () => {
  for (const { name, inputs, options, hints = {} } of BUILT_IN.values()) {
    const inputNames = inputs.map((input) => input.name)
    for (const input of Object.keys(hints.startingValues ?? {}))
      expect(inputNames, name).toContain(input)
    if (hints.sideOutputs)
      expect(Object.keys(hints.sideOutputs), name).toEqual(options.output.choices.slice(1))
  }
})

test.for(['multiply', 'divide', 'power'])('a new %s leaves its source as it is', (type) => {
  const expected = valuesOf(STARTER).map((value) => expect.closeTo(value, 12))
  expect(valuesOf(after(STARTER, 'world', type))).toEqual(expected)
})

test('a coarse copy lowers the resolution of erosions, and never raises it', () => {
  const graph = after(STARTER, 'world', 'erosion')
  expect(coarsened(graph, 128).nodes.erosion.resolution).toBe(128)
  expect(coarsened(coarsened(graph, 64), 128).nodes.erosion.resolution).toBe(64)
})

test('a decimal comma is read, unless it could be for thousands', () => {
  expect(['0,5', '−2,25', '0,125', 'land'].map(parseNumber)).toEqual([
    0.5,
    -2.25,
    0.125,
    Number.NaN,
  ])
  expect(() => parseNumber('1,000')).toThrow('could be 1000 or 1.000')
})

sampledTest.for(['glsl300', 'glsl100', 'glslify', 'hlsl'])(
  'the example for %s compiles',
  (target, context) => {
    const { path } = workplace()
    for (const [name, channels] of [
      ['hills', 1],
      ['wood', 4],
    ]) {
      const { code } = toShader(preset(name), { target, name: 'land' })
      const example = TARGETS[target].example('FILE', valueType(channels))
      writeFileSync(
        path('a.frag'),
        example.replace(/.*FILE.*/, () => code),
      )
      const flags = target === 'hlsl' ? ['-D', '-V', '-e', 'main', '-o', path('a.spv')] : []
      expect(`${outside(context, 'glslangValidator', [...flags, path('a.frag')])}`).not.toContain(
        'ERROR',
      )
    }
  },
)
