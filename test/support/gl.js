/** Plain WebGL for pages under test, with no part of noiseloom. */

const contexts = {}

export function contextFor(version) {
  if (contexts[version]) return contexts[version]
  const gl = document.createElement('canvas').getContext(version === 300 ? 'webgl2' : 'webgl')
  for (const name of ['EXT_color_buffer_float', 'OES_texture_float', 'WEBGL_color_buffer_float'])
    gl.getExtension(name)
  contexts[version] = gl
  return gl
}

export function link(gl, vertex, fragment) {
  const program = gl.createProgram()
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ]) {
    const shader = gl.createShader(type)
    gl.shaderSource(shader, source)
    gl.compileShader(shader)
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS))
      throw new Error(`${gl.getShaderInfoLog(shader)}\n${source}`)
    gl.attachShader(program, shader)
    gl.deleteShader(shader)
  }
  gl.linkProgram(program)
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(gl.getProgramInfoLog(program))
  return program
}

export function floatTexture(gl, width, height, data = null) {
  const texture = gl.createTexture()
  gl.bindTexture(gl.TEXTURE_2D, texture)
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F ?? gl.RGBA, width, height, 0, gl.RGBA, gl.FLOAT, data)
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST)
  for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
    gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE)
  return texture
}

export const reds = (pixels) => [...pixels].filter((_, place) => place % 4 === 0)

/** Runs `work` with the texture as the framebuffer, and gives its pixels. */
export function pixelsOf(gl, texture, size, { work = () => {}, float = true } = {}) {
  const framebuffer = gl.createFramebuffer()
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer)
  gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0)
  work()
  const pixels = new (float ? Float32Array : Uint8Array)(4 * size * size)
  gl.readPixels(0, 0, size, size, gl.RGBA, float ? gl.FLOAT : gl.UNSIGNED_BYTE, pixels)
  gl.deleteFramebuffer(framebuffer)
  return pixels
}

/** Gives a function that draws `fragment` with some uniforms, and gives each pixel's red. */
export function plainShader(fragment) {
  const isNew = fragment.startsWith('#version')
  const gl = contextFor(isNew ? 300 : 100)
  const vertex = `${isNew ? '#version 300 es\nin' : 'attribute'} vec2 at; void main() { gl_Position = vec4(at, 0, 1); }`
  const program = link(gl, vertex, fragment)
  return (size, uniforms = {}, textures = {}) => {
    const [texture, buffer] = [floatTexture(gl, size, size), gl.createBuffer()]
    gl.useProgram(program)
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer)
    gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([-1, -1, 3, -1, -1, 3]), gl.STATIC_DRAW)
    gl.enableVertexAttribArray(0)
    gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0)
    for (const [name, value] of Object.entries(uniforms)) {
      const values = typeof value === 'number' ? [value] : value
      gl[`uniform${Math.min(values.length, 4)}fv`](gl.getUniformLocation(program, name), values)
    }
    const maps = Object.entries(textures).map(([name, { width, height, data }], unit) => {
      gl.activeTexture(gl.TEXTURE1 + unit)
      gl.uniform1i(gl.getUniformLocation(program, name), 1 + unit)
      return floatTexture(gl, width, height, data)
    })
    gl.activeTexture(gl.TEXTURE0)
    gl.viewport(0, 0, size, size)
    const pixels = pixelsOf(gl, texture, size, { work: () => gl.drawArrays(gl.TRIANGLES, 0, 3) })
    for (const used of [texture, ...maps]) gl.deleteTexture(used)
    gl.deleteBuffer(buffer)
    return reds(pixels)
  }
}
