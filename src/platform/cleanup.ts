/** Makes sure that temporary files and browsers go, however the process ends short of SIGKILL. */

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const pending = new Set<() => void>()

function cleanAll(): void {
  for (const clean of [...pending].reverse()) clean()
}

/** A program that listens for the signal decides for itself whether to end. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return
  cleanAll()
  process.kill(process.pid, signal)
}

function listen(method: 'prependListener' | 'removeListener'): void {
  for (const signal of SIGNALS) process[method](signal, onSignal)
  process[method]('exit', cleanAll)
}

/** Gives a function that runs `clean`, once. If nobody calls it, the end of the process does. */
export function atExit(clean: () => void): () => void {
  const once = (): void => {
    if (!pending.delete(once)) return
    try {
      clean()
    } finally {
      if (pending.size === 0) listen('removeListener')
    }
  }
  if (pending.size === 0) listen('prependListener')
  pending.add(once)
  return once
}
