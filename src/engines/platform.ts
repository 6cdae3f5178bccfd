/** What the engines need of the system that they run on. `platform/` provides it for Node. */
import type { Driver } from './drivers.ts'
import type { Threads } from './pool.ts'

export interface BrowserOptions {
  /** Insists on one kind of GL driver. By default the best that works is taken. */
  readonly driver?: Driver
  /** The path of Chrome, Chromium or Edge. By default one is looked for. */
  readonly browser?: string
  readonly signal?: AbortSignal
}

/** A line to a worker in a headless browser. Objects travel as JSON. */
export interface PageChannel {
  send(message: object | Uint8Array): void
  /** Fails if the browser stops, or says nothing for `patience` milliseconds. */
  receive(signal: AbortSignal | undefined, patience: number): Promise<object | Uint8Array>
  /** Finds the file that the page has written `marker` into, and gives a way to fill an array from it. */
  openFile(marker: string): ((data: Float32Array, offset: number) => void) | undefined
  close(): Promise<void>
}

export interface Platform extends Threads {
  mayHaveGpu(): boolean
  /** Tries each browser and driver, until `connect` finds the renderer that was asked for. */
  openPage<T extends { readonly renderer: string; close(): unknown }>(
    options: BrowserOptions,
    connect: (channel: PageChannel) => Promise<T>,
  ): Promise<T>
}
