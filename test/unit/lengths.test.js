/** Which named outputs `scale` multiplies. */
import * as n from 'noiseloom'
import { bake } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { planFiles } from '#src/bake/files/plan.ts'
import { isLengthOutput } from '#src/graph/outputs.ts'

const shape = n.fbm(n.perlin(), { octaves: 3 })
const [height, water, flow] = ['height', 'water', 'flow'].map((output) =>
  n.erosion(shape, { output, resolution: 64 }),
)
const surface = n.add(height, water)
const sum = n.defineNode({
  name: 'sum',
  inputs: { a: {}, b: {} },
  build: ({ a, b }) => n.add(a, b),
})

const scaledIn = (plan) =>
  plan.outputs.filter(({ recorded }) => recorded.scale !== undefined).map(({ name }) => name)
const scaled = (fields, options) => scaledIn(planFiles('bake', fields, { scale: 2000, ...options }))

test.for([
  ['the depth of lakes', water],
  ['a multiple', n.multiply(water, 50)],
  ['a multiple, as a formula', n.formula`${water} * 50`],
  ['a multiple, as a quotient', n.divide(water, 0.02)],
  ['a multiple, by scaleBias', n.scaleBias(water, { scale: 50 })],
  ['a multiple, by a param', n.multiply(n.param('relief', 2), water)],
  ['a masked depth', n.multiply(water, n.smoothstep(water, { upper: 0.01 }))],
  ['the level surface', surface],
  ['the level surface, as a formula', n.formula`${height} + ${water}`],
  ['the level surface, in a group', sum(height, water)],
  ['the surface with a sea', n.max(surface, 0.1)],
  ['the surface with a smooth shore', n.max(surface, 0.1, { smoothness: 0.05 })],
  ['a mix', n.blend(height, surface, n.perlin())],
  ['a choice', n.formula`${flow} > 0.2 ? ${surface} : ${height}`],
  ['a moved depth', n.translate(water, { x: 1 })],
  ['a blurred depth', n.morph(surface, { spacing: 0.01 })],
  ['the root of a square', n.formula`sqrt(${water} * ${water})`],
  ['the heights under another name', height],
])('%s is scaled', ([, field]) => {
  expect(isLengthOutput('field', { height, field })).toBe(true)
})

test.for([
  ['a mask of the erosion', flow],
  ['a threshold', n.smoothstep(water, { upper: 0.01 })],
  ['a comparison', n.formula`${water} > 0`],
  ['a depth that is capped at 1', n.clamp(n.multiply(water, 50), { lower: 0 })],
  ['the same as a formula', n.formula`min(${water} * 50, 1)`],
  ['a mask of rivers and lakes', n.max(flow, n.multiply(water, 50))],
  ['a quotient of depths', n.divide(water, n.add(water, 0.1))],
  ['a slope', n.slope(surface, { method: 'central' })],
  ['noise that a depth warps', n.warp(n.perlin(), water, water)],
  ['a depth packed with a mask', n.vector(water, flow)],
  ['a temperature that falls with the height', n.formula`20 - 6 * ${height}`],
])('%s is not scaled', ([, field]) => {
  expect(isLengthOutput('field', { height, field })).toBe(false)
})

test('a scaled surface is the scaled height and the scaled depth', async () => {
  const options = { width: 64, scale: 2000, engine: 'cpu' }
  const maps = await bake({ height, water, surface }, options)
  expect(maps.water.max).toBeGreaterThan(1)
  for (const [at, level] of maps.surface.data.entries())
    expect(level).toBeCloseTo(maps.height.data[at] + maps.water.data[at], 3)
})

test.for(['alps', 'badlands', 'riverlands'])('%s scales its heights and its lakes', (name) => {
  const { outputs } = n.preset(name)
  expect(Object.keys(outputs).filter((key) => isLengthOutput(key, outputs))).toEqual([
    'height',
    'lakes',
  ])
})

const bedrock = n.subtract(height, 0.1)
const outputs = { height, water, bedrock }

test('the option lengths replaces the guess, and a note offers it', () => {
  expect(planFiles('bake', outputs, { scale: 2 }).notes).toEqual([
    expect.stringMatching(/not bedrock\. .*--lengths/),
  ])
  expect(scaled(outputs, { lengths: ['bedrock'] })).toEqual(['height', 'bedrock'])
  expect(scaled(outputs, { lengths: [] })).toEqual(['height'])
  expect(scaled({ bedrock, flow })).toEqual(['bedrock', 'flow'])
  expect(scaled({ bedrock, flow }, { lengths: ['bedrock'] })).toEqual(['bedrock'])
  expect(planFiles('bake', shape, { lengths: ['height'] }).notes).toEqual([
    expect.stringContaining('--lengths had no effect'),
  ])
})

test("an engine's set takes a length for a map of its own, and not for a layer", () => {
  const snow = n.smoothstep(height)
  const options = { for: 'unreal', output: 'land', width: 127, scale: 2000 }
  expect(planFiles('bake', { height, snow }, options).terrain.layers).toEqual(['snow', 'base'])
  const plan = planFiles('bake', { height, snow }, { ...options, lengths: ['snow'] })
  expect(plan.terrain.layers).toEqual([])
  expect(scaledIn(plan)).toContain('snow')
})

test('a graph file keeps its lengths, and the option overrides them', () => {
  const json = n.toJSON(height, { outputs, lengths: ['bedrock'] })
  const field = n.fromJSON(JSON.stringify(json))
  expect(n.toJSON(field).lengths).toEqual(['bedrock'])
  expect(n.toJSON(height, { outputs })).not.toHaveProperty('lengths')
  expect(scaled(field, { outputs: 'all' })).toEqual(['height', 'bedrock'])
  expect(scaled(field, { outputs: 'all', lengths: ['water'] })).toEqual(['height', 'water'])
  const editor = n.editGraph(json)
  editor.remove(json.outputs.bedrock)
  expect(editor.toJSON().lengths).toEqual([])
})

test.for([
  [['bedrok'], /no output "bedrok".*bedrock/],
  ['water', /must be a list/],
  [['paint'], /"paint" is a colour/],
  [['grass'], /"grass" is a layer's weight/],
])('lengths of %j are refused', ([lengths, message]) => {
  const all = { ...outputs, paint: n.colorRamp(height), grass: n.layerWeight(1) }
  expect(() => planFiles('bake', all, { lengths })).toThrow(message)
  expect(() => n.fromJSON({ ...n.toJSON(height, { outputs: all }), lengths })).toThrow(message)
})

test('the note that a ratio was scaled is given only when it was', () => {
  const note = expect.stringContaining('values of slope, which are not lengths')
  const steepness = n.slope(shape)
  expect(planFiles('bake', steepness, { scale: 2 }).notes).toContainEqual(note)
  const alone = planFiles('bake', { height, steepness }, { scale: 2, outputs: ['steepness'] })
  expect(alone.notes).not.toContainEqual(note)
})
