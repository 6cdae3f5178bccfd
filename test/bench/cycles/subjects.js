/** The fields whose shaders are counted, each with its baseline and its targets. */
import { readFileSync } from 'node:fs'
import { animate, cellular, fbm, perlin, preset, simplex, toShader } from 'noiseloom'
import { glslNoise } from '../glsl-noise.js'

export const SIZE = 1024
const CELL = 256

/** A whole fragment shader around GLSL that defines `float field(vec2 p)`. */
export const fragmentShader = (code) => `#version 300 es
precision highp float;
${code}
out vec4 color;
void main() { color = vec4(field(gl_FragCoord.xy / ${CELL}.0)); }`

/** Eight octaves of our `source`, against a plain loop over `call`, which `library` defines. */
function octaves(source, library, call, { isSlice = false } = {}) {
  const layered = fbm(source, { octaves: 8 })
  return {
    field: isSlice ? animate(layered) : layered,
    bounds: [0, 0, SIZE / CELL, SIZE / CELL],
    baseline: `${library}
uniform float time;
float field(vec2 point) {
  vec3 p = vec3(point, time);
  float sum = 0.0, amplitude = 1.0;
  for (int i = 0; i < 8; i++) {
    sum += amplitude * ${call};
    p *= 2.0;
    amplitude *= 0.5;
  }
  return sum / 1.9921875;
}`,
  }
}

/**
 * A preset, against its own snippet with glsl-noise's simplex in place of ours. That has no seed, so the
 * seed moves the point: or the compiler would merge noises that differ only in their seeds.
 */
function presetSubject(name) {
  const field = preset(name)
  const { code } = toShader(field)
  const kernel = /^(float field_simplex2\(vec2 p, uint seed\)) \{.*?^\}/ms
  if (!kernel.test(code)) throw new Error(`The snippet of ${name} has no match for ${kernel}.`)
  const swapped = code.replace(kernel, '$1 { return snoise(p + float(seed & 255u)); }')
  return { field, baseline: `${glslNoise('simplex/2d')}\n${swapped}` }
}

const CELLULAR = readFileSync(new URL('cellular.glsl', import.meta.url), 'utf8')

/** A target is the least ratio of the baseline's cycles to ours, by the form of shader. */
export const subjects = () => ({
  'Perlin 2D': {
    ...octaves(perlin(), glslNoise('classic/2d'), 'cnoise(p.xy)'),
    targets: { 'WebGL bake': 3.9, 'WebGPU bake': 6 },
  },
  'simplex 2D': {
    ...octaves(simplex(), glslNoise('simplex/2d'), 'snoise(p.xy)'),
    targets: { snippet: 1.12, live: 1.15, 'WebGPU bake': 1.9 },
  },
  'Perlin 3D': {
    ...octaves(perlin(), glslNoise('classic/3d'), 'cnoise(p)', { isSlice: true }),
    targets: { 'WebGPU bake': 8 },
  },
  'simplex 3D': {
    ...octaves(simplex(), glslNoise('simplex/3d'), 'snoise(p)', { isSlice: true }),
    targets: { snippet: 1.35, live: 1.4 },
  },
  cellular: { ...octaves(cellular(), CELLULAR, 'cellular(p.xy)'), targets: { 'WebGPU bake': 3 } },
  island: { ...presetSubject('island'), targets: { 'WebGPU bake': 2 } },
  mountains: { ...presetSubject('mountains'), targets: { 'WebGPU bake': 1.5 } },
})
