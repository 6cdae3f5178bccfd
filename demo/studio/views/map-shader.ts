/**
 * The map's second pass, which colours and shades the values. It is plain WebGL, because regl
 * cannot bind a texture that it did not make.
 */
import { COLORS } from './colors.ts'

const VERTEX =
  'attribute vec2 corner; varying vec2 uv; void main() { uv = corner * vec2(0.5, -0.5); gl_Position = vec4(corner, 0.0, 1.0); }'

const FRAGMENT = `precision highp float;
uniform sampler2D values, paint;
uniform vec2 texel, copies, relief;
uniform vec4 heights; // x, y: offset and scale from a texel to a value; z, w: lowest and highest value, less the shore's
uniform float shore, hasSea;
uniform float mode; // -1: a colour or a vector; 0: grey; 1: tinted; 2: shaded
varying vec2 uv;
${COLORS}

vec2 spot() { return fract(uv * copies + (copies.y > 1.0 ? 0.0 : 0.5)); }
vec4 at(float x, float y) { return texture2D(values, spot() + vec2(x, y) * texel); }

void main() {
  vec4 here = at(0.0, 0.0), brush = texture2D(paint, spot());
  vec3 color = mix(vec3(0.12), here.rgb, mode < 0.0 ? clamp(here.a, 0.0, 1.0) : 1.0);
  if (mode > 0.5) {
    float rise = heights.x + heights.y * here.r - shore;
    vec2 slope = vec2(at(1.0, 0.0).r - at(-1.0, 0.0).r, at(0.0, 1.0).r - at(0.0, -1.0).r) * relief / 2.0;
    float light = mode > 1.5 ? max(0.0, (1.0 + 0.8 * (slope.x + slope.y)) / length(vec3(slope, 1.0))) : 1.0;
    color = hasSea > 0.5 && rise < 0.0
      ? painted(seaColor(rise / heights.z), brush, true) * (0.9 + 0.1 * light)
      : painted(landColor(rise / heights.w, 0.0, hasSea), brush, false) * (0.35 + 0.65 * light);
  } else color = painted(color, brush, true);
  gl_FragColor = vec4(color, 1.0);
}`

function link(gl: WebGLRenderingContext): WebGLProgram {
  const program = gl.createProgram()
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const part = gl.createShader(type) as WebGLShader
    gl.shaderSource(part, source)
    gl.compileShader(part)
    gl.attachShader(program, part)
  }
  gl.linkProgram(program)
  gl.useProgram(program)
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer())
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.of(-1, -1, 3, -1, -1, 3), gl.STATIC_DRAW)
  gl.enableVertexAttribArray(0)
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0)
  return program
}

export function createColorPass(
  gl: WebGLRenderingContext,
): (textures: (WebGLTexture | null)[], uniforms: Record<string, number[]>) => void {
  let program: WebGLProgram | undefined
  gl.canvas.addEventListener('webglcontextlost', () => {
    program = undefined
  })
  return (textures, uniforms) => {
    if (textures.includes(null)) return
    program ??= link(gl)
    gl.uniform1i(gl.getUniformLocation(program, 'paint'), 1)
    for (const [unit, texture] of textures.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit)
      gl.bindTexture(gl.TEXTURE_2D, texture)
    }
    for (const [name, value] of Object.entries(uniforms))
      gl[`uniform${value.length as 1 | 2 | 3 | 4}fv`](gl.getUniformLocation(program, name), value)
    gl.viewport(0, 0, gl.canvas.width, gl.canvas.height)
    gl.drawArrays(gl.TRIANGLES, 0, 3)
  }
}
