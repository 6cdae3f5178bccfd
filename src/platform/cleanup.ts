/** Makes sure that temporary files and browsers go, however the process ends short of SIGKILL. */

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const pending = new Set<() => void>()
let isEnding = false

function cleanAll(): void {
  isEnding = true
  for (const clean of [...pending].reverse()) clean()
  isEnding = false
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

/**
 * Returns a function that runs `clean`, once. If nobody calls it, the end of the process does.
 * It never throws, since that would cost finished work. A cleanup that fails, as on Windows while another
 * program holds a file, is tried once more at the end.
 */
export function atExit(clean: () => void): () => void {
  const once = (): void => {
    if (!pending.delete(once)) return
    try {
      clean()
    } catch {
      if (!isEnding) pending.add(once)
    }
    if (pending.size === 0) listen('removeListener')
  }
  if (pending.size === 0) listen('prependListener')
  pending.add(once)
  return once
}
