import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createWriter } from 'noiseloom/formats'
import { expect, onTestFinished, test } from 'vitest'
import { isSoundTile } from '#src/platform/tiles/read-tile.ts'

const SIDE = 4

test('a tile is damaged if any byte of it changes, or if it is cut short anywhere', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'noiseloom-tile-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  function isSound(bytes, side = SIDE) {
    writeFileSync(join(folder, '0.png'), bytes)
    return isSoundTile(join(folder, '0.png'), side)
  }
  const parts = []
  const options = { width: SIDE, height: SIDE, range: [-1, 1], record: { range: [-1, 1] } }
  const writer = createWriter('png', (bytes) => parts.push(Buffer.from(bytes)), options)
  await writer.write(Float32Array.from({ length: SIDE ** 2 }, (_, index) => Math.sin(index)))
  await writer.end()
  const tile = Buffer.concat(parts)

  expect(isSound(tile)).toBe(true)
  expect(isSound(tile, 2 * SIDE)).toBe(false)
  const offsets = [...tile.keys()]
  expect(offsets.filter((at) => isSound(tile.with(at, tile[at] ^ 1)))).toEqual([])
  expect(offsets.filter((at) => isSound(tile.subarray(0, at)))).toEqual([])
})
