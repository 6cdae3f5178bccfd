/** What the engines need of the system that they run on. `platform/` provides it for Node. */
import type { Driver } from './gpu/drivers.ts'
import type { Threads } from './threads/pool.ts'

export interface BrowserOptions {
  /** Insists on one kind of driver. By default the best that works is taken. */
  readonly driver?: Driver
  /** The path of Chrome, Chromium or Edge. By default one is looked for. */
  readonly browser?: string
  readonly signal?: AbortSignal
}

/** A line to the process that holds a GPU. Objects must survive JSON. */
export interface Channel {
  send(message: object | Uint8Array): void
  /** Fails if the process stops, or says nothing for `patience` milliseconds. */
  receive(signal: AbortSignal | undefined, patience: number): Promise<object | Uint8Array>
  /** Finds the file that the process has written `marker` into, and gives a way to fill an array from it. */
  openRing(marker: string): ((data: Float32Array, offset: number) => void) | undefined
  close(): Promise<void>
}

/** Tries each way to start, until `connect` finds the renderer that was asked for. */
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
