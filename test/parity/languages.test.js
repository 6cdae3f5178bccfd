/** WGSL runs on WebGPU. HLSL goes through glslang and SPIRV-Cross to GLSL, which is drawn. */

import {
  add,
  component,
  fbm,
  image,
  multiply,
  param,
  perlin,
  simplex,
  toShader,
  translate,
} from 'noiseloom'
import { describe, expect, test } from 'vitest'
import {
  casesOn,
  EVERYWHERE,
  expectTrials,
  NEARBY,
  SNIPPET_SIZE as SIZE,
} from '../support/cases.js'
import { workplace } from '../support/command.js'
import { WEBGPU_FLAGS } from '../support/page.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside, sharedPage, skipIfFatal } from '../support/tools.js'

const page = sharedPage(new URL('languages.page.js', import.meta.url), process.env.DRIVER)
const webGpuPage = sharedPage(
  new URL('languages.page.js', import.meta.url),
  'swiftshader',
  WEBGPU_FLAGS,
)

const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (part instanceof Float32Array ? [...part] : part)))

const CALLS = {
  hlsl: () => 'value = field(p);',
  unity: (inputs) => `field_float(${['p', ...inputs]}, value);`,
  unreal: (inputs) => `value = field_Custom(${['p', ...inputs]});`,
}

async function drawHlsl(context, target, { code, textures }, view, values, isPassed) {
  const { path } = workplace({
    // A node's file is included once for each use of the node.
    'a.hlsl': `${code.repeat(target === 'hlsl' ? 1 : 2)}
      ${
        isPassed
          ? Object.keys(textures)
              .map((id) => `Texture2D ${id};`)
              .join('')
          : ''
      }
      uniform float4 view;
      float4 main(float4 at : SV_Position) : SV_Target {
        float2 p = view.xy + floor(at.xy) * view.zw;
        float value;
        ${CALLS[target](isPassed ? [...Object.values(values), ...Object.keys(textures)] : Object.values(values))}
        return value;
      }`,
  })
  outside(context, 'glslangValidator', [
    // SPIRV-Cross loses a texture that is an argument, so those calls are inlined first.
    ...`-D -V ${isPassed ? '-Os' : '-Od'} -S frag -e main --auto-map-bindings -o`.split(' '),
    path('a.spv'),
    path('a.hlsl'),
  ])
  const flags = '--es --version 300 --glsl-emit-ubo-as-plain-uniforms'.split(' ')
  const glsl = outside(context, 'spirv-cross', [path('a.spv'), ...flags])
    .replace(/SPIRV_Cross_(Combined|DummySampler)|SPIRV_Cross_Dummy/g, '')
    // It leaves constant arrays at the default precision.
    .replace('mediump float', 'highp float')
  const [, block] = /uniform _Global (\w+);/.exec(glsl)
  const uniforms = Object.entries({ ...values, view }).map(([name, value]) => [
    `${block}.${name}`,
    value,
  ])
  return (await page(context)).call(
    'drawGlsl',
    glsl,
    SIZE,
    Object.fromEntries(uniforms),
    plain(textures),
  )
}

async function draw(context, target, field, { bounds, time }, options) {
  const [x0, y0, x1, y1] = bounds
  const shader = toShader(field, { target, ...options })
  const values = plain(shader.values({ time, ...(options.precise && { origin: [x0, y0] }) }))
  const view = [...(options.precise ? [0, 0] : [x0, y0]), (x1 - x0) / SIZE, (y1 - y0) / SIZE]
  if (target !== 'wgsl') return drawHlsl(context, target, shader, view, values, !!options.binding)
  return (await webGpuPage(context)).call(
    'runWgsl',
    shader.code,
    SIZE,
    view,
    Object.values(values).flat(),
    plain(shader.textures),
  )
}

const check = (context, target, field, options = {}) =>
  expectTrials(field, options.precise ? [EVERYWHERE[2]] : NEARBY, SIZE, (job, trial) =>
    draw(context, target, job.field, trial, options),
  )

const KEYWORDS =
  'point line linear matrix vector module target type set let loop fn select lerp frac f32 float3 self static_cast'.split(
    ' ',
  )
const awkward = KEYWORDS.map((name, seed) =>
  multiply(perlin({ seed, name }), param(`${name} gain`, 0.5)),
).reduce((a, b) => add(a, b))
const large = image({
  pixels: {
    width: 40,
    height: 40,
    data: Array.from({ length: 1600 }, (_, place) => Math.sin(place) / 2 + 0.5),
  },
})

describe.each(['wgsl', 'hlsl'])('%s', (target) => {
  test.for(casesOn(target))('$name', async ({ field }, context) => {
    if (target === 'hlsl') await skipIfFatal(context, field, await page(context))
    await check(context, target, field)
  })
  slowTest('far from the origin', (context) =>
    check(context, target, fbm(simplex()), { precise: true }),
  )
  test('an image in a texture', (context) => check(context, target, component(large)))
})

sampledTest.for(['wgsl', 'hlsl', 'unity', 'unreal'])(
  '%s takes params, and names that are its keywords',
  async (target, context) => {
    await check(context, target, awkward, { uniforms: true })
    expect(Object.keys(toShader(awkward, { target, uniforms: true }).uniforms)).toHaveLength(
      KEYWORDS.length,
    )
  },
)

sampledTest.for(['unity', 'unreal'])(
  '%s takes a texture as an input of its node',
  async (target, context) => {
    const field = fbm(multiply(component(large), param('gain', 0.5)), { octaves: 1, shift: false })
    const shared = add(field, translate(field, { x: 0.01 }))
    const options = { uniforms: true, binding: 'arguments' }
    expect(toShader(shared, { target, ...options }).code).not.toMatch(
      /^(static|uniform|Texture2D)/m,
    )
    await check(context, target, shared, options)
  },
)
