/** Finds why a child process failed, from its standard error. */
import type { ChildProcess } from 'node:child_process'

/** How much of the end of standard error is kept, in characters. */
const MAX_TAIL_LENGTH = 2 ** 16
/** How long to wait for standard error to close. */
const CLOSE_TIMEOUT_MS = 500

/** Patterns for the cause, most specific first. Browsers and drivers also log much that is harmless. */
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

/** Matches warnings and stack frames, which are dropped: Dawn prints many as it starts. */
const WARNINGS = /^(Warning: |\s+at ).*$/gm

/**
 * Returns a function that waits for standard error to close, and returns a sentence with the cause, or
 * an empty string.
 */
export function lastWordsOf(child: ChildProcess): () => Promise<string> {
  let text = ''
  child.stderr?.on('data', (chunk) => {
    text = (text + chunk).slice(-MAX_TAIL_LENGTH)
  })
  const closed = new Promise((resolve) => child.stderr?.once('close', resolve))
  return async () => {
    await Promise.race([
      closed,
      new Promise((resolve) => setTimeout(resolve, CLOSE_TIMEOUT_MS).unref()),
    ])
    text = text.replace(WARNINGS, '')
    const [pattern, remedy] = CAUSES.find(([cause]) => cause.test(text)) ?? [/.*$/, '']
    const line = pattern
      .exec(text.trim())?.[0]
      .replace(/^\[.*?\] /, '')
      .slice(0, 300)
    return line ? `It said: ${line.replace(/[^.!]$/, '$&.')}${remedy}` : ''
  }
}
