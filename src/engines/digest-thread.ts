/** Digests the samples of a task, on the thread that has them. */
import { type DigestOptions, digest } from '../bake/digest.ts'
import { extremes as extremesOf } from '../bake/extremes.ts'
import type { Done, Message } from './pool.ts'

export interface DigestTask {
  readonly firstRow?: number
  readonly digests?: readonly DigestOptions[]
}

export function digested(done: Done, { firstRow = 0, digests: wanted }: DigestTask): Done {
  if (!wanted) return done
  const { data, extremes = extremesOf(data) } = done
  if (!Number.isFinite(extremes[1] - extremes[0])) return { data, extremes }
  const digests = digest(data, firstRow, extremes, wanted)
  const transfer = digests
    .flat()
    .flatMap(({ piece }) => (piece ? [piece.bytes.buffer as ArrayBuffer] : []))
  return { data, extremes, digests, transfer }
}

/** For samples that were computed elsewhere. */
export const createRunner =
  (): ((message: Message<null, DigestTask>) => Done) =>
  ({ data, ...task }) =>
    digested({ data }, task)
