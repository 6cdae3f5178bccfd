import { createRequire } from 'node:module'
import glslify from 'glslify'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { rate, report } from './measure.js'

const SIZE = 4096
const glslNoise = (path) => glslify.file(createRequire(import.meta.url).resolve(`glsl-noise/${path}.glsl`))

const CASES = {
  'Perlin 2D': { source: 'perlin', library: glslNoise('classic/2d'), sampleOctave: 'cnoise(p.xy)' },
  'simplex 2D': { source: 'simplex', library: glslNoise('simplex/2d'), sampleOctave: 'snoise(p.xy)' },
  'Perlin 3D': { source: 'perlin', animated: true, library: glslNoise('classic/3d'), sampleOctave: 'cnoise(p)' },
}

async function onDriver(driver, rounds, targets) {
  const browser = await openBrowser(driver)
  try {
    console.log(`\n${SIZE}², 8-octave fBm, against regl and glsl-noise, on ${browser.renderer}`)
    const { call } = await openPage(browser, await bundle(new URL('shaders.page.js', import.meta.url)))
    for (const [name, least] of Object.entries(targets)) {
      const { compile, times } = await call('compare', CASES[name], SIZE, rounds)
      const [ours, theirs, reusing] = times.map((ms) => rate(SIZE ** 2, ms))
      const compiling = compile.map(Math.round).join(' and ')
      const detail = `${ours} against ${theirs} (${reusing} into a reused array); compiled in ${compiling} ms`
      report(name, times[1] / times[0], { least }, detail)
    }
  } finally {
    browser.close()
  }
}

export const mesa = () => onDriver('mesa', 7, { 'Perlin 2D': 3, 'simplex 2D': 3, 'Perlin 3D': 3 })
export const swiftshader = () => onDriver('swiftshader', 3, { 'Perlin 2D': 1, 'simplex 2D': 1 })
