import { animate, fbm, perlin, simplex } from 'noiseloom'
import { createRenderer } from 'noiseloom/webgpu'
import { planMap } from '#src/bake/plan/map.ts'
import { arraySinks, bakeArrays } from '#src/bake/run/arrays.ts'
import { openWebGPU } from '#src/engines/remote/index.ts'
import { NODE } from '#src/platform/index.ts'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { glslNoise } from './glsl-noise.js'
import { race, rate, report } from './measure.js'

const SIZE = 4096

const CASES = {
  'Perlin 2D': { source: 'perlin', library: glslNoise('classic/2d'), sampleOctave: 'cnoise(p.xy)' },
  'simplex 2D': {
    source: 'simplex',
    library: glslNoise('simplex/2d'),
    sampleOctave: 'snoise(p.xy)',
  },
  'Perlin 3D': {
    source: 'perlin',
    animated: true,
    library: glslNoise('classic/3d'),
    sampleOctave: 'cnoise(p)',
  },
}

async function onDriver(driver, rounds, targets) {
  const browser = await openBrowser(driver)
  try {
    console.log(`\n${SIZE}², 8-octave fBm, against regl and glsl-noise, on ${browser.renderer}`)
    const { call } = await openPage(
      browser,
      await bundle(new URL('shaders.page.js', import.meta.url)),
    )
    for (const [name, least] of Object.entries(targets)) {
      const { compile, times } = await call('compare', CASES[name], SIZE, rounds)
      console.log(`  ${name}, compiled in ${compile.map(Math.round).join(' ms against ')} ms`)
      // The baseline's array is four times as large, so new memory costs it more.
      for (const [place, way] of ['each to a new array', 'each to a reused array'].entries()) {
        const pair = times.slice(2 * place, 2 * place + 2)
        report(
          `  ${way}`,
          pair[1] / pair[0],
          { least },
          pair.map((ms) => rate(SIZE ** 2, ms)).join(' against '),
        )
      }
    }
  } finally {
    await browser.close()
  }
}

export const mesa = () => onDriver('mesa', 7, { 'Perlin 2D': 3, 'simplex 2D': 2, 'Perlin 3D': 3 })
export const swiftshader = () => onDriver('swiftshader', 3, { 'Perlin 2D': 1, 'simplex 2D': 1 })

async function llvmpipeDevice() {
  Object.assign(process.env, { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' })
  const gpu = (await import('webgpu')).create(['backend=opengles'])
  const adapter = await gpu.requestAdapter({ featureLevel: 'compatibility' })
  return { gpu, device: await adapter.requestDevice() }
}

/** The baseline runs in a page, on the same driver, and takes its turn with ours. */
export async function webgpu() {
  const [browser, engine, dawn] = [
    await openBrowser('mesa'),
    await openWebGPU(NODE, { driver: 'mesa' }),
    await llvmpipeDevice(),
  ]
  const renderer = await createRenderer(dawn.device)
  try {
    console.log(
      `\n${SIZE}², 8-octave fBm into reused arrays, against regl and glsl-noise, on ${engine.renderer}`,
    )
    const { call } = await openPage(
      browser,
      await bundle(new URL('shaders.page.js', import.meta.url)),
    )
    const data = new Float32Array(SIZE ** 2).fill(1)
    for (const [name, least] of Object.entries({
      'Perlin 2D': 3,
      'simplex 2D': 2.5,
      'Perlin 3D': 3,
    })) {
      const layered = fbm({ perlin, simplex }[CASES[name].source](), { octaves: 8 })
      const field = CASES[name].animated ? animate(layered) : layered
      const options = { width: SIZE, bounds: [0, 0, SIZE / 256, SIZE / 256], time: 0.37, data }
      const plan = planMap(field, options)
      await call('prepareBaseline', CASES[name], SIZE)
      const [theirs, ...ours] = await race(
        7,
        () => call('runBaseline', SIZE),
        () => renderer.bake(field, options),
        () => bakeArrays(plan, engine, arraySinks(plan, data), {}),
      )
      for (const [place, way] of ['renderer', 'engine'].entries())
        report(
          `${name}, ${way}`,
          theirs / ours[place],
          { least },
          `${rate(SIZE ** 2, ours[place])} against ${rate(SIZE ** 2, theirs)}`,
        )
    }
  } finally {
    renderer.dispose()
    dawn.device.destroy()
    await Promise.all([browser.close(), engine.close()])
  }
}
