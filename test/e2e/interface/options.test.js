/** Each function still takes, at run time, the options that it was released with. */

import { deflateRawSync } from 'node:zlib'
import * as main from 'noiseloom'
import * as compat from 'noiseloom/compat'
import * as files from 'noiseloom/files'
import { createWriter } from 'noiseloom/formats'
import * as node from 'noiseloom/node'
import { applyTerrain, toTSL } from 'noiseloom/three'
import { Mesh, MeshStandardMaterial, PlaneGeometry } from 'three'
import { expect, test } from 'vitest'
import { workplace } from '../../support/command.js'
import { WEBGPU_FLAGS } from '../../support/page.js'
import { sharedPage } from '../../support/tools.js'
import { faultOf, OPTIONS } from './options.js'

const { libnoise, synth } = compat
const page = sharedPage(new URL('options.page.js', import.meta.url))
const webgpuPage = sharedPage(
  new URL('options.page.js', import.meta.url),
  'swiftshader',
  WEBGPU_FLAGS,
)
const field = main.perlin()
const graph = main.toJSON(field)
const NOISEY = compat.toNoisey(main.multiply(compat.noiseyPerlin(), 0))
const MODELER = JSON.stringify({
  moduleTypes: [{ name: 'flat', modules: [], outputs: [{ name: 'height', source: [1] }] }],
})
const OWN = { name: 'own', build: () => field }
const TILE = { engine: 'cpu', tileSize: 16, zoom: 0 }
const RAW = { width: 2, height: 2 }
const baker = () => main.createBaker({ threads: 0 })

const CALLS = {
  createBaker: (options) => {
    for (const entry of [main, node]) entry.createBaker(options).dispose()
  },
  'baker.bake': (options) => baker().bake(field, { ...options, width: 4 }),
  'baker.bakeChunk': (options) =>
    baker().bakeChunk(field, { ...options, index: [0, 0], size: 4, step: 1 }),
  'baker.prepare': (options) => baker().prepare(field, options),
  'baker.sample': (options) => baker().sample(field, [0, 0], options),
  defineNode: (options) => main.defineNode({ ...options, ...OWN }),
  'defineNode input': (input) => main.defineNode({ ...OWN, inputs: { input } }),
  editGraph: (options) => main.editGraph(graph, options),
  formula: (options) => main.formula('x', {}, options),
  fromJSON: (options) => main.fromJSON(graph, options),
  param: (options) => main.param('height', 1, options),
  range: (options) => main.range(field, options),
  sampler: (options) => main.sampler(field, options),
  toJSON: (options) => main.toJSON(field, options),
  toShader: (options) =>
    ['glsl300', 'glsl100', 'glslify', 'three', 'wgsl', 'hlsl', 'unity', 'unreal'].map((target) =>
      main.toShader(field, { ...options, target }),
    ),
  'toShader picture': (options) =>
    ['shadertoy', 'regl'].map((target) => main.toShader(field, { ...options, target })),
  'shader.values': (options) => main.toShader(field, { precise: true }).values(options),

  applyTerrain: (options) =>
    applyTerrain(new Mesh(new PlaneGeometry(), new MeshStandardMaterial()), field, options),
  toTSL: (options) => toTSL(field, options),

  bakeFiles: (options) => files.bakeFiles(field, { ...options, output: 'map.png', width: 4 }),
  'files loadHeightmap': (options) =>
    files.loadHeightmap(new File([new Float32Array(4)], 'map.f32'), { ...options, ...RAW }),

  loadHeightmap: (options) =>
    node.loadHeightmap(workplace({ 'map.f32': new Float32Array(4) }).path('map.f32'), {
      ...options,
      ...RAW,
    }),
  bake: (options) => node.bake(field, { ...options, engine: 'cpu', width: 4 }),
  bakeTile: (options) => node.bakeTile(field, { ...options, ...TILE, x: 0, y: 0 }),
  bakeTiles: (options) =>
    node.bakeTiles(field, { ...options, ...TILE, output: workplace().path('set') }),

  fromNoiseModeler: (options) => compat.fromNoiseModeler(MODELER, options),
  fromNoisey: (options) => compat.fromNoisey(NOISEY, options),
  fromSimplexNoise: (options) => compat.fromSimplexNoise(() => 0, options),
  'libnoise.billow': libnoise.billow,
  'libnoise.normalMap': (options) => libnoise.normalMap(field, options),
  'libnoise.perlin': libnoise.perlin,
  'libnoise.render': (options) => libnoise.render(field, options),
  'libnoise.ridgedMulti': libnoise.ridgedMulti,
  'libnoise.turbulence': (options) => libnoise.turbulence(field, options),
  'synth.fill': (options) => synth.fill({ ...options, size: 2 }),
  'synth.land': synth.land,
  'synth.simplexNoise': synth.simplexNoise,
}

test.for(Object.keys(OPTIONS))('%s', async (name, context) => {
  const host = name.startsWith('webgpu') ? webgpuPage : page
  const fault = CALLS[name] ? faultOf(name, CALLS[name]) : (await host(context)).call('fault', name)
  expect(await fault).toBeUndefined()
})

// It ignores names that it does not know, so each must be seen to change the file.
test.for([
  ['channels', 'npy', 3],
  ['range', 'r16', [0, 2]],
  ['depth', 'png', 8],
  ['layers', 'npy', 1],
  ['georeference', 'tif', { epsg: 4326, x0: 0, y0: 0, stepX: 1, stepY: -1 }],
  ['steps', 'glb', [2, 2]],
  ['maxError', 'glb', 9],
  ['record', 'png', { seed: 1 }],
  ['deflate', 'png', async (bytes) => deflateRawSync(bytes, { level: 0 })],
])('createWriter heeds %s', async ([name, format, value]) => {
  async function written(options) {
    const parts = []
    const writer = createWriter(format, (bytes) => parts.push(Buffer.from(bytes)), {
      width: 5,
      height: 5,
      ...options,
    })
    await writer.write(
      Float32Array.from({ length: 25 * (options.channels ?? 1) }, (_, i) => Math.sin(i)),
    )
    await writer.end()
    return Buffer.concat(parts)
  }
  expect(await written({ [name]: value })).not.toEqual(await written({}))
})
