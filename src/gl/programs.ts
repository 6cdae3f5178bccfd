/**
 * Shader programs. regl would compile and wait, so we link them ourselves, in the background where
 * the browser can, and then lend them to regl.
 */
import type createREGL from 'regl'
import type { GL } from './borrow.ts'

export type Viewport = { x: number; y: number; width: number; height: number }
/** A sampler's value is a `WebGLTexture`. */
export type Uniforms = Record<string, unknown>
type Props = { viewport: Viewport; uniforms: Uniforms }

export const COVERING_TRIANGLE = [-1, -1, 3, -1, -1, 3]

/** If the fragment shader takes an array as a varying, this hands it on from the uniform `<name>In`. */
function vertexShader(fragment: string): string {
  const [, type, name, size] = /^flat in (\w+) (\w+)(\[\d+\]);$/m.exec(fragment) ?? []
  return `${fragment.startsWith('#version') ? '#version 300 es\nin' : 'attribute'} vec2 corner;
${name ? `uniform ${type} ${name}In${size};\nflat out ${type} ${name}${size};` : ''}
void main() {
  gl_Position = vec4(corner, 0.0, 1.0);
  ${name ? `${name} = ${name}In;` : ''}
}`
}

export class Program {
  private readonly gl: GL
  private readonly fragment: string
  private readonly handle: WebGLProgram
  private readonly shaders = new Map<number, WebGLShader>()
  private readonly samplers: string[] = []
  private command?: createREGL.DrawCommand
  private isDeleted = false

  /** `gl` is the stand-in that regl has too. */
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

  /** Whether the driver is at work on it, so that drawing now would hold up the page. */
  get isCompiling(): boolean {
    if (this.command || this.isDeleted) return false
    const parallel = this.gl.getExtension('KHR_parallel_shader_compile')
    return (
      !!parallel &&
      this.gl.getProgramParameter(this.handle, parallel.COMPLETION_STATUS_KHR) === false
    )
  }

  draw(regl: createREGL.Regl, corners: createREGL.Buffer, props: Props): void {
    const { gl } = this
    this.command ??= this.lendTo(regl, corners, Object.keys(props.uniforms))
    for (const [unit, name] of this.samplers.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit)
      gl.bindSampler?.(unit, null)
      gl.bindTexture(gl.TEXTURE_2D, props.uniforms[name] as WebGLTexture)
    }
    this.command(props)
  }

  destroy(): void {
    this.isDeleted = true
    ;(this.command as { destroy?(): void } | undefined)?.destroy?.()
    this.gl.deleteProgram(this.handle)
    for (const shader of this.shaders.values()) this.gl.deleteShader(shader)
  }

  private lendTo(
    regl: createREGL.Regl,
    corners: createREGL.Buffer,
    names: string[],
  ): createREGL.DrawCommand {
    const { gl, handle, shaders, samplers } = this
    if (!gl.getProgramParameter(handle, gl.LINK_STATUS)) {
      const log =
        gl.getShaderInfoLog(shaders.get(gl.FRAGMENT_SHADER) as WebGLShader) ||
        gl.getProgramInfoLog(handle)
      throw new Error(`This device refused the shader. Simplify the graph. ${log}`)
    }
    const own = { ...gl }
    const skip = (): void => {}
    Object.assign(gl, {
      createProgram: () => handle,
      createShader: (type: number) => shaders.get(type),
      shaderSource: skip,
      compileShader: skip,
      attachShader: skip,
      linkProgram: skip,
      // regl cannot make float textures on WebGL 2, so it is not told of samplers.
      getActiveUniform(program: WebGLProgram, place: number) {
        const info = own.getActiveUniform(program, place)
        if (info?.type !== gl.SAMPLER_2D) return info
        own.useProgram(handle)
        own.uniform1i(own.getUniformLocation(handle, info.name), samplers.push(info.name) - 1)
        return null
      },
    })
    try {
      return regl({
        vert: vertexShader(this.fragment),
        frag: this.fragment,
        attributes: { corner: corners },
        uniforms: Object.fromEntries(
          names.map((name) => [name, (_: unknown, props: Props) => props.uniforms[name]]),
        ),
        viewport: (_: unknown, props: Props) => props.viewport,
        depth: { enable: false },
        count: 3,
      }) as createREGL.DrawCommand
    } finally {
      Object.assign(gl, own)
    }
  }
}
