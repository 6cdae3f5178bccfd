/** What every engine is to the rest of a bake. */
import type { Digest } from './digest.ts'
import type { Job } from './job.ts'

/** A run of whole rows of samples. `data` may be overwritten once the next band is asked for. */
export interface Band {
  readonly firstRow: number
  readonly data: Float32Array
  /** Its least and greatest sample, if the engine has found them. They may cover other bands of the job too. */
  readonly extremes?: readonly [number, number]
  /** For each output that the job asks them for. A band with a sample that is not finite has none. */
  readonly digests?: readonly Digest[][]
}

export interface Engine {
  /** What really does the work, such as the GPU's name. */
  readonly renderer: string
  /** Its GPU's, if it has one. */
  readonly limits?: Readonly<Record<string, number>>
  /** From the first row to the last. */
  bands(job: Job, signal?: AbortSignal): AsyncIterable<Band>
  close(): Promise<void>
}
