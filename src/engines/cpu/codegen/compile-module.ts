/**
 * Compiles and caches WebAssembly. A module holds no data, so graphs that differ only in their pixels
 * share one.
 */
import { RecentCache } from '../../../base/recent-cache.ts'

const modules = new RecentCache<string, Promise<WebAssembly.Module>>(32)

const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]

/** Chromium refuses to compile what a page's policy forbids, and WebKit to instantiate it. */
async function compileIfAllowed(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> {
  try {
    new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(EMPTY_MODULE)))
  } catch (cause) {
    throw new Error(
      "WebAssembly is missing, or the page's policy forbids it. Allow 'wasm-unsafe-eval', or use sampler or the reference engine.",
      { cause },
    )
  }
  return WebAssembly.compile(bytes)
}

export const compileModule = (bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> =>
  modules.get(bytes.join(), () => compileIfAllowed(bytes))
