/** `noiseloom/files` against the command and outside readers. It runs in Node as it does in a page. */
import { deflateSync } from 'node:zlib'
import { decode, encode } from 'fast-png'
import { editGraph, fromJSON, preset, sampler, toJSON } from 'noiseloom'
import { bakeFiles, loadHeightmap } from 'noiseloom/files'
import { expect, test } from 'vitest'
import { crc32 } from '#src/formats/png/checksums.ts'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { randomFrom } from '../support/statistics.js'
import { firstDifference } from '../support/tools.js'

const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer())

slowTest.for([
  ['-o a.r16 --size 40x30 --range fit', { output: 'a.r16', width: 40, height: 30, range: 'fit' }],
  [
    '-o a --size 127 --for unreal --scale 300',
    { output: 'a', width: 127, for: 'unreal', scale: 300 },
  ],
  ['-o a.tif --size 16 --surface cube', { output: 'a.tif', width: 16, surface: 'cube' }],
  ['-o a.glb --size 33', { output: 'a.glb', width: 33 }],
])('bakeFiles gives the files of bake %s', async ([flags, options]) => {
  const place = workplace()
  await place.run(`bake hills ${flags} --engine cpu`)
  const { files } = await bakeFiles(preset('hills'), options)
  expect(Object.keys(files).sort()).toEqual(place.files())
  for (const [name, blob] of Object.entries(files)) {
    const samplesOf = (file) => (name.endsWith('.png') ? decode(file).data : file)
    expect(
      firstDifference(samplesOf(await bytesOf(blob)), samplesOf(place.read(name))),
      name,
    ).toBeUndefined()
  }
})

test('a raw file comes back by its sidecar, with its graph', async () => {
  const { files } = await bakeFiles(preset('hills'), {
    output: 'a.f32',
    width: 12,
    height: 8,
    bounds: [0, 0, 3, 2],
  })
  const [file, sidecar] = ['a.f32', 'a.f32.json'].map((name) => new File([files[name]], name))
  const land = await loadHeightmap(file, { sidecar })
  expect([land.width, land.height, land.record.graph.output]).toEqual([12, 8, 'hills'])
  expect(land.data[13]).toBeCloseTo(sampler(preset('hills'))(0.25, 0.25), 5)
  await expect(loadHeightmap(file)).rejects.toThrow(/a\.f32.*size/)
  await expect(loadHeightmap(files['a.f32'])).rejects.toThrow('needs a File')
})

/** One block of fixed Huffman codes that holds every byte as a literal. Some inflaters drop what follows the 2¹⁷th. */
function asLiterals(bytes) {
  const bits = [1, 1, 0]
  for (const byte of bytes)
    bits.push(...(byte < 144 ? (48 + byte).toString(2).padStart(8, '0') : (256 + byte).toString(2)))
  const packed = Buffer.alloc(Math.ceil((bits.length + 7) / 8))
  for (const [at, bit] of bits.entries()) packed[at >> 3] |= bit << (at & 7)
  const usual = deflateSync(bytes)
  return Buffer.concat([usual.subarray(0, 2), packed, usual.subarray(-4)])
}

test('a PNG of one long block of literals is read to its end', async () => {
  const [side, random] = [400, randomFrom(1)]
  const rows = Uint8Array.from({ length: side * (side + 1) }, (_, at) =>
    at % (side + 1) ? 256 * random() : 0,
  )
  const whole = Buffer.from(
    encode({ width: side, height: side, channels: 1, data: new Uint8Array(side ** 2) }),
  )
  const body = Buffer.concat([Buffer.from('IDAT'), asLiterals(rows)])
  const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex')
  const png = [
    whole.subarray(0, 33),
    word(body.length - 4),
    body,
    word(crc32(body)),
    whole.subarray(-12),
  ]
  const { data } = await loadHeightmap(new File(png, 'a.png'))
  expect([...data.slice(-side)]).toEqual([...rows.slice(-side)])
})

test("an editor's settings are kept through edits, and change no value", () => {
  const graph = { ...toJSON(preset('hills')), editor: { scale: 5, mine: [1] } }
  const editor = editGraph(graph)
  editor.add('simplex')
  expect(editor.toJSON().editor).toEqual(graph.editor)
  expect(sampler(editor.field())(1, 2)).toBe(sampler(preset('hills'))(1, 2))
})

test('a layer cannot take the name of the normal map', async () => {
  const graph = toJSON(preset('hills'))
  graph.nodes.all = { type: 'layerWeight', mask: 1 }
  const field = fromJSON({ ...graph, outputs: { height: 'hills', Normal: 'all' } })
  await expect(bakeFiles(field, { output: 'a', for: 'unreal' })).rejects.toThrow('layer "Normal"')
})
