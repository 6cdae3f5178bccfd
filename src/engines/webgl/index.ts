/** The gpu engine: a headless browser bakes, and Node takes the samples. */
import { closeSync, openSync, readSync } from 'node:fs'
import type { WebSocket } from 'ws'
import type { Band, Engine, Job } from '../../bake/job.ts'
import {
  type BrowserOptions,
  type Launched,
  START_TIMEOUT_MS,
  withBestDriver,
} from '../../platform/browser/launch.ts'
import { findRing } from '../../platform/browser/ring.ts'
import { servePage } from '../../platform/browser/server.ts'
import { Inbox } from '../inbox.ts'
import { type FromPage, packJob, type ToPage } from './protocol.ts'

/** A band takes a fraction of a second, but a software driver may compile a large graph for minutes. */
const BAND_TIMEOUT_MS = 600_000

export interface GpuEngine extends Engine {
  readonly hasRing: boolean
  /** `tuning` overrides how the work is cut and carried, which must never change a sample. */
  bands(
    job: Job,
    signal?: AbortSignal,
    tuning?: { blockSamples?: number; useRing?: boolean },
  ): AsyncIterable<Band>
}

async function connect(
  { browser, profile, close }: Launched,
  signal?: AbortSignal,
): Promise<GpuEngine> {
  const server = await servePage()
  const inbox = new Inbox<FromPage | Buffer>()
  const stopped = (): void => inbox.fail(new Error('The browser stopped.'))
  let socket: WebSocket | undefined
  let ring: number | undefined
  let isBusy = false
  const send = (message: ToPage): void => socket?.send(JSON.stringify(message))
  browser.on('disconnected', stopped)
  server.onSocket((opened) => {
    socket = opened.on('close', stopped).on('error', stopped)
    socket.on('message', (data: Buffer, isBinary) =>
      inbox.put(isBinary ? data : JSON.parse(data.toString())),
    )
  })

  async function receive(
    abort: AbortSignal | undefined,
    patience: number,
  ): Promise<FromPage | Buffer> {
    const timer = setTimeout(
      () => inbox.fail(new Error('The browser stopped answering.')),
      patience,
    )
    const message = await inbox.take(abort).finally(() => clearTimeout(timer))
    if (!Buffer.isBuffer(message) && message.type === 'failed') throw new Error(message.message)
    return message
  }

  async function* bands(
    ...[job, abort, tuning = {}]: Parameters<GpuEngine['bands']>
  ): AsyncGenerator<Band> {
    const { blockSamples, useRing = true } = tuning
    if (isBusy) throw new Error('This engine has a bake that did not finish. Open another.')
    isBusy = true
    send({ type: 'bake', job: packJob(job), useRing: useRing && ring !== undefined, blockSamples })
    let room = new Float32Array(0)
    for (let firstRow = 0; ; ) {
      const message = await receive(abort, BAND_TIMEOUT_MS)
      if (!Buffer.isBuffer(message) && message.type !== 'band') break
      const length = Buffer.isBuffer(message) ? message.length / 4 : message.length
      if (room.length < length) room = new Float32Array(length)
      const data = room.subarray(0, length)
      if (Buffer.isBuffer(message)) new Uint8Array(room.buffer).set(message)
      else if (
        readSync(ring as number, data, 0, data.byteLength, message.offset) < data.byteLength
      ) {
        throw new Error(`The browser's samples could not be read from ${profile}.`)
      }
      send({ type: 'taken' })
      yield { firstRow, data }
      firstRow += length / job.grid.width / job.grid.channels
    }
    isBusy = false
  }

  async function shutDown(): Promise<void> {
    if (ring !== undefined) closeSync(ring)
    ring = undefined
    server.close()
    close()
  }

  try {
    const [page] = await browser.pages()
    page.on('error', stopped)
    await page.goto(server.url)
    const { renderer, marker } = (await receive(signal, START_TIMEOUT_MS)) as FromPage & {
      type: 'ready'
    }
    const ringPath = marker && findRing(profile, marker)
    if (ringPath) ring = openSync(ringPath, 'r')
    return { name: 'gpu', renderer, hasRing: ring !== undefined, bands, close: shutDown }
  } catch (error) {
    await shutDown()
    throw error
  }
}

/** It takes one bake at a time, and none after one that was left unfinished. */
export function openGpu(options: BrowserOptions): Promise<GpuEngine> {
  return withBestDriver(options, (launched) => connect(launched, options.signal))
}
