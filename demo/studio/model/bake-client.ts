import type { Baked, News, Order } from './bake.worker.ts'

/** It stays between bakes, and so keeps its erosion. */
let worker: Worker | undefined

export function bake(
  order: Order,
  signal: AbortSignal,
  onProgress: (done: number) => void,
): Promise<Baked> {
  worker ??= new Worker(new URL('bake.worker.ts', import.meta.url), { type: 'module' })
  const own = worker
  return new Promise((resolve, reject) => {
    function end(reason: unknown): void {
      own.terminate()
      worker = undefined
      reject(reason)
    }
    signal.addEventListener('abort', () => end(signal.reason))
    own.onerror = () =>
      end(
        new Error(
          'The bake stopped, perhaps for want of memory. Try a smaller size, or the command.',
        ),
      )
    own.onmessage = ({ data }: MessageEvent<News>) => {
      if ('done' in data) onProgress(data.done)
      else if ('baked' in data) resolve(data.baked)
      else reject(new Error(data.problem))
    }
    own.postMessage(order)
  })
}
