/** The WebGPU renderer's `bake` and `fill`: they compute a heightmap or a volume on the host's device. */
import { allocate, forEachBand } from '../../bake/collect.ts'
import { planVolume, type Volume, type VolumeOptions } from '../../bake/volumes.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { compile } from '../../graph/lower.ts'
import { checkField, checkOptionNames } from '../../graph/validate.ts'
import { bakeBands } from '../block-bands.ts'
import { compileBlocks } from './blocks.ts'
import { checkDestination, fill, sizeOptionsOf } from './fill.ts'
import type { Host } from './host.ts'
import { checkHome } from './targets.ts'

export type FillOptions = Omit<VolumeOptions, 'data' | 'onProgress' | 'signal'>

const FILL_OPTIONS = [
  'width',
  'height',
  'layers',
  'bounds',
  'zBounds',
  'inclusive',
  'params',
  'time',
  'fade',
]

export async function bake(
  host: Host,
  field: Field<FieldKind>,
  options: VolumeOptions = {},
): Promise<Volume> {
  const job = { ...planVolume(field, options), avoidsEval: true }
  const { signal } = options
  const data = allocate(job, options.data)
  const summary = await host.withDevice(async (device) => {
    const blocks = await compileBlocks(device, job)
    return forEachBand(bakeBands(blocks, { signal, into: data }), job, options, () => {})
  }, signal)
  return { ...summary, ...(job.slices && { layers: job.slices.length }), data }
}

export async function bakeInto(
  host: Host,
  field: Field<FieldKind>,
  into: GPUBuffer | GPUTexture,
  options: FillOptions = {},
): Promise<void> {
  checkOptionNames('fill', options, FILL_OPTIONS)
  const job = {
    ...planVolume(checkField('fill', field), { ...sizeOptionsOf(into), ...options }),
    avoidsEval: true,
  }
  const { field: node, grid, settings } = job
  checkDestination(into, grid, job.slices?.length ?? 1)
  const { work } = compile(node, 2, settings).cost
  await host.withDevice(async (device) => {
    checkHome(into, device)
    await fill(device, await compileBlocks(device, job), into, { height: grid.height, work })
  })
}
