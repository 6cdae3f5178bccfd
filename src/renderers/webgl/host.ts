/** Finds the WebGL context in a canvas, context or regl instance, and replaces its `Device` after each loss. */

import type createREGL from 'regl'
import { InputError, show } from '../../base/errors.ts'
import { DeviceLost } from '../../engines/gpu-common/device-errors.ts'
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

function contextOf(source: RendererHost): GL {
  const ofRegl = contextOfRegl(source)
  if (ofRegl) return ofRegl
  if (source && typeof source === 'object') {
    if ('drawArrays' in source) return source as GL
    if ('getContext' in source) {
      const canvas = source as OffscreenCanvas
      const attributes = { antialias: false, depth: false }
      const gl = canvas.getContext('webgl2', attributes) ?? canvas.getContext('webgl', attributes)
      if (gl) return gl as GL
      throw new Error('The canvas gives no WebGL. Use a new one, or switch WebGL on.')
    }
  }
  throw new InputError(`createRenderer needs a canvas, a context or regl, not ${show(source)}.`)
}

export class Host extends DeviceHost<Device> {
  readonly gl: GL
  /** The user's own instance, if they gave one. */
  readonly regl: createREGL.Regl | undefined
  /** Whether the user passed a canvas, which the renderer may then redraw unasked. */
  readonly isCanvas: boolean
  /** Whether the user passed no host, so that the renderer made a hidden context of its own. */
  readonly isPrivate: boolean
  #current: Device | undefined
  readonly #listening = new AbortController()

  constructor(source: RendererHost | undefined) {
    super()
    this.isPrivate = source === undefined
    // In WebKitGTK, and in Safari before 17, an OffscreenCanvas has no WebGL.
    const host =
      source === undefined
        ? (globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(1, 1))
        : source
    this.gl = contextOf(host)
    this.regl = typeof host === 'function' ? host : undefined
    this.isCanvas = host === this.gl.canvas
    const { signal } = this.#listening
    const onLost = (event: Event): void => {
      // The browser restores a context only if this event is cancelled.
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
    // Release our own context now, since a page may hold only a few.
    if (this.isPrivate && !this.gl.isContextLost())
      this.gl.getExtension('WEBGL_lose_context')?.loseContext()
  }
}
