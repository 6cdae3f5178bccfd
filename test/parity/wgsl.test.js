/** Every form of WGSL that we write is valid. Dawn's null back end compiles it with no driver. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { PRESETS } from '#src/presets/index.ts'
import { casesOn } from '../support/cases.js'
import { graphSeeds, slowTest } from '../support/scope.js'
import { shared } from '../support/tools.js'
import { load, wildGraph } from '../support/wild-graphs.js'

const compiler = shared(async () => {
  const gpu = (await import('webgpu')).create(['backend=null'])
  const device = await (await gpu.requestAdapter()).requestDevice()
  return { gpu, device, close: () => device.destroy() }
})

const PASSING = [{ uniforms: true, fade: true }, { precise: true }].map((form) => ({
  ...form,
  binding: 'arguments',
}))
const FORMS = [2, 3].flatMap((dimensions) =>
  [{}, { uniforms: true, fade: true }, { precise: true }, ...PASSING].map((form) => ({
    ...form,
    dimensions,
  })),
)

async function problemsIn(context, code) {
  const { device } = await compiler(context)
  device.pushErrorScope('validation')
  const { messages } = await device.createShaderModule({ code }).getCompilationInfo()
  await device.popErrorScope()
  return messages.map(({ message, lineNum }) => `${message} in: ${code.split('\n')[lineNum - 1]}`)
}

async function expectValid(context, field, forms = FORMS) {
  for (const form of forms) {
    const { code } = n.toShader(field, { target: 'wgsl', ...form })
    expect(await problemsIn(context, code), JSON.stringify(form)).toEqual([])
  }
}

test('the compiler refuses what is invalid', async (context) =>
  expect(await problemsIn(context, 'fn f(x: f32) -> f32 { return dot(x, x); }')).not.toEqual([]))

test.for(casesOn('wgsl compiler', 20))('$name', ({ field }, context) => expectValid(context, field))

slowTest.for([...PRESETS])('the preset %s', ([, { build }], context) =>
  expectValid(context, build(), [{}, { precise: true }]),
)

const noise = n.simplex()
test.for(
  Object.entries({
    'the greatest number': n.clamp(noise, { upper: Number.MAX_VALUE }),
    'the least number': n.add(noise, Number.MIN_VALUE),
    infinity: n.min(noise, n.divide(1, 0)),
    NaN: n.add(noise, n.divide(0, 0)),
    'limits out of order': n.clamp(noise, { lower: n.add(1, 1), upper: n.add(0, 1) }),
    'equal edges': n.smoothstep(noise, { lower: n.add(1, 0), upper: n.add(0, 1) }),
    'edges that float32 makes equal': n.smoothstep(noise, { lower: 1, upper: 1 + 1e-9 }),
    'a divisor of zero': n.mod(noise, 0),
  }),
)('a constant: %s', ([, field], context) => expectValid(context, field))

test.for(graphSeeds({ quick: 10, all: 300 }))('wild graph %i', (seed, context) => {
  const {
    json,
    settings: { params },
  } = wildGraph(seed)
  return expectValid(context, load(json), [{ params }, { params, precise: true, time: 0 }])
})
