/** Bakes into the user's buffer or texture, with nothing read back. */

import { InputError } from '../../base/errors.ts'
import { cutIntoBlocks } from '../../engines/cutting.ts'
import type { Blocks } from '../../engines/webgpu/blocks.ts'
import { BUFFER, type Device, described, TEXTURE } from '../../engines/webgpu/device.ts'
import type { Grid } from '../../jobs/job.ts'
import { MOST_OPERATIONS_A_DRAW } from '../frame.ts'

/** By the numbers in a sample. */
const FORMATS = [undefined, 'r32float', 'rg32float', 'rgba32float', 'rgba32float']
/** In numbers: a copy to a texture takes rows of a multiple of this. */
const ROW_STEP = 64

export const isTexture = (value: unknown): value is GPUTexture =>
  typeof (value as GPUTexture)?.createView === 'function'

/** What a texture says of the bake that is to fill it. */
export function sizeOptionsOf(into: GPUBuffer | GPUTexture): {
  width?: number
  height?: number
  layers?: number
} {
  if (!isTexture(into)) return {}
  const { width, height, dimension, depthOrArrayLayers: depth } = into
  return { width, height, ...((dimension === '3d' || depth > 1) && { layers: depth }) }
}

export function checkDestination(into: GPUBuffer | GPUTexture, grid: Grid, layers: number): void {
  const { width, height, channels } = grid
  const size = `${width}×${height}${layers > 1 ? `×${layers}` : ''}`
  if (isTexture(into)) {
    if (into.format !== FORMATS[channels])
      throw new InputError(
        `fill needs a texture of ${FORMATS[channels]}, not ${into.format}. Make one, or use draw, which takes any colour format.`,
      )
    if (!(into.usage & TEXTURE.copyTo))
      throw new InputError('fill needs a texture with the usage COPY_DST, which this one lacks.')
    if (into.width !== width || into.height !== height || into.depthOrArrayLayers !== layers)
      throw new InputError(
        `The texture is not ${size}. Leave out the size, and it takes the texture's.`,
      )
  } else if (typeof into?.mapAsync !== 'function')
    throw new InputError(
      `fill needs a GPUBuffer or a GPUTexture, such as a target's texture, not ${described(into)}.`,
    )
  else if (into.size < 4 * width * height * layers * channels)
    throw new InputError(
      `For ${size}, fill needs a buffer of ${4 * width * height * layers * channels} bytes, not ${into.size}.`,
    )
  else if (!(into.usage & BUFFER.storage))
    throw new InputError('fill needs a buffer with the usage STORAGE, which this one lacks.')
}

/** `work` is the operations a sample, and `height` that of one layer. */
export function fill(
  device: Device,
  blocks: Blocks,
  into: GPUBuffer | GPUTexture,
  { height, work }: { height: number; work: number },
): Promise<void> {
  const { grid, most } = blocks
  const { channels } = grid
  const budget = (): number => Math.min(MOST_OPERATIONS_A_DRAW / work, most.samples)
  return device.checked(() => {
    if (!isTexture(into)) {
      const rowLength = grid.width * channels
      for (const block of cutIntoBlocks(grid, most, budget)) {
        const start = block.y * rowLength + block.x * channels
        blocks.compute(block, { buffer: into, start, rowLength, lanes: channels })
      }
      return
    }
    const lanes = channels === 3 ? 4 : channels
    for (let layer = 0; layer * height < grid.height; layer++)
      for (const block of cutIntoBlocks({ ...grid, height }, most, budget)) {
        const rowLength = Math.ceil((block.width * lanes) / ROW_STEP) * ROW_STEP
        const buffer = blocks.computeAside(
          { ...block, y: layer * height + block.y },
          rowLength,
          lanes,
        )
        device.submit((encoder) =>
          encoder.copyBufferToTexture(
            { buffer, bytesPerRow: 4 * rowLength },
            { texture: into, origin: [block.x, block.y, layer] },
            [block.width, block.height],
          ),
        )
      }
  })
}
