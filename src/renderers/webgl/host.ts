/** Finds the context in whatever the user hands over, and keeps a device on it through losses. */

import type createREGL from 'regl'
import { InputError, show } from '../../base/errors.ts'
import { DeviceLost } from '../../engines/gpu/device-errors.ts'
import { Device } from '../../engines/webgl/device.ts'
import { contextOfRegl } from '../../engines/webgl/regl.ts'
import type { GL } from '../../engines/webgl/shared-context.ts'
import { DeviceHost, RESTORE_TIMEOUT_MS } from '../host.ts'

export type RendererHost =
  | HTMLCanvasElement
  | OffscreenCanvas
  | WebGLRenderingContext
  | WebGL2RenderingContext
  | createREGL.Regl

function contextOf(given: RendererHost): GL {
  const ofRegl = contextOfRegl(given)
  if (ofRegl) return ofRegl
  if (given && typeof given === 'object') {
    if ('drawArrays' in given) return given as GL
    if ('getContext' in given) {
      const canvas = given as OffscreenCanvas
      const attributes = { antialias: false, depth: false }
      const gl = canvas.getContext('webgl2', attributes) ?? canvas.getContext('webgl', attributes)
      if (gl) return gl as GL
      throw new Error('The canvas gives no WebGL. Use a new one, or switch WebGL on.')
    }
  }
  throw new InputError(`createRenderer needs a canvas, a context or regl, not ${show(given)}.`)
}

export class Host extends DeviceHost<Device> {
  readonly gl: GL
  /** The user's own instance, if they gave one. */
  readonly regl: createREGL.Regl | undefined
  /** Whether we were given a canvas, and so may draw on it at times of our own. */
  readonly isCanvas: boolean
  /** Whether we were given nothing, and made a context that no one sees. */
  readonly isPrivate: boolean
  #current: Device | undefined
  readonly #listening = new AbortController()

  constructor(given: RendererHost | undefined) {
    super()
    this.isPrivate = given === undefined
    // In WebKitGTK, and in Safari before 17, an OffscreenCanvas has no WebGL.
    const host =
      given === undefined
        ? (globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(1, 1))
        : given
    this.gl = contextOf(host)
    this.regl = typeof host === 'function' ? host : undefined
    this.isCanvas = host === this.gl.canvas
    const { signal } = this.#listening
    const onLost = (event: Event): void => {
      // Without this the browser never restores it.
      event.preventDefault()
      this.#current?.destroy()
      this.#current = undefined
    }
    this.gl.canvas.addEventListener('webglcontextlost', onLost, { signal })
    this.gl.canvas.addEventListener('webglcontextrestored', () => this.onRestored(), { signal })
  }

  get largestSide(): number | undefined {
    return this.gl.getParameter(this.gl.MAX_TEXTURE_SIZE) ?? undefined
  }

  protected currentDevice(): Device | undefined {
    if (this.gl.isContextLost()) return undefined
    this.#current ??= new Device(this.gl, !this.isPrivate)
    return this.#current
  }

  protected async waitForDevice(signal?: AbortSignal): Promise<void> {
    const deadline = performance.now() + RESTORE_TIMEOUT_MS
    while (!this.device) {
      if (performance.now() > deadline) throw new DeviceLost('WebGL context')
      await new Promise((resolve) => setTimeout(resolve, 20))
      signal?.throwIfAborted()
    }
  }

  protected release(): void {
    this.#listening.abort()
    this.#current?.destroy()
    // A page may hold only a few contexts.
    if (this.isPrivate && !this.gl.isContextLost())
      this.gl.getExtension('WEBGL_lose_context')?.loseContext()
  }
}
