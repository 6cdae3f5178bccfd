import { fileURLToPath } from 'node:url'
import glslify from 'glslify'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { report } from './measure.js'

const kernel = (path) =>
  glslify.file(fileURLToPath(import.meta.resolve(`noiseloom/shaders/${path}.glsl`)))

const CASES = {
  'simplex 2D': {
    source: 'simplex',
    kernel: kernel('simplex/2d'),
    call: 'simplex2(p.xy, uint(i))',
  },
  'simplex, animated': {
    source: 'simplex',
    animated: true,
    kernel: kernel('simplex/3d'),
    call: 'simplex3(p, uint(i))',
  },
  'Perlin, animated': {
    source: 'perlin',
    animated: true,
    kernel: kernel('perlin/3d'),
    call: 'perlin3(p, uint(i), vec3(0), 2.0)',
  },
}

export async function frames() {
  const script = await bundle(new URL('frames.page.js', import.meta.url))
  for (const [driver, rounds] of [
    ['mesa', 7],
    ['swiftshader', 3],
  ]) {
    const browser = await openBrowser(driver)
    console.log(
      `\nFrame time, 1024², 8-octave fBm, against a hand-written shader, on ${browser.renderer}`,
    )
    const { call } = await openPage(browser, script)
    for (const [name, setting] of Object.entries(CASES)) {
      const times = await call('compare', setting, rounds)
      report(
        name,
        times[0] / times[1],
        { most: 1.1 },
        times.map((ms) => `${ms.toFixed(1)} ms`).join(' against '),
      )
    }
    browser.close()
  }
}
