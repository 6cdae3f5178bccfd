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
  /** Fills `samples` row by row, and ends the read. It may be shorter than what was drawn. */
  take(samples: Float32Array): void
  /** Ends a read that will not be taken. */
  drop(): void
}

/** Buffers that no read is using. Fresh memory is slow to touch, so they outlive a bake. */
const idleBuffers = new WeakMap<Device, WebGLBuffer[]>()

/** Lets the page run. Fences and a lost context show only between tasks. */
async function pause({ gl }: Device): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 1))
  if (gl.isContextLost()) throw new ContextLost()
}

function readAtOnce(device: Device, { width }: Patch, columns: number, rows: number): Read {
  const { gl } = device
  const drawn = new Float32Array(columns * rows * width)
  device.resetPacking()
  if (width === 4) gl.readPixels(0, 0, columns, rows, gl.RGBA, gl.FLOAT, drawn)
  else gl.readPixels(0, 0, columns, rows, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(drawn.buffer))
  return {
    ready: () => pause(device),
    take: (samples) => samples.set(drawn.subarray(0, samples.length)),
    drop() {},
  }
}

function createBuffer(device: Device): WebGLBuffer {
  const buffer = device.gl.createBuffer()
  device.own(() => device.gl.deleteBuffer(buffer))
  return buffer
}

function readBehindFence(
  device: Device,
  { width, height }: Patch,
  columns: number,
  rows: number,
): Read {
  const { gl } = device
  const idle = idleBuffers.get(device) ?? []
  idleBuffers.set(device, idle)
  const buffer = idle.pop() ?? createBuffer(device)
  const rowBytes = columns * width * 4
  // Each attachment holds every fourth row, so a longer row length interleaves them.
  device.resetPacking(buffer, columns * height)
  // Chromium warns, and loses its fast path, if a buffer is written again without new storage.
  gl.bufferData(gl.PIXEL_PACK_BUFFER, rowBytes * rows * height, gl.STREAM_READ)
  const type = width === 4 ? gl.FLOAT : gl.UNSIGNED_BYTE
  for (let layer = 0; layer < height; layer++) {
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + layer)
    gl.readPixels(0, 0, columns, rows, gl.RGBA, type, layer * rowBytes)
  }
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
  if (!fence) throw new ContextLost()
  gl.flush()
  const drop = device.own(() => {
    gl.deleteSync(fence)
    idle.push(buffer)
  })
  return {
    async ready() {
      while (gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED) await pause(device)
    },
    take(samples) {
      const theirs = gl.getParameter(gl.PIXEL_PACK_BUFFER_BINDING)
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
      gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, samples)
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, theirs)
      if (gl.isContextLost()) throw new ContextLost()
      drop()
    },
    drop,
  }
}

/** Begins to read so many texels of the bound framebuffer. Call it inside `device.use`. */
export function startRead(device: Device, patch: Patch, columns: number, rows: number): Read {
  return (device.dialect === 100 ? readAtOnce : readBehindFence)(device, patch, columns, rows)
}
