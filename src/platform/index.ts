/**
 * All that needs Node: files, threads and browsers. `NODE` lends the last two to the engines, and
 * `bake` and `tiles` join a plan, an engine and the file system.
 */

import { type Baker, type BakerOptions, bakerOn } from '../baker/index.ts'
import { NODE_RUNNERS } from '../engines/choose.ts'
import type { Platform } from '../engines/platform.ts'
import { mayHaveGpu } from './browser/drivers.ts'
import { findDawn } from './dawn/drivers.ts'
import { NODE_THREADS } from './threads.ts'

export const NODE: Platform = {
  ...NODE_THREADS,
  mayHaveGpu,
  hasDawn: () => !!findDawn(),
  openDawn: async (...args) => (await import('./dawn/channel.ts')).openDawn(...args),
  // Loading what drives a browser takes longer than a small bake.
  openPage: async (...args) => (await import('./browser/channel.ts')).openPage(...args),
}

/** Bakes grids and samples lists of points on the CPU, with WebAssembly SIMD on worker threads. */
export const createBaker = (options: BakerOptions = {}): Baker =>
  bakerOn(NODE_THREADS, NODE_RUNNERS, options)
