/** Finds the context in whatever the user hands over, and keeps a device on it through losses. */

import type createREGL from 'regl'
import { InputError, show } from '../../compiler/errors.ts'
import { ContextLost, Device } from './device.ts'
import { contextOfRegl } from './regl.ts'
import type { GL } from './shared-context.ts'

export type RendererHost =
  | HTMLCanvasElement
  | OffscreenCanvas
  | WebGLRenderingContext
  | WebGL2RenderingContext
  | createREGL.Regl

/** A browser that has not brought a context back in this time has given it up. */
const RESTORE_TIMEOUT_MS = 10_000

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

export class Host {
  readonly gl: GL
  /** The user's own instance, if they gave one. */
  readonly regl: createREGL.Regl | undefined
  /** Whether we were given a canvas, and so may draw on it at times of our own. */
  readonly isCanvas: boolean
  #current: Device | undefined
  readonly #isPrivate: boolean
  readonly #listening = new AbortController()

  constructor(given: RendererHost | undefined, onRestored: () => void) {
    this.#isPrivate = given === undefined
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
    this.gl.canvas.addEventListener('webglcontextrestored', onRestored, { signal })
  }

  /** Nothing while the context is lost. */
  get device(): Device | undefined {
    if (this.#listening.signal.aborted)
      throw new Error('The renderer was disposed. Create another.')
    if (this.gl.isContextLost()) return undefined
    this.#current ??= new Device(this.gl, !this.#isPrivate)
    return this.#current
  }

  /** Runs `work`, and again if the context is lost meanwhile, up to three times in all. */
  async withDevice<T>(work: (device: Device) => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      const deadline = performance.now() + RESTORE_TIMEOUT_MS
      while (!this.device) {
        if (performance.now() > deadline) throw new ContextLost()
        await new Promise((resolve) => setTimeout(resolve, 20))
        signal?.throwIfAborted()
      }
      try {
        return await work(this.device)
      } catch (error) {
        if (!(error instanceof ContextLost) || attempt === 3) throw error
      }
    }
  }

  dispose(): void {
    this.#listening.abort()
    this.#current?.destroy()
    // A page may hold only a few contexts.
    if (this.#isPrivate && !this.gl.isContextLost())
      this.gl.getExtension('WEBGL_lose_context')?.loseContext()
  }
}
