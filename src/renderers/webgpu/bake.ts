/** WebGPU's part of a renderer's `bake`, and its `fill`, which bakes into the user's buffer or texture. */
import { planMap } from '../../bake/plan/map.ts'
import {
  checkOptions,
  GRID_OPTIONS,
  SAMPLING_OPTIONS,
  type VolumeOptions,
} from '../../bake/plan/options.ts'
import { compileBlocks } from '../../engines/webgpu/blocks.ts'
import type { Device } from '../../engines/webgpu/device.ts'
import { checkField } from '../../graph/check-arguments.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { compile } from '../../graph/lower.ts'
import type { GpuBaker } from '../bake.ts'
import { checkDestination, fill, sizeOptionsOf } from './fill.ts'
import type { Host } from './host.ts'
import { checkHome } from './targets.ts'

export type FillOptions = Omit<VolumeOptions, 'data' | 'onProgress' | 'signal'>

export const gpuBakerOf = (host: Host): GpuBaker<Device> => ({
  withDevice: (work, signal) => host.withDevice(work, signal),
  compile: compileBlocks,
  takesVolumes: true,
  avoidsEval: true,
})

export async function bakeInto(
  host: Host,
  field: Field<FieldKind>,
  into: GPUBuffer | GPUTexture,
  options: FillOptions = {},
): Promise<void> {
  checkOptions('fill', options, [...GRID_OPTIONS, ...SAMPLING_OPTIONS])
  const sized = { ...sizeOptionsOf(into), ...options }
  const [job] = planMap(checkField('fill', field), sized, { avoidsEval: true }).lead.faces
  const { grid, settings, slices } = job
  checkDestination(into, grid, slices?.length ?? 1)
  const { work } = compile(job.field, 2, settings).cost
  await host.withDevice(async (device) => {
    checkHome(into, device)
    await fill(device, await compileBlocks(device, job), into, { height: grid.height, work })
  })
}
