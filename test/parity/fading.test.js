/** Averages and limits that follow params reach every back end as inputs. */
import * as n from 'noiseloom'
import { test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { expectParity, HOME } from '../support/cases.js'
import { slowTest } from '../support/scope.js'
import { collect, sharedEngine, sharedPage } from '../support/tools.js'

const SIZE = 32
const lifted = n.fbm(n.add(n.simplex(), n.param('lift', 10)))
const ridges = n.ridged(n.perlin(), { gain: n.param('gain', 2), persistence: 0.9, octaves: 3 })
const jobFor = (field, params) => planJob(field, { width: SIZE, bounds: HOME, params, fade: true })

for (const name of ['cpu', 'gpu']) {
  const engine = sharedEngine(name === 'cpu' ? name : process.env.DRIVER)
  const fadingTest = name === 'cpu' ? test : slowTest
  fadingTest.for([
    ['an average', lifted, { lift: -1 }],
    ['a limit', ridges, { gain: 0 }],
  ])(`%s on the ${name} engine`, async ([, field, params], context) => {
    const job = jobFor(field, params)
    expectParity(job, await collect((await engine(context)).bands(job), job.grid))
  })
}

const page = sharedPage(new URL('languages.page.js', import.meta.url), process.env.DRIVER)

slowTest('an average in a snippet', async (context) => {
  const job = jobFor(lifted, { lift: -1 })
  const { code, values } = n.toShader(lifted, { uniforms: true, fade: true })
  const fragment = `#version 300 es\n${code}uniform vec2 stride; out vec4 color;
void main() { color = vec4(field(floor(gl_FragCoord.xy) * stride)); }`
  const uniforms = { ...values(job.settings), stride: [job.grid.stepX, job.grid.stepY] }
  expectParity(job, await (await page(context)).call('drawGlsl', fragment, SIZE, uniforms, {}))
})
