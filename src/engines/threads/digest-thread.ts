/** Digests the samples of a task, on the thread that has them. */

import type { Allocate } from '../../formats/writer.ts'
import { type DigestOptions, digest } from '../../jobs/digest.ts'
import { extremes as extremesOf } from '../../jobs/extremes.ts'
import type { Message, TaskResult } from './pool.ts'

export interface DigestTask {
  readonly firstRow?: number
  readonly digests?: readonly DigestOptions[]
  /** Bytes that are free in the samples' buffer, after them. */
  readonly spare?: number
}

/** Puts the encoded bytes at the end of the recycled sample buffer, to avoid garbage on the main thread. */
function spareAllocator({ buffer, byteOffset, byteLength }: Float32Array, spare: number): Allocate {
  let used = 0
  return (length) => {
    const start = byteOffset + byteLength + used
    used += 4 * Math.ceil(length / 4)
    return used <= spare ? new Uint8Array(buffer, start, length) : new Uint8Array(length)
  }
}

/** Adds the digests that the task asks for. It adds none if a sample is not finite. */
export function digested(
  done: TaskResult,
  { firstRow = 0, digests: requested, spare = 0 }: DigestTask,
): TaskResult {
  if (!requested) return done
  const { data, extremes = extremesOf(data) } = done
  if (!Number.isFinite(extremes[1] - extremes[0])) return { data, extremes }
  return {
    data,
    extremes,
    digests: digest(data, firstRow, extremes, requested, spareAllocator(data, spare)),
  }
}

/** Creates the runner for threads that only digest samples that were computed elsewhere. */
export const createRunner =
  (): ((message: Message<null, DigestTask>) => TaskResult) =>
  ({ data, ...task }) =>
    digested({ data }, task)
