/**
 * Opens the device of the `webgpu` engine's process. It computes jobs with `blocks.ts`, as
 * `renderers/webgpu` does on a user's device.
 */
import type { Adapter } from '../remote/protocol.ts'
import type { Station } from '../remote/server.ts'
import { compileBlocks } from './blocks.ts'
import { adapterName, Device, requestDevice } from './device.ts'

const LIMITS = [
  'maxTextureDimension2D',
  'maxSampledTexturesPerShaderStage',
  'maxUniformBufferBindingSize',
  'maxStorageBufferBindingSize',
  'maxBufferSize',
  'maxComputeInvocationsPerWorkgroup',
] as const

export async function openStation(api: GPU): Promise<Adapter & Pick<Station, 'compile'>> {
  const gpu = await requestDevice(api)
  if (!gpu) throw new Error('no adapter')
  const device = new Device(gpu)
  return {
    renderer: `WebGPU (${adapterName(gpu)})`,
    limits: Object.fromEntries(LIMITS.map((name) => [name, gpu.limits[name]])),
    compile: (job) => compileBlocks(device, job),
  }
}
