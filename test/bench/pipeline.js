import { execFileSync } from 'node:child_process'
import { closeSync, openSync, rmSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { constant } from 'noiseloom'
import { bake } from 'noiseloom/node'
import { race, rate, report } from './measure.js'
import { inScratch } from './scratch.js'

const SIZE = 16384

function writePlainly(path) {
  const block = new Float32Array(2 ** 21).fill(0.5)
  const file = openSync(path, 'w')
  for (let written = 0; written < SIZE ** 2; written += block.length) writeSync(file, block)
  closeSync(file)
}

export const pipeline = () =>
  inScratch(async (folder) => {
    console.log(
      `\nA constant, ${SIZE}², from llvmpipe to .f32, browser start included, against a plain write`,
    )
    const output = join(folder, 'map.f32')
    const remove = () => rmSync(output)
    const baking = () => bake(constant(0.5), { width: SIZE, output, engine: 'gpu', driver: 'mesa' })
    const [ours, , plain] = await race(3, baking, remove, () => writePlainly(output), remove)
    report(
      'pipeline',
      plain / ours,
      { least: 0.2 },
      `${rate(SIZE ** 2, ours)} against ${rate(SIZE ** 2, plain)}`,
    )
  })

function peakMegabytes(width, output) {
  const script = `
    import { fbm, simplex } from 'noiseloom'
    import { bake } from 'noiseloom/node'
    const bounds = [0, 0, ${width / 256}, ${width / 256}]
    await bake(fbm(simplex(), { octaves: 8 }), { width: ${width}, bounds, output: process.argv[1], engine: 'gpu' })
    console.log(process.resourceUsage().maxRSS / 1024)`
  // A child's peak starts from its parent's size, unless a small process stands between them.
  const command = [
    '-c',
    '"$0" "$@"; exit',
    process.execPath,
    '--input-type=module',
    '-e',
    script,
    output,
  ]
  return Number(execFileSync('sh', command))
}

export const memory = () =>
  inScratch(async (folder) => {
    console.log(`\nNode's peak memory at ${SIZE}², against that at 4096² (and under 400 MB)`)
    for (const format of ['f32', 'png']) {
      const [small, large] = [4096, SIZE].map((width) =>
        peakMegabytes(width, join(folder, `map.${format}`)),
      )
      const detail = `${Math.round(large)} MB against ${Math.round(small)} MB${large < 400 ? '' : ': MISSED'}`
      report(`.${format}`, large / small, { most: 1.5 }, detail)
    }
  })

export const huge = () =>
  inScratch(async (folder) => {
    console.log("\nNode's peak memory for a PNG of 32768², over 500 MB")
    const peak = peakMegabytes(32768, join(folder, 'map.png'))
    report('.png', peak / 500, { most: 1 }, `${Math.round(peak)} MB`)
  })
