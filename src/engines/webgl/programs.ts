/**
 * Shader programs. regl would compile and wait, so we link them ourselves, in the background where
 * the browser can, and then lend them to regl.
 */

import type createREGL from 'regl'
import { shaderRefused } from '../gpu-common/device-errors.ts'
import { type Command, commandFor, type DrawProps } from './regl.ts'
import type { GL } from './shared-context.ts'

export const COVERING_TRIANGLE = [-1, -1, 3, -1, -1, 3]

/**
 * Returns the vertex shader. If the fragment shader takes an array as a varying, it copies that from
 * the uniform `<name>In`.
 */
function vertexShader(fragment: string): string {
  const [, type, name, size] = /^flat in (\w+) (\w+)(\[\d+\]);$/m.exec(fragment) ?? []
  return `${fragment.startsWith('#version') ? '#version 300 es\nin' : 'attribute'} vec2 corner;
${name ? `uniform ${type} ${name}In${size};\nflat out ${type} ${name}${size};` : ''}
void main() {
  gl_Position = vec4(corner, 0.0, 1.0);
  ${name ? `${name} = ${name}In;` : ''}
}`
}

export class ShaderProgram {
  private readonly gl: GL
  readonly fragment: string
  readonly handle: WebGLProgram
  readonly shaders = new Map<number, WebGLShader>()
  readonly #samplers: string[] = []
  #command?: Command
  #isDeleted = false

  /** Starts to compile and link. `gl` must be the proxy context that regl also uses. */
  constructor(gl: GL, fragment: string) {
    this.gl = gl
    this.fragment = fragment
    this.handle = gl.createProgram()
    for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
      const shader = gl.createShader(type) as WebGLShader
      gl.shaderSource(shader, type === gl.VERTEX_SHADER ? vertexShader(fragment) : fragment)
      gl.compileShader(shader)
      gl.attachShader(this.handle, shader)
      this.shaders.set(type, shader)
    }
    gl.linkProgram(this.handle)
  }

  /** Whether the driver is still compiling the program, so that drawing now would block the page. */
  get isCompiling(): boolean {
    if (this.#command || this.#isDeleted) return false
    const parallel = this.gl.getExtension('KHR_parallel_shader_compile')
    return (
      !!parallel &&
      this.gl.getProgramParameter(this.handle, parallel.COMPLETION_STATUS_KHR) === false
    )
  }

  draw(regl: createREGL.Regl, corners: createREGL.Buffer, props: DrawProps): void {
    const { gl } = this
    if (!this.#command) {
      this.checkLink()
      this.#command = commandFor(regl, this, corners, Object.keys(props.uniforms), this.#samplers)
    }
    for (const [unit, name] of this.#samplers.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit)
      gl.bindSampler?.(unit, null)
      gl.bindTexture(gl.TEXTURE_2D, props.uniforms[name] as WebGLTexture)
    }
    this.#command(props)
  }

  destroy(): void {
    this.#isDeleted = true
    this.#command?.destroy()
    this.gl.deleteProgram(this.handle)
    for (const shader of this.shaders.values()) this.gl.deleteShader(shader)
  }

  /** Waits for the driver, and throws if it refused the shader. */
  checkLink(): void {
    const { gl, handle, shaders } = this
    if (gl.getProgramParameter(handle, gl.LINK_STATUS)) return
    const log =
      gl.getShaderInfoLog(shaders.get(gl.FRAGMENT_SHADER) as WebGLShader) ||
      gl.getProgramInfoLog(handle)
    throw shaderRefused(log)
  }
}
