/** Compiles WebAssembly. Code holds no data, so a graph with other pixels finds its module here. */
import { RecentCache } from '../../../compiler/cache.ts'

const modules = new RecentCache<string, Promise<WebAssembly.Module>>(32)

/** A policy refuses even the empty module. Any other failure is ours. */
async function explained(error: unknown): Promise<never> {
  await WebAssembly.compile(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0)).catch(() => {
    throw new Error(
      "This page's content security policy forbids WebAssembly. Allow 'wasm-unsafe-eval', or use sampler or noiseloom/webgpu.",
      { cause: error },
    )
  })
  throw error
}

export const compileModule = (bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> =>
  modules.get(bytes.join(), () => WebAssembly.compile(bytes).catch(explained))
