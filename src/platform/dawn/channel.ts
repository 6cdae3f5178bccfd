/** Starts the `webgpu` engine's process, and carries messages to and from it. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { driverOf } from '../../engines/gpu-common/drivers.ts'
import type { Channel, OpenChannel } from '../../engines/platform.ts'
import { Inbox } from '../../engines/threads/inbox.ts'
import { atExit } from '../cleanup.ts'
import { lastWordsOf } from '../failure-reason.ts'
import { removeQuietly } from '../files.ts'
import { ringReader } from '../ring-reader.ts'
import { findDawn, type Setup, setupsFor } from './drivers.ts'
import type { ProcessSettings } from './process.ts'
import processScript from './process.ts?script'

/** The ring's file descriptor in the child: after the three standard streams and the IPC channel. */
const RING_DESCRIPTOR = 4
const MAX_LAUNCHES = 3

class ProcessEnded extends Error {}

function start(entry: string, { options, env }: Setup): Channel {
  // The child runs in a temporary folder, so that any crash dump is removed with it.
  const folder = mkdtempSync(join(tmpdir(), 'noiseloom-'))
  const remove = atExit(() =>
    rmSync(folder, { recursive: true, force: true, maxRetries: 10, retryDelay: 20 }),
  )
  const ring = openSync(join(folder, 'ring'), 'w+')
  removeQuietly(join(folder, 'ring'))
  const child = spawn(process.execPath, ['--input-type=commonjs', '-'], {
    cwd: folder,
    env: {
      ...process.env,
      // The parent's flags and preloads are not for the child.
      NODE_OPTIONS: '',
      WATCH_REPORT_DEPENDENCIES: '',
      // Under Electron, `execPath` would otherwise start the application again.
      ELECTRON_RUN_AS_NODE: '1',
      ...env,
    },
    stdio: ['pipe', 'ignore', 'pipe', 'ipc', ring],
    serialization: 'advanced',
  })
  // The program goes through standard input, since it is far too long for a command line on Windows.
  // If the write fails, the process has ended, and that is reported below.
  const settings: ProcessSettings = { dawnPath: entry, dawnOptions: options, ring: RING_DESCRIPTOR }
  child.stdin?.on('error', () => {}).end(`${processScript}.start(${JSON.stringify(settings)})`)
  const kill = atExit(() => {
    child.kill('SIGKILL')
    closeSync(ring)
  })
  const inbox = new Inbox<object>()
  const lastWords = lastWordsOf(child)
  const ended = once(child, 'exit').then(
    ([code, signal]) => `The WebGPU process ended with ${signal ?? `code ${code}`}.`,
    (error) => `The WebGPU process failed: ${error.message}.`,
  )
  ended.then(async (how) => inbox.fail(new ProcessEnded(`${how} ${await lastWords()}`.trim())))
  child.on('message', (message: object) => inbox.put(message))
  return {
    // If it cannot be sent, the process has ended, and that is reported.
    send: (message) => child.send(message, () => {}),
    receive: (signal, patience) => inbox.takeWithin(signal, patience, 'The WebGPU process'),
    openRing: () => ringReader(ring, folder),
    async close() {
      kill()
      await ended
      remove()
    },
  }
}

export const openDawn: OpenChannel = async (options, connect) => {
  const entry = findDawn()
  if (!entry)
    throw new Error(
      'The webgpu engine needs the package webgpu. Run npm install webgpu beside noiseloom, or use --engine gpu or cpu.',
    )
  const failures = new Set<string>()
  // Retry the same driver if the process died: that does not show the driver at fault, and the next one
  // gives other bits.
  for await (const setup of setupsFor(options))
    for (let attempt = 1, mayRetry = true; mayRetry; attempt++) {
      const channel = start(entry, setup)
      try {
        const connection = await connect(channel)
        if (driverOf(connection.renderer) === setup.driver) return connection
        throw new Error(`gave ${connection.renderer} instead`)
      } catch (error) {
        await channel.close()
        options.signal?.throwIfAborted()
        failures.add(`\n  ${setup.driver}: ${(error as Error).message.split('\n')[0]}`)
        mayRetry = error instanceof ProcessEnded && attempt < MAX_LAUNCHES
      }
    }
  const which = options.driver ? ` on the ${options.driver} driver` : ''
  const tried = failures.size > 0 ? ` Tried:${[...failures].join('')}` : ''
  throw new Error(`No WebGPU adapter was found${which}. Use --engine gpu or cpu.${tried}`)
}
