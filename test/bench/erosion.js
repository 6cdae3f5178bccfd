import { execFileSync } from 'node:child_process'
import { erosion as erode, fbm, simplex } from 'noiseloom'
import { bake } from 'noiseloom/node'
import { createNoise2D } from 'simplex-noise'
import { race, report } from './measure.js'

const SIDE = 1024

function plainLoop() {
  const [noise, data] = [createNoise2D(), new Float32Array(SIDE ** 2)]
  for (let j = 0; j < SIDE; j++)
    for (let i = 0; i < SIDE; i++) {
      let sum = 0
      for (let octave = 0, scale = 1; octave < 8; octave++, scale *= 2)
        sum += noise((scale * i) / 256, (scale * j) / 256) / scale
      data[j * SIDE + i] = sum
    }
}

const LARGEST = `import { erosion, fbm, simplex } from 'noiseloom'
import { bake } from 'noiseloom/node'
const began = performance.now()
await bake(erosion(fbm(simplex(), { octaves: 8 }), { resolution: 4096, output: 'flow' }), { width: 1 })
console.log(JSON.stringify([performance.now() - began, process.resourceUsage().maxRSS / 1e6]))`

export async function erosion() {
  console.log('\nErosion of fBm, with the sampling of its source')
  let seed = 0
  const simulate = () =>
    bake(erode(fbm(simplex({ seed: seed++ }), { octaves: 8 }), { output: 'flow' }), { width: 1 })
  const [ours, loop] = await race(5, simulate, plainLoop)
  report(
    '1024², over a plain loop',
    ours / loop,
    { most: 8 },
    `${Math.round(ours)} ms against ${Math.round(loop)} ms`,
  )
  const [ms, gigabytes] = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', LARGEST]),
  )
  report('4096², over 1024²', ms / ours, { most: 20 }, `${Math.round(ms)} ms`)
  report('its memory, in GB', gigabytes, { most: 2 })
}
