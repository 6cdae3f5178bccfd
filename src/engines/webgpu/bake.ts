/** The WebGPU renderer's `bake` and `fill`: they compute a heightmap or a volume on the host's device. */
import { allocate, type BakeSummary, forEachBand } from '../../bake/collect.ts'
import { pointOf } from '../../bake/job.ts'
import { planVolume, type Stack, type Volume, type VolumeOptions } from '../../bake/volumes.ts'
import { InputError } from '../../compiler/errors.ts'
import { evaluate } from '../../compiler/interpret.ts'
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

/** A volume is baked as one tall grid, whose complaint of a sample would name the wrong place. */
function refuseInVolume({ job: { grid } }: Stack, data: Float32Array): never {
  const index = data.findIndex((value) => !Number.isFinite(value))
  const sample = Math.floor(index / grid.channels)
  const row = Math.floor(sample / grid.width)
  const point = pointOf(grid, sample % grid.width, row % grid.height).join(', ')
  throw new InputError(
    `The graph gives ${data[index]} at (${point}) in layer ${Math.floor(row / grid.height)}.`,
  )
}

export async function bake(
  host: Host,
  field: Field<FieldKind>,
  options: VolumeOptions = {},
): Promise<Volume> {
  const stack = planVolume(field, options, evaluate)
  const { signal } = options
  const [{ grid }, layers] = [stack.job, stack.layers?.length]
  const data = allocate({ ...grid, height: grid.height * (layers ?? 1) }, options.data)
  const summary: BakeSummary = await host
    .withDevice(async (device) => {
      const blocks = await compileBlocks(device, stack)
      return forEachBand(bakeBands(blocks, { signal, into: data }), blocks.grid, options, () => {})
    }, signal)
    .catch((error) => {
      if (layers && error instanceof InputError && error.cause) refuseInVolume(stack, data)
      throw error
    })
  return { ...summary, height: grid.height, ...(layers && { layers }), data }
}

export async function bakeInto(
  host: Host,
  field: Field<FieldKind>,
  into: GPUBuffer | GPUTexture,
  options: FillOptions = {},
): Promise<void> {
  checkOptionNames('fill', options, FILL_OPTIONS)
  const stack = planVolume(
    checkField('fill', field),
    { ...sizeOptionsOf(into), ...options },
    evaluate,
  )
  const { field: node, grid, settings } = stack.job
  checkDestination(into, grid, stack.layers?.length ?? 1)
  const { work } = compile(node, 2, settings).cost
  await host.withDevice(async (device) => {
    checkHome(into, device)
    await fill(device, await compileBlocks(device, stack), into, { height: grid.height, work })
  })
}
