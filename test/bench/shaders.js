import { createRequire } from 'node:module'
import glslify from 'glslify'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { rate, report } from './measure.js'

const SIZE = 4096
const glslNoise = (path) =>
  glslify.file(createRequire(import.meta.url).resolve(`glsl-noise/${path}.glsl`))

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
    browser.close()
  }
}

export const mesa = () => onDriver('mesa', 7, { 'Perlin 2D': 3, 'simplex 2D': 3, 'Perlin 3D': 3 })
export const swiftshader = () => onDriver('swiftshader', 3, { 'Perlin 2D': 1, 'simplex 2D': 1 })
