/** What the gpu engine and its page say to each other. */
import type { PackedImage, PackedJob } from '../packed-job.ts'

/** The page may be this many bands ahead of the engine. */
export const SLOTS = 3

export const ARRAY_TYPES = { Uint8Array, Uint16Array, Float32Array, Float64Array }

/** An image without its numbers. It is sent only if the page's last job did not have it. */
export interface ImageHeader extends Omit<PackedImage, 'data'> {
  readonly type: keyof typeof ARRAY_TYPES
  readonly length: number
}

export type ToPage =
  /** The binary messages that follow fill it. */
  | { readonly type: 'image'; readonly image: ImageHeader }
  | {
      readonly type: 'bake'
      readonly job: Omit<PackedJob, 'images'>
      readonly images: readonly string[]
      readonly useRing: boolean
      readonly blockSamples?: number
    }
  | { readonly type: 'taken' }

/** The ring is a file that the page writes and the engine reads. Without it, a band comes as a binary message. */
export type FromPage =
  | { readonly type: 'ready'; readonly renderer: string; readonly marker?: string }
  | { readonly type: 'band'; readonly offset: number; readonly length: number }
  | { readonly type: 'done' }
  | { readonly type: 'failed'; readonly message: string }
