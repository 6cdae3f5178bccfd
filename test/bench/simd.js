import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import FastNoiseLite from 'fastnoise-lite'
import { animate, cellular, fbm, multiply, perlin, sampler, simplex, toJSON, warp } from 'noiseloom'
import { createBaker } from 'noiseloom/node'
import { createNoise2D, createNoise3D } from 'simplex-noise'
import { PRESETS } from '#src/presets/index.ts'
import { race, rate, report } from './measure.js'
import { inScratch } from './scratch.js'

const [SIZE, OCTAVES, CELL] = [4096, 8, 256]
const bounds = [0, 0, SIZE / CELL, SIZE / CELL]
const octaves = (source) => fbm(source, { octaves: OCTAVES })
/** Peers are slow, so they do every eighth row. */
const STRIDE = 8

function fastNoise(type) {
  const noise = new FastNoiseLite(1)
  noise.SetNoiseType(FastNoiseLite.NoiseType[type])
  noise.SetFractalType(FastNoiseLite.FractalType.FBm)
  noise.SetFractalOctaves(OCTAVES)
  noise.SetFrequency(1)
  return (x, y) => noise.GetNoise(x, y)
}

const [noise2, noise3] = [createNoise2D(), createNoise3D()]

function simplex2(x, y) {
  let sum = 0
  for (let octave = 0, size = 1; octave < OCTAVES; octave++, size *= 2)
    sum += noise2(x * size, y * size) / size
  return sum
}

function simplex3(x, y) {
  let sum = 0
  for (let octave = 0, size = 1; octave < OCTAVES; octave++, size *= 2)
    sum += noise3(x * size, y * size, 0.37 * size) / size
  return sum
}

export async function simd() {
  console.log(`\nThe cpu engine on one thread, ${SIZE}² of ${OCTAVES} octaves, into a reused array`)
  const data = new Float32Array(SIZE ** 2)
  const [alone, one, two] = [0, 1, 2].map((threads) => createBaker({ threads }))
  const baking =
    (field, baker = alone, view = bounds) =>
    () =>
      baker.bake(field, { width: SIZE, bounds: view, data, time: 0.37 })
  // The peer is given its warp for nothing, while ours is part of the work.
  const shifts = await Promise.all(
    [1, 2].map(
      async (seed) =>
        (await alone.bake(multiply(perlin({ seed }), 0.5), { width: SIZE, bounds })).data,
    ),
  )
  // Each peer gets a loop of its own, so that the engine can inline it there.
  const peer = (valueAt, isWarped) =>
    new Function(
      'valueAt',
      'data',
      '[xs, ys]',
      `for (let j = 0; j < ${SIZE}; j += ${STRIDE})
      for (let i = 0, at = j * ${SIZE}; i < ${SIZE}; i++, at++)
        data[at] = valueAt(i / ${CELL} ${isWarped ? '+ xs[at]' : ''}, j / ${CELL} ${isWarped ? '+ ys[at]' : ''})`,
    ).bind(null, valueAt, data, shifts)
  async function compare(name, ours, theirs, least) {
    await ours()
    const [ourTime, theirTime] = await race(5, ours, theirs)
    report(
      name,
      (theirTime * STRIDE) / ourTime,
      { least },
      `${rate(data.length, ourTime)} against ${rate(data.length / STRIDE, theirTime)}`,
    )
  }
  const warped = warp(octaves(perlin()), perlin({ seed: 1 }), perlin({ seed: 2 }), { amount: 0.5 })
  await compare('Perlin 2D', baking(octaves(perlin())), peer(fastNoise('Perlin')), 35)
  await compare('Perlin 3D, a slice', baking(animate(octaves(perlin()))), peer(simplex3), 20)
  await compare('simplex 2D', baking(octaves(simplex())), peer(simplex2), 16)
  await compare('Perlin 2D, warped', baking(warped), peer(fastNoise('Perlin'), true), 11)
  await compare('cellular', baking(octaves(cellular())), peer(fastNoise('Cellular')))
  const island = PRESETS.get('island').build()
  const islandAt = sampler(island)
  await compare(
    'island, against sampler',
    baking(island, alone, [-1, -1, 1, 1]),
    peer((x, y) => islandAt(x / 8 - 1, y / 8 - 1)),
  )
  for (const [name, source] of Object.entries({ simplex, Perlin: perlin })) {
    const field = octaves(source())
    const [onOne, onTwo] = await race(5, baking(field, one), baking(field, two))
    report(
      `two threads, ${name}`,
      onOne / onTwo,
      { least: 1.7 },
      `${rate(data.length, onTwo)} against ${rate(data.length, onOne)}`,
    )
  }
  for (const baker of [one, two]) baker.dispose()
}

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

const node =
  (...args) =>
  () =>
    execFileSync(process.execPath, args, { stdio: 'ignore', env: {} })

export const start = () =>
  inScratch(async (folder) => {
    console.log(
      "\nThe command's time for a PNG of 512², over 3× the start of bare Node plus 200 ms",
    )
    const graph = join(folder, 'fbm.json')
    writeFileSync(graph, JSON.stringify(toJSON(octaves(simplex()))))
    for (const [name, source] of [
      ['simplex fBm', graph],
      ['island', 'island'],
    ]) {
      const [bare, ours] = await race(
        9,
        node('-e', '0'),
        node(COMMAND, 'bake', source, '-o', join(folder, 'map.png'), '--size', '512'),
      )
      report(
        name,
        ours / (3 * bare + 200),
        { most: 1 },
        `${Math.round(ours)} ms; Node ${Math.round(bare)} ms`,
      )
    }
  })

export const whole = () =>
  inScratch(async (folder) => {
    console.log(
      '\nThe whole command at 8192² on every core: the time for a PNG, over that for .f32',
    )
    const graph = join(folder, 'perlin.json')
    writeFileSync(graph, JSON.stringify(toJSON(octaves(perlin()), { bounds: [0, 0, 32, 32] })))
    for (const [name, source] of [
      ['Perlin fBm', graph],
      ['island', 'island'],
    ]) {
      const baking = (file) =>
        node(COMMAND, 'bake', source, '-o', join(folder, file), '--size', '8192')
      const times = await race(3, baking('map.png'), baking('map.f32'))
      const [png, floats] = times.map((ms) => `${(ms / 1000).toFixed(1)} s, ${rate(8192 ** 2, ms)}`)
      report(name, times[0] / times[1], {}, `${png} against ${floats}`)
    }
  })
