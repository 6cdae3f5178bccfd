/** A renderer's `bake`: the usual plan and run, with the renderer's own device as the engine. */

import { planMap } from '../bake/plan/map.ts'
import type { VolumeOptions } from '../bake/plan/options.ts'
import type { Bakeable } from '../bake/plan/selection.ts'
import {
  arraySinks,
  type BakeCall,
  type BakedArray,
  bakeArrays,
  underNames,
} from '../bake/run/arrays.ts'
import { type BlockSource, bakeBands } from '../engines/gpu-common/block-bands.ts'
import { inPasses, LANES } from '../engines/gpu-common/passes.ts'
import { sliceBySlice } from '../engines/slice-by-slice.ts'
import type { Band, Engine } from '../jobs/engine.ts'
import type { Job } from '../jobs/job.ts'

/** What a graphics API must provide for a bake. */
export interface GpuBaker<Device> {
  /** Runs `work`, and again if the device is lost meanwhile. */
  withDevice<T>(work: (device: Device) => Promise<T>, signal?: AbortSignal): Promise<T>
  compile(device: Device, job: Job): Promise<BlockSource>
  /** Whether `compile` takes a volume. Otherwise it is given one slice at a time. */
  readonly takesVolumes: boolean
  /** Set if the API itself needs no `eval`, so that a bake must not use it either. */
  readonly avoidsEval: boolean
}

function engineOn<Device>(gpu: GpuBaker<Device>, device: Device): Engine {
  const engine = inPasses({
    renderer: 'GPU',
    async *bands(job, signal, options): AsyncGenerator<Band> {
      yield* bakeBands(await gpu.compile(device, job), { ...options, signal })
    },
    async close() {},
  })
  return {
    ...engine,
    bands: (job, signal, options) =>
      !job.slices || (gpu.takesVolumes && job.grid.channels <= LANES)
        ? engine.bands(job, signal, options)
        : sliceBySlice(job, (flat) => engine.bands(flat, signal)),
  }
}

async function bakeOnGpu<Device>(
  gpu: GpuBaker<Device>,
  fields: Bakeable,
  options: VolumeOptions = {},
): Promise<object> {
  const plan = planMap(fields, options, gpu)
  const { data, onProgress, signal } = options
  const sinks = arraySinks(plan, data)
  const arrays = await gpu.withDevice(
    (device) => bakeArrays(plan, engineOn(gpu, device), sinks, { onProgress, signal }),
    signal,
  )
  return underNames(plan, arrays)
}

export const bakeCallOn = <Device>(gpu: GpuBaker<Device>): BakeCall<VolumeOptions, BakedArray> =>
  ((fields: Bakeable, options?: VolumeOptions) => bakeOnGpu(gpu, fields, options)) as BakeCall<
    VolumeOptions,
    BakedArray
  >
