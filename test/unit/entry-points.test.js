/** Every entry point goes through one plan and one run, so each has the notes, the named outputs and the errors of the others. */
import * as n from 'noiseloom'
import { bakeFiles } from 'noiseloom/files'
import { bake, bakeTile } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { answersOf, OUTPUTS, overBounds, STEEP_MIDDLE } from '../support/entry-points.js'
import { expectAnswers, expectSteepMiddle } from '../support/expect-answers.js'

const baker = n.createBaker({ threads: 0 })
const ON_CPU = { engine: 'cpu', threads: 0 }

test.for([
  ["Node's bake", overBounds((fields, options) => bake(fields, { ...options, ...ON_CPU }))],
  ['a baker', overBounds(baker.bake)],
  [
    'a chunk',
    (fields, options) => baker.bakeChunk(fields, { ...options, index: [0, 0], size: 64 }),
  ],
  [
    'a tile',
    (fields, { step, ...options }) => {
      const pyramid = { bounds: [0, 0, 128 * step, 128 * step], tileSize: 64, fade: false }
      return bakeTile(fields, { ...pyramid, ...options, ...ON_CPU, zoom: 1, x: 0, y: 0 })
    },
  ],
])('%s has notes, named outputs and the same errors', async ([, entry]) =>
  expectAnswers(await answersOf(entry)),
)

test.for([
  ["Node's bake", (field, options) => bake(field, { ...options, ...ON_CPU })],
  ['a baker', baker.bake],
])('%s meets parity in a volume that is flat at its ends', async ([, entry]) => {
  const { field, options } = STEEP_MIDDLE
  expectSteepMiddle((await entry(field, options)).data)
  // Outputs that share a job are probed one by one, and in every layer too.
  expectSteepMiddle((await entry({ steep: field, plain: n.constant(1) }, options)).steep.data)
})

test('a chunk meets parity in a volume that is flat where z is 0', async () => {
  const field = n.formula`${n.fbm(n.perlin(), { octaves: 8 })} * min(abs(z), 1)`
  const step = 59.3
  const { data } = await baker.bakeChunk(field, { index: [1, 1, 1], size: [200, 2, 1], step })
  const sample = n.sampler(field)
  const errors = data.map((value, at) =>
    Math.abs(value - sample((200 + (at % 200)) * step, (2 + Math.floor(at / 200)) * step, step)),
  )
  expect(Math.max(...errors)).toBeLessThan(2 ** -16)
})

test("`outputs` picks among a graph's named outputs", async () => {
  const graph = n.fromJSON(n.toJSON(OUTPUTS.height, { outputs: OUTPUTS }))
  const tile = { ...ON_CPU, zoom: 0, x: 0, y: 0, tileSize: 8 }
  for (const outputs of ['all', ['detail']]) {
    const results = await Promise.all([
      baker.bake(graph, { width: 8, outputs }),
      baker.bakeChunk(graph, { index: [0, 0], size: 8, outputs }),
      bakeTile(graph, { ...tile, outputs }),
    ])
    for (const result of results)
      expect(Object.keys(result)).toEqual(outputs === 'all' ? Object.keys(OUTPUTS) : outputs)
  }
})

test("a tile's scale multiplies the outputs that a bake's does", async () => {
  const options = { ...ON_CPU, scale: 100, fade: false }
  for (const lengths of [undefined, ['detail']]) {
    const tile = await bakeTile(OUTPUTS, { ...options, lengths, zoom: 0, x: 0, y: 0, tileSize: 20 })
    const map = await bake(OUTPUTS, { ...options, lengths, width: 20 })
    expect([tile.height.max > 10, tile.detail.max > 10]).toEqual([true, !!lengths])
    const onScale = [tile, map].map(({ height }) =>
      height.notes.filter((note) => note.includes('not detail')),
    )
    expect(onScale.map(({ length }) => length)).toEqual(lengths ? [0, 0] : [1, 1])
    for (const name of Object.keys(OUTPUTS)) expect(tile[name].data).toEqual(map[name].data)
  }
})

test('bakeFiles takes several fields under names', async () => {
  const { files } = await bakeFiles(OUTPUTS, { output: 'a.png', width: 8 })
  expect(Object.keys(files)).toEqual(['a-height.png', 'a-color.png', 'a-detail.png'])
})

test('a baker has the notes of a bake on its graph and its grid', async () => {
  const field = n.fromJSON({ format: 1, nodes: { blank: { type: 'formula' } }, output: 'blank' })
  const options = { width: 32, height: 8 }
  const { notes } = await baker.bake(field, options)
  expect(notes).toHaveLength(3)
  expect(notes).toEqual((await bake(field, { ...options, ...ON_CPU })).notes)
})

test("a file's notes are its own, though an equal graph was baked before", async () => {
  const options = { width: 8, bounds: [0, 0, 1, 1] }
  const notesOf = async (notes) => (await baker.bake({ ...n.perlin(), notes }, options)).notes
  for (const notes of [undefined, ['One.'], ['Two.']])
    expect(await notesOf(notes)).toEqual(notes ?? [])
})

test('a chunk that is all sea gets no note, and one on the lattice is told of its step', async () => {
  const sea = await baker.bakeChunk(n.max(n.perlin(), 2), { index: [0, 0], size: 16 })
  expect([sea.min, sea.max, sea.notes]).toEqual([2, 2, []])
  const { notes } = await baker.bakeChunk(n.perlin(), { index: [0, 0], size: 16, step: 1 })
  expect(notes).toEqual([expect.stringMatching(/Give a smaller step\.$/)])
})

test('one array cannot take several outputs', () =>
  expect(baker.bake(OUTPUTS, { width: 2, data: new Float32Array(4) })).rejects.toThrow(
    'data holds one map',
  ))

test('the loose values that plain JavaScript may give still work', async () => {
  const loose = { width: 2, inclusive: 1, fade: 0, signal: null, onProgress: null }
  expect(await baker.bake(n.perlin(), loose)).toMatchObject({ width: 2, inclusive: true })
})
