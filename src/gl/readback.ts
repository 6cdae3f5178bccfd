/** Brings samples back from the GPU: behind a fence on WebGL 2, so that drawing goes on meanwhile. */
import type { Patch } from './bake-shader.ts'
import type { Device } from './device.ts'

export class ContextLost extends Error {
  constructor() {
    super(
      'The WebGL context was lost during the bake, so the GPU or its driver has reset. Try again.',
    )
  }
}

export interface Read {
  ready(): Promise<void>
  /** Fills `samples` row by row. It may be shorter than what was drawn. */
  take(samples: Float32Array): void
}

export class Readback {
  private readonly device: Device
  private readonly patch: Patch
  private readonly buffers: WebGLBuffer[] = []
  private readonly idle: WebGLBuffer[] = []
  private readonly fences = new Set<WebGLSync>()

  constructor(device: Device, patch: Patch) {
    this.device = device
    this.patch = patch
  }

  /** Begins to read so many texels of the bound framebuffer. Call it inside `device.use`. */
  start(columns: number, rows: number): Read {
    const { gl, dialect } = this.device
    const { width, height } = this.patch
    const type = width === 4 ? gl.FLOAT : gl.UNSIGNED_BYTE
    if (dialect === 100) {
      const drawn = new Float32Array(columns * rows * width)
      gl.readPixels(
        0,
        0,
        columns,
        rows,
        gl.RGBA,
        type,
        width === 4 ? drawn : new Uint8Array(drawn.buffer),
      )
      return {
        ready: () => this.pause(),
        take: (samples) => samples.set(drawn.subarray(0, samples.length)),
      }
    }

    if (this.idle.length === 0) this.buffers.push(gl.createBuffer())
    const buffer = this.idle.pop() ?? this.buffers[this.buffers.length - 1]
    const rowBytes = columns * width * 4
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
    gl.bufferData(gl.PIXEL_PACK_BUFFER, rowBytes * rows * height, gl.STREAM_READ)
    // Each attachment holds every fourth row, so a longer row length interleaves them.
    gl.pixelStorei(gl.PACK_ROW_LENGTH, columns * height)
    for (let layer = 0; layer < height; layer++) {
      gl.readBuffer(gl.COLOR_ATTACHMENT0 + layer)
      gl.readPixels(0, 0, columns, rows, gl.RGBA, type, layer * rowBytes)
    }
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
    if (!fence) throw new ContextLost()
    this.fences.add(fence)
    gl.flush()
    return { ready: () => this.wait(fence), take: (samples) => this.take(buffer, samples) }
  }

  destroy(): void {
    for (const buffer of this.buffers) this.device.gl.deleteBuffer(buffer)
    for (const fence of this.fences) this.device.gl.deleteSync(fence)
  }

  /** Lets the page run. Fences and a lost context show only between tasks. */
  private async pause(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve, 1))
    if (this.device.gl.isContextLost()) throw new ContextLost()
  }

  private async wait(fence: WebGLSync): Promise<void> {
    const { gl } = this.device
    while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) await this.pause()
    gl.deleteSync(fence)
    this.fences.delete(fence)
  }

  private take(buffer: WebGLBuffer, samples: Float32Array): void {
    const { gl } = this.device
    const theirs = gl.getParameter(gl.PIXEL_PACK_BUFFER_BINDING)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
    gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, samples)
    gl.bindBuffer(gl.PIXEL_PACK_BUFFER, theirs)
    if (gl.isContextLost()) throw new ContextLost()
    this.idle.push(buffer)
  }
}
