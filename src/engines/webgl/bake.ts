/** The WebGL renderer's `bake`: computes a heightmap on the host's context, and reads it back. */
import { allocate, forEachBand, type Heightmap } from '../../bake/collect.ts'
import { type BakeOptions, planJob } from '../../bake/job.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import { bakeBands } from '../block-bands.ts'
import { BlockRenderer } from './blocks.ts'
import type { Host } from './host.ts'

export async function bake(
  host: Host,
  field: Field<FieldKind>,
  options: BakeOptions = {},
): Promise<Heightmap> {
  const job = planJob(field, options)
  const data = allocate(job, options.data)
  const { signal } = options
  const summary = await host.withDevice(async (device) => {
    const blocks = new BlockRenderer(device, job)
    await device.compile(blocks.shader)
    return forEachBand(bakeBands(blocks, { signal, into: data }), job, options, () => {})
  }, signal)
  return { ...summary, data }
}
