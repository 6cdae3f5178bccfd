/** Runs a bake in the worker, with progress and cancellation. */
import type { BakeMessage, BakeRequest, BakeResult } from './bake.worker.ts'

/** The worker is reused between bakes, so that its cached erosions are too. */
let worker: Worker | undefined

export function bake(
  request: BakeRequest,
  signal: AbortSignal,
  onProgress: (done: number) => void,
): Promise<BakeResult> {
  worker ??= new Worker(new URL('bake.worker.ts', import.meta.url), { type: 'module' })
  const running = worker
  return new Promise((resolve, reject) => {
    function terminate(reason: unknown): void {
      running.terminate()
      worker = undefined
      reject(reason)
    }
    signal.addEventListener('abort', () => terminate(signal.reason))
    running.onerror = () =>
      terminate(
        new Error(
          'The bake stopped, perhaps for want of memory. Try a smaller size, or the command.',
        ),
      )
    running.onmessage = ({ data }: MessageEvent<BakeMessage>) => {
      if ('done' in data) onProgress(data.done)
      else if ('baked' in data) resolve(data.baked)
      else reject(new Error(data.problem))
    }
    running.postMessage(request)
  })
}
