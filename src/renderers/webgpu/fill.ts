/** Bakes into the user's buffer or texture, with nothing read back. */

import { InputError } from '../../base/errors.ts'
import { cutIntoBlocks } from '../../engines/cutting.ts'
import type { Blocks } from '../../engines/webgpu/blocks.ts'
import { BUFFER, type Device, described, TEXTURE } from '../../engines/webgpu/device.ts'
import type { Grid } from '../../jobs/job.ts'
import { MOST_OPERATIONS_A_DRAW } from '../frame.ts'

/** The texture format that `fill` needs, indexed by the number of channels. */
const FORMATS = [undefined, 'r32float', 'rg32float', 'rgba32float', 'rgba32float']
/** A copy from a buffer to a texture needs rows that are a multiple of this many floats (256 bytes). */
const ROW_STEP = 64

export const isTexture = (value: unknown): value is GPUTexture =>
  typeof (value as GPUTexture)?.createView === 'function'

/** Returns the size options that a texture implies. A buffer implies none. */
export function sizeOptionsOf(into: GPUBuffer | GPUTexture): {
  width?: number
  height?: number
  layers?: number
} {
  if (!isTexture(into)) return {}
  const { width, height, dimension, depthOrArrayLayers: depth } = into
  return { width, height, ...((dimension === '3d' || depth > 1) && { layers: depth }) }
}

export function checkDestination(into: GPUBuffer | GPUTexture, grid: Grid, slices: number): void {
  const { width, height, channels } = grid
  const size = `${width}×${height}${slices > 1 ? `×${slices}` : ''}`
  if (isTexture(into)) {
    if (into.format !== FORMATS[channels])
      throw new InputError(
        `fill needs a texture of ${FORMATS[channels]}, not ${into.format}. Make one, or use draw, which takes any colour format.`,
      )
    if (!(into.usage & TEXTURE.copyTo))
      throw new InputError('fill needs a texture with the usage COPY_DST, which this one lacks.')
    if (into.width !== width || into.height !== height || into.depthOrArrayLayers !== slices)
      throw new InputError(
        `The texture is not ${size}. Leave out the size, and it takes the texture's.`,
      )
  } else if (typeof into?.mapAsync !== 'function')
    throw new InputError(
      `fill needs a GPUBuffer or a GPUTexture, such as a target's texture, not ${described(into)}.`,
    )
  else if (into.size < 4 * width * height * slices * channels)
    throw new InputError(
      `For ${size}, fill needs a buffer of ${4 * width * height * slices * channels} bytes, not ${into.size}.`,
    )
  else if (!(into.usage & BUFFER.storage))
    throw new InputError('fill needs a buffer with the usage STORAGE, which this one lacks.')
}

/** Submits every block. `work` is the operations for each sample, and `height` is the height of one slice. */
export function fill(
  device: Device,
  blocks: Blocks,
  into: GPUBuffer | GPUTexture,
  { height, work }: { height: number; work: number },
): Promise<void> {
  const { grid, limits } = blocks
  const { channels } = grid
  const budget = (): number => Math.min(MOST_OPERATIONS_A_DRAW / work, limits.samples)
  return device.checked(() => {
    if (!isTexture(into)) {
      const rowLength = grid.width * channels
      for (const block of cutIntoBlocks(grid, limits, budget)) {
        const start = block.y * rowLength + block.x * channels
        blocks.compute(block, { buffer: into, start, rowLength, lanes: channels })
      }
      return
    }
    const lanes = channels === 3 ? 4 : channels
    for (let slice = 0; slice * height < grid.height; slice++)
      for (const block of cutIntoBlocks({ ...grid, height }, limits, budget)) {
        const rowLength = Math.ceil((block.width * lanes) / ROW_STEP) * ROW_STEP
        const buffer = blocks.computeAside(
          { ...block, y: slice * height + block.y },
          rowLength,
          lanes,
        )
        device.submit((encoder) =>
          encoder.copyBufferToTexture(
            { buffer, bytesPerRow: 4 * rowLength },
            { texture: into, origin: [block.x, block.y, slice] },
            [block.width, block.height],
          ),
        )
      }
  })
}
