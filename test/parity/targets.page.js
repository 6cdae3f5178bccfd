/** Each way of running a field in a page. One takes a field, and gives a function of a trial. */
import { fromJSON, toShader } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { createRenderer } from 'noiseloom/gl'
import createREGL from 'regl'
import * as THREE from 'three'
import { contextFor, pixelsOf, plainShader, reds } from '../support/gl.js'

function once(make) {
  let made
  return () => {
    made ??= make()
    return made
  }
}

const POINT = 'view.xy + floor(gl_FragCoord.xy) * view.zw'

/** Where the samples lie, as the shader must be told, and the values of the snippet's own uniforms. */
function uniformsFor(snippet, { bounds: [x0, y0, x1, y1], size, time }, precise) {
  const first = precise ? [0, 0] : [x0, y0]
  const values = snippet.values({ time, ...(precise && { origin: [x0, y0] }) })
  return { ...values, view: [...first, (x1 - x0) / size, (y1 - y0) / size] }
}

const pasted = (target, precise) => (field) => {
  const snippet = toShader(field, { target, precise })
  const draw = plainShader(
    target === 'glsl300'
      ? `#version 300 es\n${snippet.code}uniform vec4 view; out vec4 color; void main() { color = vec4(field(${POINT})); }`
      : `${snippet.code}uniform vec4 view; void main() { gl_FragColor = vec4(field(${POINT})); }`,
  )
  return (trial) => draw(trial.size, uniformsFor(snippet, trial, precise), snippet.textures)
}

function glslify(field, bundled) {
  const draw = plainShader(bundled)
  const snippet = toShader(field, { target: 'glslify' })
  return (trial) => draw(trial.size, uniformsFor(snippet, trial), snippet.textures)
}

/** Its pixels are square, so the trial must be too. */
const shadertoy =
  (field) =>
  ({ bounds, size, time }) => {
    const { code, textures } = toShader(field, { target: 'shadertoy', bounds, range: [0, 1] })
    const draw = plainShader(`#version 300 es
    precision highp float; uniform vec3 iResolution; uniform float iTime; out vec4 color;
    ${code} void main() { mainImage(color, gl_FragCoord.xy); }`)
    return draw(size, { iResolution: [size, size, 1], iTime: time }, textures)
  }

const threeRenderer = once(() => new THREE.WebGLRenderer())

function three(field) {
  const snippet = toShader(field, { target: 'three', uniforms: true })
  const maps = Object.entries(snippet.textures).map(([name, { data, width, height }]) => {
    const value = new THREE.DataTexture(data, width, height, THREE.RGBAFormat, THREE.FloatType)
    return [name, { value: Object.assign(value, { needsUpdate: true }) }]
  })
  const material = new THREE.ShaderMaterial({
    uniforms: { ...snippet.uniforms, ...Object.fromEntries(maps), view: { value: [] } },
    vertexShader: 'void main() { gl_Position = vec4(position, 1.0); }',
    fragmentShader: `#include <common>\n${snippet.code}uniform vec4 view; void main() { gl_FragColor = vec4(field(${POINT})); }`,
  })
  return (trial) => {
    const { size } = trial
    for (const [name, value] of Object.entries(uniformsFor(snippet, trial)))
      material.uniforms[name].value = value
    const target = new THREE.WebGLRenderTarget(size, size, { type: THREE.FloatType })
    const pixels = new Float32Array(4 * size * size)
    threeRenderer().setRenderTarget(target)
    threeRenderer().render(
      new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material),
      new THREE.Camera(),
    )
    threeRenderer().readRenderTargetPixels(target, 0, 0, size, size, pixels)
    target.dispose()
    return reds(pixels)
  }
}

const floatRegl = once(() =>
  createREGL({
    canvas: document.createElement('canvas'),
    extensions: ['OES_texture_float', 'WEBGL_color_buffer_float'],
  }),
)

function regl(field) {
  const shader = toShader(field, { target: 'regl', precise: true, range: [0, 1] })
  const draw = floatRegl()(shader.command)
  const textures = Object.fromEntries(
    Object.entries(shader.textures).map(([name, texture]) => [name, floatRegl().texture(texture)]),
  )
  return ({ bounds, size, time }) => {
    const framebuffer = floatRegl().framebuffer({
      radius: size,
      colorType: 'float',
      depthStencil: false,
    })
    framebuffer.use(() => draw({ bounds, time, textures }))
    const pixels = floatRegl().read({ framebuffer })
    framebuffer.destroy()
    return reds(pixels)
  }
}

const plainRenderer = once(() =>
  createRenderer(createREGL({ canvas: document.createElement('canvas') })),
)

const baked =
  (renderer) =>
  (field) =>
  async ({ bounds, size, time }) => [
    ...(await renderer().bake(field, { width: size, bounds, time })).data,
  ]

const liveRenderer = once(() => createRenderer(contextFor(300)))

const live =
  (field) =>
  ({ bounds, size, time }) => {
    const target = liveRenderer().createTarget({ width: size, float: true })
    liveRenderer().draw(field, { bounds, time, target })
    const pixels = pixelsOf(contextFor(300), target.texture, size)
    target.dispose()
    return reds(pixels)
  }

const WAYS = {
  glsl300: pasted('glsl300'),
  glsl100: pasted('glsl100'),
  'precise glsl300': pasted('glsl300', true),
  glslify,
  shadertoy,
  three,
  regl,
  webgl1: baked(plainRenderer),
  webgl2: baked(liveRenderer),
  live,
}

let last

/** One shader serves a graph's trials in turn, as it would a user's frames. */
export function run(way, graph, trial, bundled) {
  const key = JSON.stringify([way, graph])
  if (last?.key !== key)
    last = { key, take: WAYS[way](fromJSON(graph, { nodes: compat }), bundled) }
  return last.take(trial)
}
