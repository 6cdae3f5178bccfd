/** The interface between a bake and an engine, which turns a job into bands of samples. */
import type { Digest } from './digest.ts'
import type { Job } from './job.ts'

/** A run of whole rows of samples. `data` may be overwritten once the next band is asked for. */
export interface Band {
  readonly firstRow: number
  readonly data: Float32Array
  /** The band's minimum and maximum, if the engine has found them. They may cover other bands of the job too. */
  readonly extremes?: readonly [number, number]
  /** One list for each entry of the job's `digests`. Undefined if a sample of the band is not finite. */
  readonly digests?: readonly Digest[][]
}

/** How a caller follows and stops a bake. It changes no sample, so it travels beside the plan. */
export interface BakeControl {
  /** Called with the fraction that is done. */
  readonly onProgress?: (done: number) => void
  /** Stops the bake, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal
}

export interface BandOptions {
  /** The array that all the job's samples are bound for. An engine may write them there, and make its bands views of it. */
  readonly into?: Float32Array
  /** Holds a GPU's blocks to this size, where measured time would allow more. It never changes a sample. */
  readonly blockSamples?: number
}

export interface Engine {
  /** What really does the work, such as the GPU's name. */
  readonly renderer: string
  /** The limits of the engine's GPU, if it has one. */
  readonly limits?: Readonly<Record<string, number>>
  /** Yields the job's samples in order, from the first row to the last. */
  bands(job: Job, signal?: AbortSignal, options?: BandOptions): AsyncIterable<Band>
  close(): Promise<void>
}
