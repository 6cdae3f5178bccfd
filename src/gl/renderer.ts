import { type BakeOptions, planJob } from '../bake/job.ts'
import { allocate, type Heightmap, tally } from '../bake/tally.ts'
import type { Field } from '../graph/field.ts'
import { bakeBands } from './bands.ts'
import type { GL } from './borrow.ts'
import { Device } from './device.ts'

export interface Renderer {
  /** The driver's own name for itself. */
  readonly name: string
  /** Computes a heightmap, without holding up the page. */
  bake(field: Field, options?: BakeOptions): Promise<Heightmap>
  /** Frees everything that the renderer made. */
  dispose(): void
}

export function createRenderer(
  canvas: HTMLCanvasElement | OffscreenCanvas = new OffscreenCanvas(1, 1),
): Renderer {
  const gl = canvas.getContext('webgl2') as GL | null
  if (!gl) throw new Error('This browser gives no WebGL context. Switch on hardware acceleration.')
  const device = new Device(gl)
  return {
    name: device.renderer,
    async bake(field, options = {}) {
      const job = planJob(field, options)
      const data = allocate(job.grid, options.data)
      const bands = bakeBands(device, job, { signal: options.signal, into: data })
      return { ...(await tally(bands, job.grid, options, () => {})), data }
    },
    dispose: () => device.destroy(),
  }
}
