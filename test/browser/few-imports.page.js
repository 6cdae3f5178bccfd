/**
 * Each export uses one way to a shader, and returns the text of every shader that was made. The
 * library is passed in, so that the test decides how much of it a bundle holds.
 */
import { positionLocal, vec4 } from 'three/tsl'
import { MeshBasicNodeMaterial, QuadMesh, WebGPURenderer } from 'three/webgpu'

/** Between them they need a table, a faded average, and loops whose counts vary. */
const fieldsOf = ({ fbm, simplex }) => [
  fbm(simplex()),
  fbm(fbm(simplex(), { persistence: simplex(), octaves: fbm(simplex()) }), { octaves: 2.5 }),
]

/** Returns the list to which `textOf` the arguments of each call of a method is added. */
function recordCalls(prototype, method, textOf) {
  const texts = []
  const real = prototype[method]
  prototype[method] = function (...args) {
    texts.push(textOf(...args))
    return real.apply(this, args)
  }
  return texts
}

const recordGlsl = () =>
  recordCalls(WebGL2RenderingContext.prototype, 'shaderSource', (_, source) => source)

export function withSnippets(library) {
  const forms = [
    { fade: true },
    { target: 'glsl100' },
    { target: 'shadertoy' },
    { target: 'wgsl', precise: true, binding: 'arguments' },
  ]
  return fieldsOf(library).flatMap((field) =>
    forms.map((form) => library.toShader(field, form).code),
  )
}

async function drawAndBake(library) {
  const renderer = await library.createRenderer(new OffscreenCanvas(8, 8))
  for (const field of fieldsOf(library)) {
    // The draw may return before its shader is linked, but not before the text is handed over.
    renderer.draw(field)
    await renderer.bake(field, { width: 8 })
  }
  renderer.dispose()
}

export async function withWebGl(library) {
  const shaders = recordGlsl()
  await drawAndBake(library)
  return shaders
}

export async function withWebGpu(library) {
  const shaders = recordCalls(GPUDevice.prototype, 'createShaderModule', ({ code }) => code)
  await drawAndBake(library)
  return shaders
}

export async function withTsl(library) {
  const shaders = recordGlsl()
  const renderer = await new WebGPURenderer({ forceWebGL: true }).init()
  for (const field of fieldsOf(library)) {
    const colorNode = vec4(library.toTSL(field)(positionLocal.xy))
    new QuadMesh(new MeshBasicNodeMaterial({ colorNode })).render(renderer)
  }
  renderer.dispose()
  return shaders
}
