/** The PNG encoder, judged by zlib and by another library's reader. */

import { constants, deflateRawSync, gzipSync, inflateSync } from 'node:zlib'
import { decode } from 'fast-png'
import { createWriter } from 'noiseloom/formats'
import { describe, expect, test } from 'vitest'
import { portableCrc32 } from '#src/formats/png/checksums.ts'
import { codeLengths } from '#src/formats/png/huffman.ts'
import { pieceRows } from '#src/formats/writer.ts'
import { EXHAUSTIVE } from '../support/scope.js'

async function encoded(format, data, options, rowsAtOnce = options.height) {
  const parts = []
  const writer = createWriter(format, (bytes) => parts.push(Buffer.from(bytes)), options)
  const step = (rowsAtOnce * data.length) / options.height
  for (let start = 0; start < data.length; start += step)
    await writer.write(data.subarray(start, start + step))
  await writer.end()
  return Buffer.concat(parts)
}

const scrambled = (index) => Math.abs(Math.sin(index * 12.9898) * 43758.5453) % 1

const PICTURES = {
  noise: (index) => 2.2 * scrambled(index) - 1.1,
  slope: (index) => Math.sin(index / 977),
  flat: () => -1,
  // Runs of every length, between single marks.
  sparse: (index) => (Number.isInteger(Math.sqrt(index)) ? scrambled(index) : -1),
  // Each size of mark is half as common as the one before, which wants very long codes.
  skewed: (index) => (index % 2 ? Math.log2((index + 1) & -(index + 1)) / 128 - 1 : -1),
}

const levelOf = (value, top) =>
  Math.min(top, Math.max(0, Math.floor((value + 1) * (top / 2) + 0.5)))

const byZlib = async (bytes) => deflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH })

describe.each(Object.keys(PICTURES))('%s', (name) => {
  test.for([
    [1, 1, 1, 16],
    [3, 5, 3, 8],
    [33, 7, 1, 8],
    [61, 9, 4, 8],
    [50, 11, 3, 16],
    [17, 13, 4, 16],
    [2051, EXHAUSTIVE ? 300 : 30, 1, 16],
  ])('%i×%i with %i channels of %i bits reads back', async ([width, height, channels, depth]) => {
    const data = Float32Array.from({ length: width * height * channels }, (_, at) =>
      PICTURES[name](at),
    )
    for (const deflate of [undefined, byZlib]) {
      const file = await encoded('png', data, { width, height, channels, depth, deflate })
      const levels = decode(file, { checkCrc: true }).data
      expect(data.findIndex((value, at) => levels[at] !== levelOf(value, 2 ** depth - 1))).toBe(-1)
      expect(inflated(file).length).toBe(height * (1 + (width * channels * depth) / 8))
    }
  })
})

/** zlib checks the Adler sum, and that the codes are complete. */
function inflated(file) {
  const parts = []
  for (let at = 8; at < file.length; at += 12 + file.readUInt32BE(at))
    if (file.toString('ascii', at + 4, at + 8) === 'IDAT')
      parts.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)))
  return inflateSync(Buffer.concat(parts))
}

test('a file does not depend on how its rows arrive', async () => {
  const size = { width: 3000, height: 2 * pieceRows(3000) + 5 }
  const data = Float32Array.from({ length: size.width * size.height }, (_, at) =>
    PICTURES.slope(at),
  )
  const whole = await encoded('png', data, size)
  for (const rows of [1, 100])
    expect((await encoded('png', data, size, rows)).equals(whole)).toBe(true)
})

test('a flat picture takes next to nothing, with no compressor given', async () => {
  const file = await encoded('png', new Float32Array(512 ** 2), { width: 512, height: 512 })
  expect(file.length).toBeLessThan((2 * 512 ** 2) / 100)
})

test.for([Number.NaN, Infinity])('%s is refused, and the next file is sound', async (flaw) => {
  const size = { width: 5, height: 1 }
  await expect(encoded('png', Float32Array.of(0, 0, 0, 0, flaw), size)).rejects.toThrow(
    `A sample is ${flaw}`,
  )
  expect(decode(await encoded('png', Float32Array.of(1), { width: 1, height: 1 })).data[0]).toBe(
    65535,
  )
})

test('codes are complete, and no longer than their limit', () => {
  const lengths = codeLengths([0, ...Array.from({ length: 30 }, (_, power) => 2 ** power)], 14)
  expect([lengths[0], Math.max(...lengths), lengths.at(-1)]).toEqual([0, 14, 1])
  expect(lengths.slice(1).reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1)
})

test.for([0, 7, 8, 1001])("a page's CRC of %i bytes is gzip's", (length) => {
  const bytes = Uint8Array.from({ length: length + 1 }, (_, at) => 256 * scrambled(at)).subarray(1)
  expect(portableCrc32(bytes)).toBe(gzipSync(bytes).subarray(-8).readUInt32LE())
})
