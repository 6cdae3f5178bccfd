import { writeFileSync } from 'node:fs'
import glslify from 'glslify'
import { simplex, toJSON, toShader } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { measureParity } from '#src/engines/parity.ts'
import {
  casesOn,
  EVERYWHERE,
  expectTrials,
  NEARBY,
  SNIPPET_SIZE as SIZE,
} from '../support/cases.js'
import { workplace } from '../support/command.js'
import { sharedPage, skipIfFatal } from '../support/tools.js'

const WAYS = [
  { way: 'glsl300', trials: NEARBY },
  { way: 'glsl100', trials: NEARBY },
  { way: 'webgl1', trials: EVERYWHERE },
  // In Chromium, the engines' tests cover this.
  ...(process.env.FIREFOX || process.env.WEBKIT ? [{ way: 'webgl2', trials: EVERYWHERE }] : []),
  { way: 'precise glsl300', trials: EVERYWHERE },
  { way: 'live', trials: EVERYWHERE },
  { way: 'regl', trials: EVERYWHERE },
  { way: 'three', trials: NEARBY },
  { way: 'shadertoy', trials: NEARBY },
  { way: 'glslify', trials: NEARBY },
]

/** These write a small table into the code. The others read it from a texture. */
const WITH_ARRAYS = ['glsl300', 'precise glsl300', 'three', 'shadertoy']

function throughGlslify(field) {
  const { path } = workplace()
  writeFileSync(path('field.glsl'), toShader(field, { target: 'glslify' }).code)
  const user = `precision highp float;
    #pragma glslify: height = require(./field.glsl)
    uniform vec4 view;
    void main() { gl_FragColor = vec4(height(view.xy + floor(gl_FragCoord.xy) * view.zw)); }`
  return glslify.compile(user, { basedir: path('.') })
}

/** The best driver that works, unless `DRIVER` names one. */
const page = sharedPage(new URL('targets.page.js', import.meta.url), process.env.DRIVER)

describe.each(WAYS)('$way', ({ way, trials }) => {
  test.for(casesOn(way))('$name', async ({ field }, context) => {
    if (WITH_ARRAYS.includes(way)) await skipIfFatal(context, field, await page(context))
    const { call, problems } = await page(context)
    await expectTrials(field, trials, SIZE, ({ field: tried }, trial) =>
      call(
        'run',
        way,
        toJSON(tried),
        { ...trial, size: SIZE },
        way === 'glslify' && throughGlslify(tried),
      ),
    )
    expect(problems.splice(0)).toEqual([])
  })
})

test.for([
  ['glsl300', 20, 'matches'],
  ['glsl300', 200, 'differs'],
  ['precise glsl300', 200, 'matches'],
])('a snippet in %s, %i cells out, %s', async ([way, far, verdict], context) => {
  const bounds = [far - 4.12371, far - 3.97137, far, far]
  const { call } = await page(context)
  const data = await call('run', way, toJSON(simplex()), { bounds, size: SIZE, time: 0 })
  expect(measureParity(planJob(simplex(), { width: SIZE, bounds }), data).verdict).toBe(verdict)
})
