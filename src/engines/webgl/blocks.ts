/** Draws blocks of a bake's grid, each sample from the anchor of its own index. */

import { type Compiled, compile } from '../../graph/lower.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import { bandRows, type Grid, type Job, pointOf } from '../../jobs/job.ts'
import { anchorsAlong, type Block, type BlockLimits } from '../cutting.ts'
import type { BlockSource, Read } from '../gpu-common/block-bands.ts'
import { Pace } from '../gpu-common/pace.ts'
import { anchorsPerDrawAt, type BakeShader, bakeShader, type Patch } from './bake-shader.ts'
import { type Device, perDevice } from './device.ts'
import { floatAttachments, scratchFramebuffer } from './framebuffers.ts'
import { startRead } from './readback.ts'
import { type AnchorsPerDraw, type DeviceProgram, tableUniforms } from './uniforms.ts'

/** Every device supports textures with this many texels a side. */
const SAFE_TEXTURE_SIDE = 2048
/** The most rows of uniform tables for one block: 4 MiB, at 16 bytes a row. */
const MOST_TABLE_ROWS = 2 ** 18

interface PacedShader extends BakeShader {
  readonly pace: Pace
}

const shaderCache = perDevice(
  () => new WeakMap<Compiled, Partial<Record<AnchorsPerDraw, PacedShader>>>(),
)

/**
 * Returns a field's shader and pace. They are cached, so that a second bake starts at once and with
 * full-sized draws.
 */
function pacedShaderFor(
  device: Device,
  compiled: Compiled,
  anchorsPerDraw: AnchorsPerDraw,
): PacedShader {
  const variants = shaderCache(device).get(compiled) ?? {}
  shaderCache(device).set(compiled, variants)
  if (variants[anchorsPerDraw]) return variants[anchorsPerDraw]
  // WebGL 1 always packs bytes: its output is mediump, which Mesa and phones round to 16 bits.
  const attachments = device.isWebGL2 ? floatAttachments(device) : 0
  variants[anchorsPerDraw] = {
    ...bakeShader(compiled, anchorsPerDraw, device, attachments),
    pace: new Pace(compiled.cost.work),
  }
  return variants[anchorsPerDraw]
}

export class BlockRenderer implements BlockSource {
  readonly grid: Grid
  readonly patch: Patch
  readonly pace: Pace
  readonly shader: string
  readonly limits: BlockLimits
  readonly #device: Device
  readonly #inputs: readonly number[]
  private readonly spacing: number
  readonly #program: DeviceProgram

  constructor(device: Device, job: Job) {
    const { field, grid, settings } = job
    const compiled = compile(field, 2, settings)
    this.#device = device
    this.grid = grid
    this.#inputs = compiled.params.inputs(settings)
    this.spacing = spacingOf(job)
    const anchorsPerDraw = anchorsPerDrawAt(this.spacing)
    const { program, patch, shader, pace } = pacedShaderFor(device, compiled, anchorsPerDraw)
    this.#program = program
    this.patch = patch
    this.shader = shader
    this.pace = pace

    const side = Math.min(device.gl.getParameter(device.gl.MAX_TEXTURE_SIZE), 2 * SAFE_TEXTURE_SIDE)
    const width = Math.min(grid.width, side * patch.width)
    const height = Math.min(grid.height, bandRows(grid), SAFE_TEXTURE_SIDE)
    // A block may be only four rows high, yet needs a whole table for each anchor that it crosses.
    const perAnchor = this.spacing * Math.min(this.spacing, 4)
    const samples = program.inTexture
      ? (MOST_TABLE_ROWS / Math.max(program.rows, 1)) * perAnchor
      : Infinity
    this.limits = { width, height, samples }
  }

  start(block: Block): Read {
    return this.#device.use(() => {
      const [columns, rows] = this.#texels(block)
      const padded = {
        ...block,
        width: columns * this.patch.width,
        height: rows * this.patch.height,
      }
      const xs = anchorsAlong(padded.x, padded.width, this.spacing, this.grid.first[0])
      const ys = anchorsAlong(padded.y, padded.height, this.spacing, this.grid.first[1])
      if (this.#program.inTexture) this.#drawAnchors(padded, xs, ys)
      else for (const y of ys) for (const x of xs) this.#drawAnchors(padded, [x], [y])
      return startRead(this.#device, this.patch, columns, rows)
    })
  }

  #texels({ width, height }: Pick<Block, 'width' | 'height'>): [number, number] {
    return [Math.ceil(width / this.patch.width), Math.ceil(height / this.patch.height)]
  }

  /** Draws the part of `block` that belongs to the anchors at the crossings of `xs` and `ys`. */
  #drawAnchors(block: Block, xs: number[], ys: number[]): void {
    const { grid, spacing, patch } = this
    const span = (start: number, length: number, anchors: number[], unit: number): number[] => {
      const from = Math.max(anchors[0] - start, 0)
      const to = Math.min(anchors[anchors.length - 1] + spacing - start, length)
      return [from / unit, (to - from) / unit]
    }
    const [x, width] = span(block.x, block.width, xs, patch.width)
    const [y, height] = span(block.y, block.height, ys, patch.height)
    const anchors = ys.flatMap((j) => xs.map((i) => pointOf(grid, i, j)))
    this.#device.draw(
      this.shader,
      scratchFramebuffer(this.#device, this.#texels(this.limits), patch.floats, patch.height)
        .framebuffer,
      { x, y, width, height },
      {
        ...tableUniforms(this.#device, this.#program, anchors, this.#inputs),
        origin: [block.x - xs[0], block.y - ys[0]],
        stride: [grid.stepX, grid.stepY],
        spacing,
        across: xs.length,
      },
    )
  }
}
