import { deflateSync } from 'node:zlib'
import { encode } from 'fast-png'
import { heightmap, sampler, toJSON } from 'noiseloom'
import { readImage } from 'noiseloom/node'
import { expect, test } from 'vitest'
import { crc32 } from '#src/formats/png/checksums.ts'
import { workplace } from '../support/command.js'

const [WIDTH, HEIGHT] = [1000, 400]
const data = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, index) => 1 + (index % 97))
const usual = Buffer.from(encode({ width: WIDTH, height: HEIGHT, channels: 1, data }))

/** One block of deflate's fixed codes, with nothing but literals below 144. */
function oneBlock(bytes) {
  const bits = `110${[...bytes].map((byte) => (48 + byte).toString(2).padStart(8, '0')).join('')}0000000`
  const packed = bits
    .match(/.{1,8}/g)
    .map((eight) => Number.parseInt([...eight].reverse().join(''), 2))
  const adler = deflateSync(bytes).subarray(-4)
  return Buffer.concat([Buffer.of(0x78, 1), Buffer.from(packed), adler])
}

test('a PNG of one long block of literals is read whole', () => {
  const rows = Array.from({ length: HEIGHT }, (_, y) => [
    0,
    ...data.subarray(y * WIDTH, (y + 1) * WIDTH),
  ])
  const stream = oneBlock(Buffer.from(rows.flat()))
  const head = Buffer.from('....IDAT')
  head.writeUInt32BE(stream.length)
  const checksum = Buffer.alloc(4)
  checksum.writeUInt32BE(crc32(Buffer.concat([head.subarray(4), stream])))
  const file = Buffer.concat([usual.subarray(0, 33), head, stream, checksum, usual.subarray(-12)])
  const read = readImage(workplace({ 'a.png': file }).path('a.png'))
  expect(data.findIndex((value, index) => read.data[index] !== value)).toBe(-1)
})

test('a PNG that is cut short says so', () => {
  const { path } = workplace({ 'a.png': usual.subarray(0, usual.length / 2) })
  expect(() => readImage(path('a.png'))).toThrow('damaged or cut short')
})

test('changing the pixels in a saved graph leaves the field as it is', () => {
  const field = heightmap({ pixels: { width: 2, height: 1, data: [0.25, 0.75] } })
  toJSON(field).nodes.heightmap.pixels.data[0] = 5
  expect(sampler(field)(0, 0)).toBe(0.25)
})

test('pixels with no data are told so', () => {
  expect(() => heightmap({ pixels: { width: 2, height: 2 } })).toThrow('has no data')
})
