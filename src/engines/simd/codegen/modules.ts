/** Compiles WebAssembly. Code holds no data, so a graph with other pixels finds its module here. */
import { RecentCache } from '../../../compiler/cache.ts'

const modules = new RecentCache<string, Promise<WebAssembly.Module>>(32)

export const compileModule = (bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module> =>
  modules.get(bytes.join(), () => WebAssembly.compile(bytes))
