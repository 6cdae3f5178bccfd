/** Runs tasks on threads, or on this one, and gives their samples in order. */

import { checkNumber } from '../../base/checks.ts'
import type { Digest } from '../../jobs/digest.ts'
import { Inbox } from './inbox.ts'
import { pause } from './pause.ts'

type Samples = Float32Array<ArrayBuffer>

/** What a thread is sent. */
export type Message<Setup, Task> = Task & {
  /** Left out if it is the one of the task before. */
  readonly setup?: Setup
  /** Takes the samples. */
  readonly data: Samples
}

export interface Done {
  readonly data: Samples
  /** If the runner has found them. NaN, unless every sample is finite. */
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
  /** How many to use. With 0, all runs on this thread. */
  readonly cores: number
  /** Starts a thread that hands each message to its runner, and puts the answer into the inbox. */
  startThread(script: ThreadScript, inbox: Inbox<Done>): Thread
}

/** The same, with as many as the user asks for. */
export const withThreads = <T extends Threads>(threads: T, count = threads.cores): T => ({
  ...threads,
  cores: checkNumber('threads', count, { min: 0, max: 1024, whole: true }),
})

/** One kind of work, and the two ways to do it. */
export interface RunnerType<Setup, Task> {
  /** For this thread. */
  create(): (message: Message<Setup, Task>) => Done
  /** For other threads. Without one, all the work is done on this thread. */
  readonly script?: ThreadScript
  /** A setup as it travels to a thread, if it cannot go as it is. */
  pack?(setup: Setup): unknown
}

export interface Work<Setup, Task> {
  readonly setup: Setup
  readonly count: number
  /** `length` is the number of floats that it gives, and `spare` the bytes that it wants after them. */
  taskAt(index: number): Task & { readonly length: number; readonly spare?: number }
  /** Puts samples into a task's array before it is sent. Tasks are filled in order. */
  fill?(data: Float32Array): unknown
  /** It would be done before threads could start. */
  readonly isSmall: boolean
  /** Where the caller will put the samples. This thread puts them there at once. */
  readonly into?: Float32Array
}

interface Member {
  readonly thread: Thread
  readonly inbox: Inbox<Done>
  setup?: unknown
}

/** Each thread has a task in hand for when it finishes. */
const TASKS_AHEAD = 2

const THIS_THREAD = -1

export class Pool<Setup, Task> {
  readonly size: number
  private readonly runner: RunnerType<Setup, Task>
  private readonly threads?: Threads
  private readonly members = new Map<number, Member>()
  /** New memory is slow, so arrays go round. */
  private readonly buffers: ArrayBuffer[] = []

  /** Without `threads`, all runs on this thread. */
  constructor(runner: RunnerType<Setup, Task>, threads?: Threads) {
    this.runner = runner
    this.threads = threads
    this.size = threads && runner.script ? threads.cores : 0
  }

  /** Gives the samples of each task, in order. An array is used again once the next is asked for. */
  async *run(
    { setup, count, taskAt, fill, isSmall, into }: Work<Setup, Task>,
    signal?: AbortSignal,
  ): AsyncGenerator<Done> {
    const threads = isSmall ? 0 : Math.min(this.size, count)
    const memberFor = (task: number): Member => this.member(threads ? task % threads : THIS_THREAD)
    const packed = threads && this.runner.pack ? this.runner.pack(setup) : setup
    const isInPlace = into && !threads
    let [asked, taken, filled] = [0, 0, 0]
    try {
      while (taken < count) {
        for (; asked < Math.min(count, taken + (TASKS_AHEAD * threads || 1)); asked++) {
          const [task, member] = [taskAt(asked), memberFor(asked)]
          const data = isInPlace
            ? (into.subarray(filled, filled + task.length) as Samples)
            : this.room(task.length, task.spare)
          if (fill) await fill(data)
          const message = { data, setup: member.setup === setup ? undefined : packed, ...task }
          member.thread.postMessage(message, [data.buffer])
          member.setup = setup
          filled += task.length
        }
        const done = await memberFor(taken).inbox.take(signal)
        taken++
        yield done
        if (!isInPlace) this.buffers.push(done.data.buffer)
        if (!threads) await pause()
      }
    } finally {
      if (taken < asked) this.close()
    }
  }

  /** Starts the threads ahead of their work, which takes them a while. */
  start(): void {
    for (let number = 0; number < this.size; number++) this.member(number)
  }

  /** It starts again when it is next needed. */
  close(): void {
    for (const { thread, inbox } of this.members.values()) {
      thread.terminate()
      inbox.fail(new Error('The baker was disposed before it had finished.'))
    }
    this.members.clear()
    this.buffers.length = 0
  }

  private member(number: number): Member {
    const known = this.members.get(number)
    if (known) return known
    const inbox = new Inbox<Done>()
    const { script } = this.runner
    const thread =
      this.threads && script && number !== THIS_THREAD
        ? this.threads.startThread(script, inbox)
        : this.thisThread(inbox)
    this.members.set(number, { inbox, thread })
    return this.member(number)
  }

  private thisThread(inbox: Inbox<Done>): Thread {
    const run = this.runner.create()
    return {
      postMessage: (message) => inbox.put(run(message as Message<Setup, Task>)),
      terminate() {},
    }
  }

  private room(length: number, spare = 0): Samples {
    const [used, bytes] = [this.buffers.pop(), 4 * length + spare]
    return new Float32Array(
      used && used.byteLength >= bytes ? used : new ArrayBuffer(bytes),
      0,
      length,
    )
  }
}
