/**
 * An engine whose GPU lives in another process, so that a driver's crash is not ours. `gpu` has a
 * worker in a headless browser, and `webgpu` a Node process with Dawn. Each runs `server`, and this
 * file takes its bands.
 */

import type { Numbers } from '../../compiler/resource.ts'
import { bytesOf } from '../../formats/writer.ts'
import { compile } from '../../graph/lower.ts'
import { spacingOf } from '../../jobs/anchor-spacing.ts'
import type { Band, Engine } from '../../jobs/engine.ts'
import { bandRows, type Job } from '../../jobs/job.ts'
import { type PackedImage, packJob } from '../packed-job.ts'
import type { BrowserOptions, Channel, Platform } from '../platform.ts'
import {
  type Adapter,
  type BandHeader,
  type EngineMessage,
  errorOf,
  type ImageHeader,
  type Reply,
} from './protocol.ts'

const START_TIMEOUT_MS = 30_000
/** A band takes a fraction of a second, but a software driver may compile a large graph for minutes. */
const BAND_TIMEOUT_MS = 600_000

/** The operations that a slow software driver does in a millisecond. */
const SLOWEST_RATE = 2e5

/** The timeout for a band after the first, when the shader has compiled and only drawing is left. */
function laterBandTimeout({ field, grid, settings }: Job): number {
  const samples = grid.width * Math.min(grid.height, bandRows(grid))
  const work = samples * compile(field, 2, settings).cost.work
  return Math.min(START_TIMEOUT_MS + work / SLOWEST_RATE, BAND_TIMEOUT_MS)
}

/** An image is sent in binary messages of at most this size. */
const MESSAGE_BYTES = 2 ** 23

export interface GpuEngine extends Engine, Adapter {
  readonly limits: Adapter['limits']
  readonly hasRing: boolean
  /** `tuning` overrides how the work is cut and carried, which must never change a sample. */
  bands(
    job: Job,
    signal?: AbortSignal,
    tuning?: { blockSamples?: number; useRing?: boolean },
  ): AsyncIterable<Band>
}

function sendImage(channel: Channel, { data, ...header }: PackedImage): void {
  const { buffer, byteOffset, byteLength, length } = data as Numbers
  const type = data.constructor.name as ImageHeader['type']
  channel.send({ type: 'image', image: { ...header, type, length } } satisfies EngineMessage)
  const bytes = new Uint8Array(buffer, byteOffset, byteLength)
  for (let start = 0; start < byteLength; start += MESSAGE_BYTES)
    channel.send(bytes.subarray(start, start + MESSAGE_BYTES))
}

async function connect(channel: Channel, signal?: AbortSignal): Promise<GpuEngine> {
  const send: (message: EngineMessage) => void = channel.send
  async function receive(abort: AbortSignal | undefined, timeoutMs: number): Promise<Reply> {
    const message = (await channel.receive(abort, timeoutMs)) as Reply
    if (message.type === 'failed') throw errorOf(message)
    return message
  }

  const { renderer, limits, marker } = (await receive(signal, START_TIMEOUT_MS)) as Reply & {
    type: 'ready'
  }
  const readRing = marker ? channel.openRing(marker) : undefined
  /** The buffer that is reused for every band. It grows as needed. */
  let samples = new Float32Array(0)
  let sentImageIds: string[] = []
  let isBusy = false

  async function fill(
    data: Float32Array,
    { offset }: BandHeader,
    abort?: AbortSignal,
  ): Promise<void> {
    if (offset === undefined) {
      const { buffer, byteOffset, byteLength } = (await channel.receive(
        abort,
        BAND_TIMEOUT_MS,
      )) as Uint8Array
      bytesOf(data).set(new Uint8Array(buffer, byteOffset, byteLength))
    } else readRing?.(data, offset)
    send({ type: 'taken' })
  }

  async function* bands(
    ...[job, abort, tuning = {}]: Parameters<GpuEngine['bands']>
  ): AsyncGenerator<Band> {
    const { blockSamples, useRing = true } = tuning
    if (isBusy) throw new Error('This engine has a bake that did not finish. Open another.')
    isBusy = true
    const { images, ...packed } = packJob({ ...job, spacing: spacingOf(job) })
    for (const image of images) if (!sentImageIds.includes(image.id)) sendImage(channel, image)
    sentImageIds = images.map(({ id }) => id)
    send({
      type: 'bake',
      job: packed,
      images: sentImageIds,
      useRing: useRing && !!readRing,
      blockSamples,
    })

    const { width, channels } = job.grid
    for (let firstRow = 0; ; ) {
      const header = await receive(abort, firstRow > 0 ? laterBandTimeout(job) : BAND_TIMEOUT_MS)
      if (header.type !== 'band') break
      const length = header.rows * width * channels
      if (samples.length < length) samples = new Float32Array(length)
      const data = samples.subarray(0, length)
      await fill(data, header, abort)
      yield { firstRow, data }
      firstRow += header.rows
    }
    isBusy = false
  }

  return { renderer, limits, hasRing: !!readRing, bands, close: channel.close }
}

/**
 * Opens the `gpu` engine. Like `webgpu`, it runs one bake at a time, and refuses any after one that
 * was left unfinished.
 */
export const openWebGL = (platform: Platform, options: BrowserOptions): Promise<GpuEngine> =>
  platform.openPage(options, (channel) => connect(channel, options.signal))

export const openWebGPU = (platform: Platform, options: BrowserOptions): Promise<GpuEngine> =>
  platform.openDawn(options, (channel) => connect(channel, options.signal))
