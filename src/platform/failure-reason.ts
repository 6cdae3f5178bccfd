/** What a process that failed had to say on its standard error. */
import type { ChildProcess } from 'node:child_process'

const MOST_KEPT = 2 ** 16
const PATIENCE_MS = 500

/** Most telling first. Browsers and drivers also log much that is harmless. */
const CAUSES: readonly (readonly [RegExp, remedy: string])[] = [
  [
    /error while loading shared libraries.*|.*cannot open shared object.*/,
    ' Install that library.',
  ],
  [
    /No usable sandbox.*|.*(SUID sandbox|new namespace).*/,
    ' Allow unprivileged user namespaces, or use --engine webgpu or cpu.',
  ],
  [/.*(FATAL|Assertion|\w*Error:).*/, ''],
]

/** Dawn warns of much as it starts. */
const WARNINGS = /^(Warning: |\s+at ).*$/gm

/** Gives a function that waits for the process to close its output, and gives the cause, if it named one. */
export function lastWordsOf(child: ChildProcess): () => Promise<string> {
  let text = ''
  child.stderr?.on('data', (chunk) => {
    text = (text + chunk).slice(-MOST_KEPT)
  })
  const closed = new Promise((resolve) => child.stderr?.once('close', resolve))
  return async () => {
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS).unref())])
    text = text.replace(WARNINGS, '')
    const [pattern, remedy] = CAUSES.find(([cause]) => cause.test(text)) ?? [/.*$/, '']
    const line = pattern
      .exec(text.trim())?.[0]
      .replace(/^\[.*?\] /, '')
      .slice(0, 300)
    return line ? `It said: ${line.replace(/[^.!]$/, '$&.')}${remedy}` : ''
  }
}
