/**
 * A pool that runs tasks on threads, or on the calling one, and yields their samples in order. A
 * runner is the function that does a task. A setup, such as compiled code, is what a series of tasks
 * share: each thread receives it once.
 */

import { checkNumber } from '../../base/checks.ts'
import type { Digest } from '../../jobs/digest.ts'
import { Inbox } from './inbox.ts'
import { pause } from './pause.ts'

type Samples = Float32Array<ArrayBuffer>

/** What a thread is sent. */
export type Message<Setup, Task> = Task & {
  /** Omitted if the thread already has this setup from its previous task. */
  readonly setup?: Setup
  /** The array that receives the samples. */
  readonly data: Samples
}

/** A thread's reply to a task. */
export interface TaskResult {
  readonly data: Samples
  /** The least and greatest sample, if the runner computed them. They are NaN unless every sample is finite. */
  readonly extremes?: [number, number]
  readonly digests?: Digest[][]
}

/** What a thread runs: the `?script` import of a module that exports `createRunner`. */
export type ThreadScript = string

export interface Thread {
  postMessage(message: object, transfer: ArrayBuffer[]): void
  terminate(): unknown
}

export interface Threads {
  /** The number of threads to use. With 0, everything runs on the calling thread. */
  readonly cores: number
  /** Starts a thread that hands each message to its runner, and puts the answer into the inbox. */
  startThread(script: ThreadScript, inbox: Inbox<TaskResult>): Thread
}

/** Returns a copy of `threads` with the number of threads that the user asked for. */
export const withThreads = <T extends Threads>(threads: T, count = threads.cores): T => ({
  ...threads,
  cores: checkNumber('threads', count, { min: 0, max: 1024, whole: true }),
})

/** One kind of work, in a form for the calling thread and a form for other threads. */
export interface RunnerType<Setup, Task> {
  /** Creates a runner on the calling thread. */
  create(): (message: Message<Setup, Task>) => TaskResult
  /** The code for other threads. Without it, all the work is done on the calling thread. */
  readonly script?: ThreadScript
  /** Serialises a setup that cannot be posted to a thread as it is. */
  pack?(setup: Setup): unknown
}

export interface Work<Setup, Task> {
  readonly setup: Setup
  readonly count: number
  /**
   * Returns a task. `length` is the number of floats that it computes, and `spare` the free bytes that
   * it needs after them.
   */
  taskAt(index: number): Task & { readonly length: number; readonly spare?: number }
  /** Puts samples into a task's array before it is sent. Tasks are filled in order. */
  fill?(data: Float32Array): unknown
  /** Whether the work would be done before threads could start, and so stays on the calling thread. */
  readonly isSmall: boolean
  /**
   * The array in which the caller will collect the samples. Work on the calling thread writes straight
   * into it.
   */
  readonly into?: Float32Array
}

interface PoolWorker {
  readonly thread: Thread
  readonly inbox: Inbox<TaskResult>
  setup?: unknown
}

/** The tasks in flight for each thread: one running and one queued, so that it never idles. */
const TASKS_AHEAD = 2

const THIS_THREAD = -1

export class Pool<Setup, Task> {
  readonly size: number
  private readonly runner: RunnerType<Setup, Task>
  private readonly threads?: Threads
  private readonly workers = new Map<number, PoolWorker>()
  /** Sample buffers to reuse, since new memory is slow to touch. */
  private readonly buffers: ArrayBuffer[] = []

  /** Without `threads`, all runs on this thread. */
  constructor(runner: RunnerType<Setup, Task>, threads?: Threads) {
    this.runner = runner
    this.threads = threads
    this.size = threads && runner.script ? threads.cores : 0
  }

  /** Yields the samples of each task, in order. Each array is recycled as soon as the next is requested. */
  async *run(
    { setup, count, taskAt, fill, isSmall, into }: Work<Setup, Task>,
    signal?: AbortSignal,
  ): AsyncGenerator<TaskResult> {
    const threads = isSmall ? 0 : Math.min(this.size, count)
    const workerFor = (task: number): PoolWorker =>
      this.worker(threads ? task % threads : THIS_THREAD)
    const packed = threads && this.runner.pack ? this.runner.pack(setup) : setup
    const isInPlace = into && !threads
    let sent = 0
    let received = 0
    let filled = 0
    try {
      while (received < count) {
        for (; sent < Math.min(count, received + (TASKS_AHEAD * threads || 1)); sent++) {
          const task = taskAt(sent)
          const worker = workerFor(sent)
          const data = isInPlace
            ? (into.subarray(filled, filled + task.length) as Samples)
            : this.allocateSamples(task.length, task.spare)
          if (fill) await fill(data)
          const message = { data, setup: worker.setup === setup ? undefined : packed, ...task }
          worker.thread.postMessage(message, [data.buffer])
          worker.setup = setup
          filled += task.length
        }
        const done = await workerFor(received).inbox.take(signal)
        received++
        yield done
        if (!isInPlace) this.buffers.push(done.data.buffer)
        if (!threads) await pause()
      }
    } finally {
      // Replies to abandoned tasks would be mistaken for those of the next run.
      if (received < sent) this.close()
    }
  }

  /** Starts the threads before there is work, since starting takes a while. */
  start(): void {
    for (let number = 0; number < this.size; number++) this.worker(number)
  }

  /** Terminates the threads. The pool starts new ones when it next needs them. */
  close(): void {
    for (const { thread, inbox } of this.workers.values()) {
      thread.terminate()
      inbox.fail(new Error('The baker was disposed before it had finished.'))
    }
    this.workers.clear()
    this.buffers.length = 0
  }

  private worker(number: number): PoolWorker {
    const known = this.workers.get(number)
    if (known) return known
    const inbox = new Inbox<TaskResult>()
    const { script } = this.runner
    const thread =
      this.threads && script && number !== THIS_THREAD
        ? this.threads.startThread(script, inbox)
        : this.thisThread(inbox)
    this.workers.set(number, { inbox, thread })
    return this.worker(number)
  }

  private thisThread(inbox: Inbox<TaskResult>): Thread {
    const run = this.runner.create()
    return {
      postMessage: (message) => inbox.put(run(message as Message<Setup, Task>)),
      terminate() {},
    }
  }

  private allocateSamples(length: number, spare = 0): Samples {
    const recycled = this.buffers.pop()
    const bytes = 4 * length + spare
    return new Float32Array(
      recycled && recycled.byteLength >= bytes ? recycled : new ArrayBuffer(bytes),
      0,
      length,
    )
  }
}
