/** What Node and the baking page say to each other over their socket. */
import type { Job } from '../../bake/job.ts'
import * as compat from '../../compat/index.ts'
import type { Node } from '../../graph/field.ts'
import { type GraphJSON, toJSON } from '../../graph/file/save.ts'
import { fromJSON } from '../../nodes/catalogue.ts'

/** A job as it travels to a page or a thread. */
export interface PackedJob extends Omit<Job, 'field'> {
  readonly graph: GraphJSON
}

export const packJob = ({ field, ...rest }: Job): PackedJob => ({ ...rest, graph: toJSON(field) })

let last: { text: string; field: Node } | undefined

/** Tiles and frames bring the same graph again and again, so the last one is kept, with its programs. */
export function unpackJob({ graph, ...rest }: PackedJob): Job {
  const text = JSON.stringify(graph)
  if (last?.text !== text) last = { text, field: fromJSON(graph, { nodes: compat }) as Node }
  return { ...rest, field: last.field }
}

/** The page may be this many bands ahead of Node. */
export const SLOTS = 3

export type ToPage =
  | {
      readonly type: 'bake'
      readonly job: PackedJob
      readonly useRing: boolean
      readonly blockSamples?: number
    }
  | { readonly type: 'taken' }

/** Without the ring, a band comes as a binary message instead. */
export type FromPage =
  | { readonly type: 'ready'; readonly renderer: string; readonly marker?: string }
  | { readonly type: 'band'; readonly offset: number; readonly length: number }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly message: string }
