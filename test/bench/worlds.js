import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { decode, encode } from 'fast-png'
import { fbm, simplex } from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { bake, bakeTiles } from 'noiseloom/node'
import { openCompressor } from '#src/platform/deflate.ts'
import { race, rate, report } from './measure.js'
import { inScratch } from './scratch.js'

const land = fbm(simplex(), { octaves: 8 })
const over = (width) => ({ bounds: [0, 0, width / 256, width / 256] })

export const png = () =>
  inScratch(async (folder) => {
    console.log('\nEncoding a 16-bit PNG of 4096², against fast-png, which is given the levels')
    const [width, output] = [4096, join(folder, 'map.png')]
    const data = new Float32Array(width ** 2)
    await bake(land, { width, ...over(width), output, data })
    const image = decode(readFileSync(output))
    const sizes = [0, 0]
    async function write() {
      const compressor = openCompressor()
      sizes[0] = 0
      const count = (bytes) => {
        sizes[0] += bytes.length
      }
      const writer = createWriter('png', count, { width, height: width, ...compressor })
      await writer.write(data)
      await writer.end().finally(compressor.close)
    }
    const [ours, theirs] = await race(3, write, () => {
      sizes[1] = encode(image).length
    })
    report(
      'speed',
      theirs / ours,
      { least: 3 },
      `${rate(data.length, ours)} against ${rate(data.length, theirs)}`,
    )
    report('size', sizes[0] / sizes[1], { most: 1 })
  })

export const tiles = () =>
  inScratch(async (folder) => {
    console.log('\nThe 1,024 tiles of zoom 5, against one PNG of the same 8192² samples')
    const width = 8192
    const output = join(folder, 'tiles')
    const [cut, , whole] = await race(
      3,
      () => bakeTiles(land, { ...over(width), zoom: 5, output, fade: false }),
      () => rmSync(output, { recursive: true }),
      () => bake(land, { ...over(width), width, output: join(folder, 'map.png') }),
    )
    report(
      'tiles',
      whole / cut,
      { least: 0.5 },
      `${rate(width ** 2, cut)} against ${rate(width ** 2, whole)}`,
    )
  })
