/**
 * The one adapter between us and regl. regl compiles, sets uniforms and draws. It knows only
 * WebGL 1, so float textures, framebuffers and readback are plain GL calls beside it.
 */
import createREGL from 'regl'
import { type Dialect, TABLE_TEXTURE_WIDTH } from '../targets/module.ts'
import { borrow, type GL, type Loan } from './borrow.ts'

export type Uniforms = Record<string, unknown>
export type Viewport = { x: number; y: number; width: number; height: number }
export type Draw = (
  framebuffer: WebGLFramebuffer | null,
  viewport: Viewport,
  uniforms: Uniforms,
) => void

/** Programs kept for graphs that may come back. */
const CACHED_PROGRAMS = 32

export const vertexShader = (dialect: Dialect): string =>
  `${dialect === 300 ? '#version 300 es\nin' : 'attribute'} vec2 corner;
void main() { gl_Position = vec4(corner, 0.0, 1.0); }`

export class Device {
  readonly gl: GL
  readonly dialect: Dialect
  /** Rows of the table that fit in uniforms, with some to spare for the rest of a shader. */
  readonly uniformRows: number
  private readonly loan: Loan
  private readonly regl: createREGL.Regl
  private readonly triangle: createREGL.Buffer
  private readonly commands = new Map<string, createREGL.DrawCommand>()
  private readonly owned = new Set<() => void>()
  private table?: { texture: createREGL.Texture2D; handle: WebGLTexture }

  constructor(context: GL, isShared = false) {
    this.loan = borrow(context, isShared)
    const { gl, during } = this.loan
    this.gl = gl
    this.dialect = 'fenceSync' in gl ? 300 : 100
    this.uniformRows = Math.min(gl.getParameter(gl.MAX_FRAGMENT_UNIFORM_VECTORS), 256) - 16
    this.regl = during(() => {
      this.resetUnpacking()
      return createREGL({ gl })
    })
    this.triangle = during(() => this.regl.buffer([-1, -1, 3, -1, -1, 3]))
    for (const name of [
      'EXT_color_buffer_float',
      'OES_texture_float',
      'WEBGL_color_buffer_float',
    ]) {
      gl.getExtension(name)
    }
  }

  /** The driver's own name for itself. */
  get renderer(): string {
    const info = this.gl.getExtension('WEBGL_debug_renderer_info')
    return this.gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? this.gl.RENDERER)
  }

  /** Runs `work` from a known state, and then puts back the owner's. */
  use<T>(work: () => T): T {
    return this.loan.during(() => {
      this.regl._refresh()
      if (this.dialect === 300) this.gl.disable(this.gl.RASTERIZER_DISCARD)
      return work()
    })
  }

  /** Gives a function that runs `free`, once. If nobody calls it, `destroy` does. */
  own(free: () => void): () => void {
    const once = (): void => {
      if (this.owned.delete(once)) free()
    }
    this.owned.add(once)
    return once
  }

  /** Compiles a fragment shader, or finds it compiled. The draw must run inside `use`. */
  program(fragment: string, uniformNames: readonly string[]): Draw {
    return (framebuffer, viewport, uniforms) => {
      const command = this.commands.get(fragment) ?? this.compile(fragment, uniformNames)
      this.commands.delete(fragment)
      this.commands.set(fragment, command)
      this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer)
      command({ viewport, uniforms })
    }
  }

  /** Gives the bound 2D texture RGBA storage of floats or bytes, read without filtering. */
  specify(width: number, height: number, float: boolean, data: Float32Array | null = null): void {
    const { gl } = this
    const format = float && this.dialect === 300 ? gl.RGBA32F : gl.RGBA
    this.resetUnpacking()
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      format,
      width,
      height,
      0,
      gl.RGBA,
      float ? gl.FLOAT : gl.UNSIGNED_BYTE,
      data,
    )
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST)
    for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
      gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE)
  }

  /** Uploads a table whose length is whole lines of the texture. Gives the sampler's value. */
  tableTexture(rows: Float32Array): createREGL.Texture2D {
    const { gl, regl } = this
    if (!this.table) {
      this.resetUnpacking()
      const texture = regl.texture({ width: 1, height: 1 })
      const framebuffer = regl.framebuffer({ color: texture, depthStencil: false })
      const theirs = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      bindFramebufferOf(regl, framebuffer)
      const handle = gl.getFramebufferAttachmentParameter(
        gl.FRAMEBUFFER,
        gl.COLOR_ATTACHMENT0,
        gl.FRAMEBUFFER_ATTACHMENT_OBJECT_NAME,
      )
      this.table = { texture, handle }
      framebuffer.destroy()
      regl._refresh()
      gl.bindFramebuffer(gl.FRAMEBUFFER, theirs)
    }
    // regl gives its only texture the first unit.
    gl.activeTexture(gl.TEXTURE0)
    if (this.dialect === 300) gl.bindSampler(0, null)
    gl.bindTexture(gl.TEXTURE_2D, this.table.handle)
    this.specify(TABLE_TEXTURE_WIDTH, rows.length / 4 / TABLE_TEXTURE_WIDTH, true, rows)
    return this.table.texture
  }

  destroy(): void {
    for (const free of this.owned) free()
    this.loan.during(() => this.regl.destroy())
    this.loan.end()
  }

  private compile(fragment: string, uniformNames: readonly string[]): createREGL.DrawCommand {
    for (const [oldest, command] of this.commands) {
      if (this.commands.size < CACHED_PROGRAMS) break
      ;(command as unknown as { destroy(): void }).destroy()
      this.commands.delete(oldest)
    }
    type Props = { viewport: Viewport; uniforms: Uniforms }
    return this.regl({
      vert: vertexShader(this.dialect),
      frag: fragment,
      attributes: { corner: this.triangle },
      uniforms: Object.fromEntries(
        uniformNames.map((name) => [name, (_: unknown, props: Props) => props.uniforms[name]]),
      ),
      viewport: (_: unknown, props: Props) => props.viewport,
      depth: { enable: false },
      count: 3,
    }) as createREGL.DrawCommand
  }

  /** Makes `readPixels` write plain rows to `buffer`, or to an array if there is none. */
  resetPacking(buffer: WebGLBuffer | null = null, rowLength = 0): void {
    const { gl } = this
    gl.pixelStorei(gl.PACK_ALIGNMENT, 4)
    if (this.dialect === 100) return
    gl.pixelStorei(gl.PACK_ROW_LENGTH, rowLength)
    for (const name of [gl.PACK_SKIP_ROWS, gl.PACK_SKIP_PIXELS]) gl.pixelStorei(name, 0)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
  }

  private resetUnpacking(): void {
    const { gl } = this
    const names: number[] = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL]
    if (this.dialect === 300) {
      names.push(gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS)
      gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null)
    }
    for (const name of names) gl.pixelStorei(name, 0)
  }
}

/** The GL object behind a regl framebuffer, found by public calls alone. It is cleared, and left bound. */
export function bindFramebufferOf(
  regl: createREGL.Regl,
  framebuffer: createREGL.Framebuffer2D,
): WebGLFramebuffer {
  regl.clear({ color: [0, 0, 0, 0], framebuffer })
  return regl._gl.getParameter(regl._gl.FRAMEBUFFER_BINDING)
}
