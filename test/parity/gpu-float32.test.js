/** Parity with the arithmetic that the specifications allow a GPU. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { trialsOver } from '#src/engines/parity.ts'
import { PRESETS } from '#src/presets/index.ts'
import { asScalar, casesOn, expectParity, expectTrials, HOME } from '../support/cases.js'
import { bakeInDomain, gpuFloat32 } from '../support/gpu-float32.js'
import { slowTest } from '../support/scope.js'

const SIZE = 11
const x = n.component(n.position())

describe.each([
  ['low', -1],
  ['high', 1],
])('with results that lean %s', (name, lean) => {
  const domain = gpuFloat32(lean)

  test('the domain divides, raises and flushes as a GPU may', () => {
    const run = (op, ...args) => domain.scalar(op, 'float', args)
    expect(run('mod', -3 * lean, 3)).toBe(3)
    expect([run('pow', -2, 2), run('smoothstep', 1, 0, 0.5)]).toEqual([Number.NaN, Number.NaN])
    expect(run('mul', 1e-20, 1e-20)).toBe(0)
  })

  test.for(casesOn(`float32 ${name}`))('$name', ({ field }) =>
    expectTrials(field, trialsOver(HOME, SIZE), SIZE, (job) => bakeInDomain(job, domain)),
  )

  slowTest.for([...PRESETS])('the preset %s', ([, { build, bounds }]) => {
    const job = planJob(asScalar(build()), { width: SIZE, bounds })
    expectParity(job, bakeInDomain(job, domain))
  })

  test.for([3, -3, 7, 41, 289])('whole numbers divide exactly by %i', (divisor) => {
    // A product of fields has no anchor, so the shader sees the whole number.
    const whole = n.floor(n.multiply(x, n.step(1, { edge: n.multiply(x, 0) })))
    for (const field of [n.mod(whole, divisor), n.floor(whole, { step: divisor })]) {
      const job = planJob(field, { width: 600, height: 1, bounds: [-299.5, 0, 300.5, 1] })
      const sample = n.sampler(field)
      const wanted = Array.from({ length: 600 }, (_, index) => sample(index - 299.5, 0) + 0)
      expect([...bakeInDomain(job, domain)].map((value) => value + 0)).toEqual(wanted)
    }
  })
})
