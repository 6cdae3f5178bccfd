/** Brings samples back from the GPU: behind a fence on WebGL 2, so that drawing goes on meanwhile. */
import type { Read } from '../gpu-common/block-bands.ts'
import { DeviceLost } from '../gpu-common/device-errors.ts'
import type { Patch } from './bake-shader.ts'
import { type Device, perDevice } from './device.ts'

/** Buffers that no read is using. Fresh memory is slow to touch, so they outlive a bake. */
const idleBuffers = perDevice((): WebGLBuffer[] => [])

function readBytesAtOnce(device: Device, columns: number, rows: number): Read {
  const { gl } = device
  const drawn = new Float32Array(columns * rows)
  device.resetPacking()
  gl.readPixels(0, 0, columns, rows, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(drawn.buffer))
  return {
    ready: () => device.pause(),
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
  { floats, height }: Pick<Patch, 'floats' | 'height'>,
  columns: number,
  rows: number,
): Read {
  const { gl } = device
  const idle = idleBuffers(device)
  const buffer = idle.pop() ?? createBuffer(device)
  const rowBytes = columns * (floats ? 16 : 4)
  // Each attachment holds every fourth row, so a longer row length interleaves them.
  device.resetPacking(buffer, columns * height)
  // Chromium warns, and loses its fast path, if a buffer is written again without new storage.
  gl.bufferData(gl.PIXEL_PACK_BUFFER, rowBytes * rows * height, gl.STREAM_READ)
  const type = floats ? gl.FLOAT : gl.UNSIGNED_BYTE
  for (let attachment = 0; attachment < height; attachment++) {
    gl.readBuffer(gl.COLOR_ATTACHMENT0 + attachment)
    gl.readPixels(0, 0, columns, rows, gl.RGBA, type, attachment * rowBytes)
  }
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
  if (!fence) throw new DeviceLost('WebGL context')
  gl.flush()
  const drop = device.own(() => {
    gl.deleteSync(fence)
    idle.push(buffer)
  })
  return {
    async ready() {
      while (device.isLost || gl.getSyncParameter(fence, gl.SYNC_STATUS) !== gl.SIGNALED)
        await device.pause()
    },
    take(samples) {
      const previousBinding = gl.getParameter(gl.PIXEL_PACK_BUFFER_BINDING)
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, buffer)
      gl.getBufferSubData(gl.PIXEL_PACK_BUFFER, 0, samples)
      gl.bindBuffer(gl.PIXEL_PACK_BUFFER, previousBinding)
      if (device.isLost) throw new DeviceLost('WebGL context')
      drop()
    },
    drop,
  }
}

/** Starts to read `columns` × `rows` texels of the bound framebuffer. Call it inside `device.use`. */
export function startRead(
  device: Device,
  patch: Pick<Patch, 'floats' | 'height'>,
  columns: number,
  rows: number,
): Read {
  return !device.isWebGL2
    ? readBytesAtOnce(device, columns, rows)
    : readBehindFence(device, patch, columns, rows)
}
