/** WebGL's part of a renderer's `bake`. */

import { BlockRenderer } from '../../engines/webgl/blocks.ts'
import type { Device } from '../../engines/webgl/device.ts'
import type { GpuBaker } from '../bake.ts'
import type { Host } from './host.ts'

export const gpuBakerOf = (host: Host): GpuBaker<Device> => ({
  withDevice: (work, signal) => host.withDevice(work, signal),
  async compile(device, job) {
    const blocks = new BlockRenderer(device, job)
    await device.compile(blocks.shader)
    return blocks
  },
  takesVolumes: false,
  avoidsEval: false,
})
