/**
 * A queue of messages from a thread or a process. After a failure, `take` returns what is queued, and
 * then throws.
 */
export class Inbox<T> {
  private readonly messages: T[] = []
  private failure?: { readonly reason: unknown }
  private wake = (): void => {}

  put(message: T): void {
    this.messages.push(message)
    this.wake()
  }

  fail(reason: unknown): void {
    this.failure ??= { reason }
    this.wake()
  }

  /** Like `take`, but fails the inbox if no message arrives within `timeoutMs`. `sender` is named in the error. */
  takeWithin(signal: AbortSignal | undefined, timeoutMs: number, sender: string): Promise<T> {
    const timer = setTimeout(() => this.fail(new Error(`${sender} stopped answering.`)), timeoutMs)
    return this.take(signal).finally(() => clearTimeout(timer))
  }

  async take(signal?: AbortSignal): Promise<T> {
    const onAbort = (): void => this.wake()
    signal?.addEventListener('abort', onAbort)
    while (this.messages.length === 0 && !this.failure && !signal?.aborted) {
      await new Promise<void>((resolve) => {
        this.wake = resolve
      })
    }
    signal?.removeEventListener('abort', onAbort)
    signal?.throwIfAborted()
    if (this.messages.length > 0) return this.messages.shift() as T
    throw this.failure?.reason
  }
}
