/**
 * The messages between an engine and the process that holds its GPU.
 *
 * Samples travel through the ring: a temporary file that both processes have open, whose slots are
 * used in turn. For 8192² samples, that is 11 times as fast as the browser's socket, and 5 times as
 * fast as Node's IPC. A whole bake of Perlin noise on llvmpipe gains 8 and 3.7 times. Where the file
 * cannot be opened or written, binary messages carry the samples instead.
 */
import { InputError } from '../../base/errors.ts'
import { DeviceRefused } from '../gpu-common/device-errors.ts'
import type { PackedImage, PackedJob } from '../packed-job.ts'

/** The ring's slots, of one band each. The GPU's process may be this many bands ahead of the engine. */
export const SLOTS = 3

export const ARRAY_TYPES = { Uint8Array, Uint16Array, Float32Array, Float64Array }

/** An image without its numbers. It is sent only if the last job did not have it. */
export interface ImageHeader extends Omit<PackedImage, 'data'> {
  readonly type: keyof typeof ARRAY_TYPES
  readonly length: number
}

export interface BakeMessage {
  readonly type: 'bake'
  readonly job: Omit<PackedJob, 'images'>
  readonly images: readonly string[]
  readonly useRing: boolean
  readonly blockSamples?: number
}

export type EngineMessage =
  /** Announces an image, whose bytes come in the binary messages that follow. */
  { readonly type: 'image'; readonly image: ImageHeader } | BakeMessage | { readonly type: 'taken' }

export interface Adapter {
  readonly renderer: string
  /** The device's limits, under the names that its graphics API uses. */
  readonly limits: Readonly<Record<string, number>>
}

export interface BandHeader {
  readonly type: 'band'
  readonly rows: number
  /** The byte offset of the band's samples in the ring. Without one, a binary message follows. */
  readonly offset?: number
}

/** The errors that keep their class on the way to the engine, since it must not retry them. */
const ERROR_CLASSES = { input: InputError, refused: DeviceRefused }

type ErrorKind = keyof typeof ERROR_CLASSES

export interface Failure {
  readonly type: 'failed'
  readonly message: string
  readonly kind?: ErrorKind
}

export function failureOf(error: Error): Failure {
  const kinds = Object.keys(ERROR_CLASSES) as ErrorKind[]
  const kind = kinds.find((name) => error instanceof ERROR_CLASSES[name])
  return { type: 'failed', message: error.message, kind }
}

export const errorOf = ({ message, kind }: Failure): Error =>
  kind ? new ERROR_CLASSES[kind](message) : new Error(message)

export type Reply =
  /** `marker` is the text that the ring holds at first, by which the engine finds the file. */
  | ({ readonly type: 'ready'; readonly marker?: string } & Adapter)
  | BandHeader
  | { readonly type: 'done' }
  | Failure
