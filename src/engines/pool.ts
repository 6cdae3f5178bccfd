/** Runs the SIMD engine's tasks on threads, or on this one. */
import { Inbox } from './inbox.ts'
import { createRunner, type Done, type Runnable, type Task } from './simd/runner.ts'

type Samples = Float32Array<ArrayBuffer>

export interface Thread {
  postMessage(task: Task, transfer: ArrayBuffer[]): void
  terminate(): unknown
}

/** Starts a thread that answers each message with `(${runner})()(message)`, into the inbox. */
export type StartThread = (runner: string, inbox: Inbox<Done>) => Thread

export interface Work {
  readonly runnable: Runnable
  readonly count: number
  taskAt(place: number): Omit<Task, 'data'>
  /** It would be done before threads could start. */
  readonly isSmall: boolean
  /** Where the caller will put the samples. This thread puts them there at once. */
  readonly into?: Float32Array
}

interface Member {
  readonly thread: Thread
  readonly inbox: Inbox<Done>
  has?: Runnable
}

const MOST_BUSY_MS = 50
/** Each thread has a task in hand for when it finishes. */
const TASKS_AHEAD = 2

function thisThread(inbox: Inbox<Done>): Thread {
  const run = createRunner()
  return { postMessage: (task) => inbox.put(run(task)), terminate() {} }
}

export class Pool {
  readonly size: number
  private readonly start: StartThread
  private readonly members = new Map<number, Member>()
  /** New memory is slow, so arrays go round. */
  private readonly spare: ArrayBuffer[] = []

  private lastPause = performance.now()

  /** With a size of 0, all runs on this thread. */
  constructor(size: number, start: StartThread) {
    this.size = size
    this.start = start
  }

  /** Gives the samples of each task, in order. An array is used again once the next is asked for. */
  async *run(
    { runnable, count, taskAt, isSmall, into }: Work,
    signal?: AbortSignal,
  ): AsyncGenerator<Done> {
    const threads = isSmall ? 0 : Math.min(this.size, count)
    const memberFor = (place: number): Member => this.member(threads ? place % threads : -1)
    const isInPlace = into && !threads
    let [asked, taken, filled] = [0, 0, 0]
    try {
      while (taken < count) {
        for (; asked < Math.min(count, taken + (TASKS_AHEAD * threads || 1)); asked++) {
          const [task, member] = [taskAt(asked), memberFor(asked)]
          const length = task.width * task.height * runnable.channels
          const data = isInPlace
            ? (into.subarray(filled, filled + length) as Samples)
            : this.room(length)
          member.thread.postMessage(
            { ...task, data, runnable: member.has === runnable ? undefined : runnable },
            [data.buffer],
          )
          member.has = runnable
          filled += length
        }
        const done = await memberFor(taken).inbox.take(signal)
        taken++
        yield done
        if (!isInPlace) this.spare.push(done.data.buffer)
        if (!threads) await this.pause()
      }
    } finally {
      if (taken < asked) this.close()
    }
  }

  /** It starts again when it is next needed. */
  close(): void {
    for (const { thread, inbox } of this.members.values()) {
      thread.terminate()
      inbox.fail(new Error('The baker was disposed before it had finished.'))
    }
    this.members.clear()
    this.spare.length = 0
  }

  private member(place: number): Member {
    const known = this.members.get(place)
    if (known) return known
    const inbox = new Inbox<Done>()
    const member = {
      inbox,
      thread: place < 0 ? thisThread(inbox) : this.start(`${createRunner}`, inbox),
    }
    this.members.set(place, member)
    return member
  }

  /** Events, such as a request to stop, need a turn now and then. */
  async pause(): Promise<void> {
    if (performance.now() - this.lastPause < MOST_BUSY_MS) return
    await new Promise((resume) => setTimeout(resume))
    this.lastPause = performance.now()
  }

  private room(length: number): Samples {
    const buffer = this.spare.pop()
    return buffer && buffer.byteLength >= 4 * length
      ? new Float32Array(buffer, 0, length)
      : new Float32Array(length)
  }
}
