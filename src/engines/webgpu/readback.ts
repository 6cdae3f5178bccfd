/** Brings a buffer back from the GPU, while later work goes on. */
import type { Read } from '../gpu-common/block-bands.ts'
import { DeviceLost } from '../gpu-common/device-errors.ts'
import { BUFFER, type Device } from './device.ts'

/** Runs `work`, which must return a buffer with its first `bytes` filled, and starts to read them back. */
export function startRead(device: Device, bytes: number, work: () => GPUBuffer): Read {
  let readable: GPUBuffer | undefined
  const accepted = device.checked(() => {
    const from = work()
    const to = device.borrowReadable(bytes)
    readable = to
    device.submit((encoder) => encoder.copyBufferToBuffer(from, 0, to, 0, bytes))
  })
  const buffer = readable as unknown as GPUBuffer
  const mapping = device.settled(buffer.mapAsync(BUFFER.mapRead, 0, bytes))
  const ready = accepted.then(() => mapping)
  // A dropped read rejects with no one waiting, which must not count as unhandled.
  for (const promise of [mapping, ready]) promise.catch(() => {})
  function mapped(): ArrayBuffer {
    try {
      return buffer.getMappedRange(0, bytes)
    } catch {
      // A loss unmaps every buffer, before the loss itself is reported.
      throw new DeviceLost('WebGPU device')
    }
  }
  const drop = (): void => device.giveBack(buffer)
  return {
    ready: () => ready,
    drop,
    take(samples) {
      samples.set(new Float32Array(mapped(), 0, samples.length))
      drop()
    },
  }
}
