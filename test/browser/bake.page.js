import { fbm, fromJSON, sampler, simplex } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'

export async function bake(graph, options) {
  const renderer = createRenderer()
  const steps = []
  const onProgress = (done) => steps.push(done)
  const { data, min, max } = await renderer.bake(fromJSON(graph), { ...options, onProgress })
  renderer.dispose()
  return { data: [...data], min, max, steps }
}

export async function abortThenBake() {
  const renderer = createRenderer()
  const stop = new AbortController()
  const field = fbm(simplex())
  const options = { width: 4096, signal: stop.signal, onProgress: () => stop.abort() }
  const outcome = await renderer.bake(field, options).catch((error) => error.name)
  const { max } = await renderer.bake(field, { width: 1 })
  renderer.dispose()
  return { outcome, max }
}

/** Draws `expression` of `p`, with no part of noiseloom. */
export function drawPlain(library, expression, size, step) {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2')
  gl.getExtension('EXT_color_buffer_float')
  const program = gl.createProgram()
  const sources = {
    VERTEX_SHADER:
      'void main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }',
    FRAGMENT_SHADER: `precision highp float; out vec4 color;\n${library}
      void main() { vec2 p = floor(gl_FragCoord.xy) * ${step}; color = vec4(${expression}); }`,
  }
  for (const [type, source] of Object.entries(sources)) {
    const shader = gl.createShader(gl[type])
    gl.shaderSource(shader, `#version 300 es\n${source}`)
    gl.compileShader(shader)
    gl.attachShader(program, shader)
  }
  gl.linkProgram(program)
  gl.useProgram(program)
  const texture = gl.createTexture()
  gl.bindTexture(gl.TEXTURE_2D, texture)
  gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, size, size)
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer())
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0)
  gl.viewport(0, 0, size, size)
  gl.drawArrays(gl.TRIANGLES, 0, 3)
  const pixels = new Float32Array(4 * size * size)
  gl.readPixels(0, 0, size, size, gl.RGBA, gl.FLOAT, pixels)
  return [...pixels.filter((_, place) => place % 4 === 0)]
}

/** Taken as the page loads, since a debugger's calls are exempt from its policy. */
export const onLoad = { value: sampler(fbm(simplex()))(0.3, 1.7), mayEval: mayEval() }

function mayEval() {
  try {
    return new Function('return true')()
  } catch {
    return false
  }
}
