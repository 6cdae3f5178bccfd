/** A sink takes one output's samples as an engine computes them. An output may have several: a file and its preview, say. */
import type { Digest, DigestOptions } from '../../jobs/digest.ts'
import type { PlannedMap } from '../plan/index.ts'

/** Some whole rows of one output. They may be overwritten once `write` has finished. */
export interface OutputRows {
  /** The samples in order, in one array or several. */
  readonly samples: readonly Float32Array[]
  /** The results of the work that the output's sinks asked for. */
  readonly digests: readonly Digest[]
}

export interface OutputSink {
  /** Set if the sink only gathers the samples in this array. An engine may then write them there directly. */
  readonly array?: Float32Array
  /** Called before each map's first rows. */
  begin?(map: PlannedMap): void
  /** Returns work for the thread that computes the rows, such as encoding them. */
  work?(): Partial<DigestOptions> | undefined
  write(rows: OutputRows): unknown
  /** Called after each map's last rows. */
  end?(): unknown
}
