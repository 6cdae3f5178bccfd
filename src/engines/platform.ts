/** What the engines need of the system that they run on. `platform/` provides it for Node. */
import type { Driver } from './gpu-common/drivers.ts'
import type { Threads } from './threads/pool.ts'

export interface BrowserOptions {
  /** Insists on one kind of driver. By default the best that works is taken. */
  readonly driver?: Driver
  /** The path of Chrome, Chromium or Edge. By default one is looked for. */
  readonly browser?: string
  readonly signal?: AbortSignal
}

/** A connection to the process that holds a GPU. Objects must be serialisable as JSON. */
export interface Channel {
  send(message: object | Uint8Array): void
  /** Resolves to the next message. Rejects if the process stops, or is silent for `timeoutMs`. */
  receive(signal: AbortSignal | undefined, timeoutMs: number): Promise<object | Uint8Array>
  /**
   * Opens the ring (see `remote/protocol.ts`): the file into which the process wrote `marker`. Returns
   * a function that fills an array from a byte offset in it, or undefined if it is not found.
   */
  openRing(marker: string): ((data: Float32Array, offset: number) => void) | undefined
  close(): Promise<void>
}

/** Tries each way to launch a GPU's process, until `connect` reports the renderer that was asked for. */
export type OpenChannel = <T extends { readonly renderer: string; close(): unknown }>(
  options: BrowserOptions,
  connect: (channel: Channel) => Promise<T>,
) => Promise<T>

export interface Platform extends Threads {
  mayHaveGpu(): boolean
  /** Whether the package `webgpu` is installed. */
  hasDawn(): boolean
  readonly openPage: OpenChannel
  readonly openDawn: OpenChannel
}
