/**
 * WebGL, as an engine and as a renderer. Both draw a job block by block (`blocks`), read the blocks
 * back and join them into bands (`bands`), on a `Device`. `renderer` does that in the user's page,
 * and also paints live frames. This file is the `gpu` engine: it has `page` do the same in a
 * headless browser, and takes the bands.
 */
import type { Band, Engine } from '../../bake/engine.ts'
import type { Job } from '../../bake/job.ts'
import type { Numbers } from '../../compiler/resource.ts'
import { type PackedImage, packJob } from '../packed-job.ts'
import type { BrowserOptions, PageChannel, Platform } from '../platform.ts'
import type { FromPage, ImageHeader, ToPage } from './protocol.ts'

/** A band takes a fraction of a second, but a software driver may compile a large graph for minutes. */
const [START_TIMEOUT_MS, BAND_TIMEOUT_MS] = [30_000, 600_000]

const MESSAGE_BYTES = 2 ** 23

export interface GpuEngine extends Engine {
  readonly hasRing: boolean
  /** `tuning` overrides how the work is cut and carried, which must never change a sample. */
  bands(
    job: Job,
    signal?: AbortSignal,
    tuning?: { blockSamples?: number; useRing?: boolean },
  ): AsyncIterable<Band>
}

function sendImage(channel: PageChannel, { data, ...about }: PackedImage): void {
  const { buffer, byteOffset, byteLength, length } = data as Numbers
  const type = data.constructor.name as ImageHeader['type']
  channel.send({ type: 'image', image: { ...about, type, length } } satisfies ToPage)
  const bytes = new Uint8Array(buffer, byteOffset, byteLength)
  for (let start = 0; start < byteLength; start += MESSAGE_BYTES)
    channel.send(bytes.subarray(start, start + MESSAGE_BYTES))
}

async function connect(channel: PageChannel, signal?: AbortSignal): Promise<GpuEngine> {
  const send: (message: ToPage) => void = channel.send
  async function receive(
    abort: AbortSignal | undefined,
    patience: number,
  ): Promise<FromPage | Uint8Array> {
    const message = (await channel.receive(abort, patience)) as FromPage | Uint8Array
    if ('type' in message && message.type === 'failed') throw new Error(message.message)
    return message
  }

  const { renderer, marker } = (await receive(signal, START_TIMEOUT_MS)) as FromPage & {
    type: 'ready'
  }
  const readRing = marker ? channel.openFile(marker) : undefined
  let imagesInPage: string[] = []
  let isBusy = false

  async function* bands(
    ...[job, abort, tuning = {}]: Parameters<GpuEngine['bands']>
  ): AsyncGenerator<Band> {
    const { blockSamples, useRing = true } = tuning
    if (isBusy) throw new Error('This engine has a bake that did not finish. Open another.')
    isBusy = true
    const { images, ...packed } = packJob(job)
    for (const image of images) if (!imagesInPage.includes(image.id)) sendImage(channel, image)
    imagesInPage = images.map(({ id }) => id)
    send({
      type: 'bake',
      job: packed,
      images: imagesInPage,
      useRing: useRing && !!readRing,
      blockSamples,
    })

    let room = new Float32Array(0)
    for (let firstRow = 0; ; ) {
      const message = await receive(abort, BAND_TIMEOUT_MS)
      const isBytes = message instanceof Uint8Array
      if (!isBytes && message.type !== 'band') break
      const length = isBytes ? message.length / 4 : message.length
      if (room.length < length) room = new Float32Array(length)
      const data = room.subarray(0, length)
      if (isBytes) new Uint8Array(room.buffer).set(message)
      else readRing?.(data, message.offset)
      send({ type: 'taken' })
      yield { firstRow, data }
      firstRow += length / job.grid.width / job.grid.channels
    }
    isBusy = false
  }

  return { renderer, hasRing: !!readRing, bands, close: channel.close }
}

/** It takes one bake at a time, and none after one that was left unfinished. */
export const openWebGL = (platform: Platform, options: BrowserOptions): Promise<GpuEngine> =>
  platform.openPage(options, (channel) => connect(channel, options.signal))
