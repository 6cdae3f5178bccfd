import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { decode, encode } from 'fast-png'
import { colorRamp, fbm, perlin, preset, simplex, slope, smoothstep } from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { bake, bakeTile, bakeTiles } from 'noiseloom/node'
import { planJob } from '#src/bake/plan/map.ts'
import { digesting } from '#src/engines/threads/digesting.ts'
import { NODE } from '#src/platform/index.ts'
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
    // The samples are ready, and go to the threads as a GPU's would.
    const engine = digesting(
      {
        async *bands() {
          yield { firstRow: 0, data }
        },
        close() {},
      },
      NODE,
    )
    const layout = { width, height: width, channels: 1 }
    const digests = [{ ...layout, first: 0, file: { ...layout, format: 'png' } }]
    async function write() {
      sizes[0] = 0
      const count = (bytes) => {
        sizes[0] += bytes.length
      }
      const writer = createWriter('png', count, layout)
      for await (const band of engine.bands({ ...planJob(land, { width }), digests }))
        for (const { piece } of band.digests[0]) await writer.put(piece)
      await writer.end()
    }
    await write()
    const [ours, theirs] = await race(7, write, () => {
      sizes[1] = encode(image).length
    })
    report(
      'speed',
      theirs / ours,
      { least: 40 },
      `${rate(data.length, ours)} against ${rate(data.length, theirs)}`,
    )
    report('size', sizes[0] / sizes[1], { most: 0.76 })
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

/** In milliseconds. Only Linux tells a thread's CPU time. Elsewhere, time that it waits for a core counts too. */
const mainThreadTime = () =>
  process.platform === 'linux'
    ? Number.parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8'), 10) / 1e6
    : performance.eventLoopUtilization().active

export const share = () =>
  inScratch(async (folder) => {
    console.log("\nThe main thread's share of the CPU time in a bake of 8192² to PNG")
    for (const [name, field, options] of [
      ['Perlin fBm', fbm(perlin(), { octaves: 8 }), over(8192)],
      ...['island', 'mountains', 'canyons'].map((name) => [name, preset(name)]),
    ]) {
      const [usage, before] = [process.cpuUsage(), mainThreadTime()]
      await bake(field, { width: 8192, ...options, output: join(folder, `${name}.png`) })
      const { user, system } = process.cpuUsage(usage)
      const active = mainThreadTime() - before
      report(name, active / ((user + system) / 1000), { most: 0.15 }, `${Math.round(active)} ms`)
    }
  })

export async function outputs() {
  console.log(
    '\nTwo outputs that share their terrain, against the dearer one alone: 4096², to arrays',
  )
  const island = preset('island')
  const options = { width: 4096, bounds: island.bounds }
  for (const [name, other] of [
    ['heights and a mask', smoothstep(island, { lower: 0.1, upper: 0.3 })],
    ['heights and slope', slope(island)],
    ['heights and colour', colorRamp(island)],
  ]) {
    const contestants = [island, other, { island, other }].map(
      (fields) => () => bake(fields, options),
    )
    const [first, second, both] = await race(3, ...contestants)
    const detail = `${[both, first, second].map(Math.round).join(', ')} ms: both, and each`
    report(name, both / Math.max(first, second), { most: 1.3 }, detail)
  }
}

export async function planets() {
  console.log("\nA tile of 23 octaves at zoom 17, on a cube's face, against a plane's")
  const sides = [{}, { surface: 'cube', face: 'px' }]
  let [seed, x] = [0, 91003]
  const deep = (own) => fbm(simplex({ seed: own }), { octaves: 23 })
  const tileOf = (field, side) => bakeTile(field, { zoom: 17, x: x++, y: 40001, ...side })
  const kept = deep(0)
  for (const [name, fieldOf] of [
    ['the first of a graph', () => deep(++seed)],
    ['each later one', () => kept],
  ]) {
    for (const side of sides) await tileOf(fieldOf(), side)
    const [plane, cube] = await race(9, ...sides.map((side) => () => tileOf(fieldOf(), side)))
    report(
      name,
      cube / plane,
      { most: 2.5 },
      `${rate(256 ** 2, cube)} against ${rate(256 ** 2, plane)}`,
    )
  }
}
