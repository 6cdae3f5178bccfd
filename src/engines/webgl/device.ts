/**
 * Wraps a WebGL context. regl knows only WebGL 1, so float textures, framebuffers and readback use
 * plain GL calls.
 *
 * In this folder, `bake-shader` writes a bake's fragment shader, `uniforms` supplies its tables,
 * `blocks` draws it, and `readback` reads the samples. `shared-context` restores the state of a user's
 * context.
 */

import type createREGL from 'regl'
import { RecentCache } from '../../base/recent-cache.ts'
import { GLSL_100 } from '../../languages/glsl100.ts'
import { GLSL_300 } from '../../languages/glsl300.ts'
import type { Language } from '../../languages/language.ts'
import { DeviceLost, LOSS_REPORT_DELAY_MS } from '../gpu-common/device-errors.ts'
import { COVERING_TRIANGLE, ShaderProgram } from './programs.ts'
import { forgetState, openRegl, type Uniforms, type Viewport } from './regl.ts'
import { type GL, guardState, type StateGuard } from './shared-context.ts'

/** How many linked programs are cached, for graphs that may be drawn again. */
const CACHED_PROGRAMS = 64
const FLOAT_EXTENSIONS = ['EXT_color_buffer_float', 'OES_texture_float', 'WEBGL_color_buffer_float']

/** Returns the name that the driver reports. */
export function rendererName(gl: GL): string {
  const info = gl.getExtension('WEBGL_debug_renderer_info')
  return gl.getParameter(info ? info.UNMASKED_RENDERER_WEBGL : gl.RENDERER) ?? ''
}

/** The facts about a device that decide a shader's text. With them, it can be written with no context. */
export interface DeviceTraits {
  /** The name that the driver reports. */
  readonly renderer: string
  readonly isWebGL2: boolean
  readonly language: Language
  /** Rows of the table that fit in uniforms, with some to spare for the rest of a shader. */
  readonly uniformRows: number
  /** The vectors that a vertex shader can pass on. */
  readonly varyingRows: number
  readonly hasFloatTextures: boolean
}

/** A context and its resources, until the context is lost. A new `Device` then replaces it. */
export class Device implements DeviceTraits {
  readonly gl: GL
  readonly renderer: string
  readonly isWebGL2: boolean
  readonly language: Language
  readonly uniformRows: number
  readonly varyingRows: number
  readonly hasFloatTextures: boolean
  readonly #guard: StateGuard
  readonly #regl: createREGL.Regl
  readonly #corners: createREGL.Buffer
  readonly #programs = new RecentCache<string, ShaderProgram>(CACHED_PROGRAMS, (old) =>
    old.destroy(),
  )
  readonly #owned = new Set<() => void>()
  #isDestroyed = false

  constructor(context: GL, isShared = false) {
    this.#guard = guardState(context, isShared)
    const { gl, during } = this.#guard
    this.gl = gl
    this.renderer = rendererName(gl)
    this.isWebGL2 = 'fenceSync' in gl
    this.language = this.isWebGL2 ? GLSL_300 : GLSL_100
    this.uniformRows = Math.min(gl.getParameter(gl.MAX_FRAGMENT_UNIFORM_VECTORS), 1024) - 16
    this.varyingRows = gl.getParameter(gl.MAX_VARYING_VECTORS)
    this.#regl = during(() => {
      this.#resetUnpacking()
      return openRegl(gl)
    })
    this.#corners = during(() => this.#regl.buffer(COVERING_TRIANGLE))
    for (const name of FLOAT_EXTENSIONS) gl.getExtension(name)
    this.hasFloatTextures = this.isWebGL2 || !!gl.getExtension('OES_texture_float')
  }

  get isLost(): boolean {
    return this.#isDestroyed || this.gl.isContextLost()
  }

  /** Runs `work` from a known GL state, and then restores the state that the context's owner had. */
  use<T>(work: () => T): T {
    try {
      if (this.isLost) throw new DeviceLost('WebGL context')
      return this.#guard.during(() => {
        forgetState(this.#regl)
        if (this.isWebGL2) this.gl.disable(this.gl.RASTERIZER_DISCARD)
        return work()
      })
    } catch (error) {
      throw this.isLost ? new DeviceLost('WebGL context') : error
    }
  }

  /** Yields to the event loop. Fences, compilers and a lost context update their status only between tasks. */
  async pause(milliseconds = 1): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, milliseconds))
    if (this.isLost) throw new DeviceLost('WebGL context')
  }

  /** Registers a clean-up, and returns a function that runs it at most once. `destroy` runs any that are left. */
  own(free: () => void): () => void {
    const once = (): void => {
      if (this.#owned.delete(once)) free()
    }
    this.#owned.add(once)
    return once
  }

  /** Returns the cached program for a fragment shader, or starts to compile it. */
  program(fragment: string): ShaderProgram {
    return this.#programs.get(fragment, () =>
      this.#guard.during(() => new ShaderProgram(this.gl, fragment)),
    )
  }

  async compile(fragment: string): Promise<void> {
    const program = this.use(() => this.program(fragment))
    while (program.isCompiling) await this.pause()
  }

  /** Throws `DeviceRefused` if the shader did not link, unless that was because the context was being lost. */
  async checkLink(fragment: string): Promise<void> {
    try {
      this.use(() => this.program(fragment).checkLink())
    } catch (error) {
      await this.pause(LOSS_REPORT_DELAY_MS)
      throw error
    }
  }

  /**
   * Draws a fragment shader over a viewport. Call it inside `use`, with the same uniform names each
   * time for one shader.
   */
  draw(
    fragment: string,
    framebuffer: WebGLFramebuffer | null,
    viewport: Viewport,
    uniforms: Uniforms,
  ): void {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, framebuffer)
    this.program(fragment).draw(this.#regl, this.#corners, { viewport, uniforms })
  }

  /** Allocates a texture's storage: RGBA bytes, RGBA floats, or one float a texel. Only bytes are filtered. */
  specify(
    texture: WebGLTexture,
    width: number,
    height: number,
    float: boolean,
    data: Float32Array | null = null,
    isScalar = false,
  ): void {
    const { gl } = this
    const layout = isScalar ? (gl.RED ?? gl.LUMINANCE) : gl.RGBA
    // WebGL 1 has no sized formats.
    const format = (float && (isScalar ? gl.R32F : gl.RGBA32F)) || layout
    const type = float ? gl.FLOAT : gl.UNSIGNED_BYTE
    this.#resetUnpacking()
    gl.bindTexture(gl.TEXTURE_2D, texture)
    gl.texImage2D(gl.TEXTURE_2D, 0, format, width, height, 0, layout, type, data)
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
      gl.texParameteri(gl.TEXTURE_2D, filter, float ? gl.NEAREST : gl.LINEAR)
    }
    for (const wrap of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) {
      gl.texParameteri(gl.TEXTURE_2D, wrap, gl.CLAMP_TO_EDGE)
    }
  }

  destroy(): void {
    if (this.#isDestroyed) return
    this.#isDestroyed = true
    for (const free of this.#owned) free()
    this.#programs.trim(0)
    this.#guard.during(() => this.#regl.destroy())
    this.#guard.end()
  }

  /** Makes `readPixels` write plain rows to `buffer`, or to an array if there is none. */
  resetPacking(buffer: WebGLBuffer | null = null, rowLength = 0): void {
    const { gl } = this
    gl.pixelStorei(gl.PACK_ALIGNMENT, 4)
    if (!this.isWebGL2) return
    gl.pixelStorei(gl.PACK_ROW_LENGTH, rowLength)
    for (const name of [gl.PACK_SKIP_ROWS, gl.PACK_SKIP_PIXELS]) gl.pixelStorei(name, 0)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
  }

  #resetUnpacking(): void {
    const { gl } = this
    const names: number[] = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL]
    if (this.isWebGL2) {
      names.push(gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS)
      gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null)
    }
    for (const name of names) gl.pixelStorei(name, 0)
  }
}

/** Returns a function that calls `make` once for each device, and caches the result. */
export function perDevice<T>(make: (device: Device) => T): (device: Device) => T {
  const made = new WeakMap<Device, T>()
  return (device) => {
    if (!made.has(device)) made.set(device, make(device))
    return made.get(device) as T
  }
}
