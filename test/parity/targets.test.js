import { writeFileSync } from 'node:fs'
import glslify from 'glslify'
import { toJSON, toShader } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '../../dist/bake/job.js'
import {
  CASES,
  EVERYWHERE,
  expectParity,
  NEARBY,
  ONE_OF_EACH,
  SNIPPET_SIZE as SIZE,
} from '../support/cases.js'
import { workplace } from '../support/command.js'
import { sharedPage } from '../support/tools.js'

const WAYS = [
  { way: 'glsl300', cases: ONE_OF_EACH, trials: NEARBY },
  { way: 'glsl100', cases: CASES, trials: NEARBY },
  { way: 'webgl1', cases: ONE_OF_EACH, trials: EVERYWHERE },
  // In Chromium, the engines' tests cover this.
  ...(process.env.FIREFOX ? [{ way: 'webgl2', cases: CASES, trials: EVERYWHERE }] : []),
  { way: 'precise glsl300', cases: ONE_OF_EACH, trials: EVERYWHERE },
  { way: 'live', cases: ONE_OF_EACH, trials: EVERYWHERE },
  { way: 'regl', cases: ONE_OF_EACH, trials: EVERYWHERE },
  { way: 'three', cases: ONE_OF_EACH, trials: NEARBY },
  { way: 'shadertoy', cases: ONE_OF_EACH, trials: NEARBY },
  { way: 'glslify', cases: ONE_OF_EACH, trials: NEARBY },
]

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

describe.each(WAYS)('$way', ({ way, cases, trials }) => {
  test.for(cases)('$name', async ({ field }, context) => {
    const { call, problems } = await page(context)
    const sized = trials.map((trial) => ({ ...trial, size: SIZE }))
    const results = await call(
      'run',
      way,
      toJSON(field),
      sized,
      way === 'glslify' && throughGlslify(field),
    )
    for (const [place, { name, bounds, time }] of trials.entries()) {
      expectParity(planJob(field, { width: SIZE, bounds, time }), results[place], name)
    }
    expect(problems.splice(0)).toEqual([])
  })
})
