/**
 * An engine whose GPU lives in another process, so that a driver's crash is not ours. `gpu` has a
 * worker in a headless browser, and `webgpu` a Node process with Dawn. Each runs `server`, and this
 * file takes its bands.
 */
import { spacingOf } from '../../bake/anchor-spacing.ts'
import type { Band, Engine } from '../../bake/engine.ts'
import { bandRows, type Job } from '../../bake/job.ts'
import type { Numbers } from '../../compiler/resource.ts'
import { bytesOf } from '../../formats/writer.ts'
import { compile } from '../../graph/lower.ts'
import type { Range } from '../../graph/view.ts'
import { evaluateFast } from '../../nodes/shared/float64/twins.ts'
import { driverOf } from '../drivers.ts'
import { suitsLevels, TOP_LEVEL, valuesOfLevels, wordsInRow } from '../levels.ts'
import { type PackedImage, packJob } from '../packed-job.ts'
import type { BrowserOptions, Channel, Platform } from '../platform.ts'
import type { Adapter, BandHeader, ImageHeader, Reply, Request } from './protocol.ts'
import { createRoom } from './room.ts'

/** A band takes a fraction of a second, but a software driver may compile a large graph for minutes. */
const [START_TIMEOUT_MS, BAND_TIMEOUT_MS] = [30_000, 600_000]

/** After the first band, all is compiled. A slow software driver does so many operations in a millisecond. */
const SLOWEST_RATE = 2e5

function patienceAfterFirst({ field, grid, settings }: Job): number {
  const samples = grid.width * Math.min(grid.height, bandRows(grid))
  const work = samples * compile(field, 2, settings).cost.work
  return Math.min(START_TIMEOUT_MS + work / SLOWEST_RATE, BAND_TIMEOUT_MS)
}

const MESSAGE_BYTES = 2 ** 23

export interface GpuEngine extends Engine, Adapter {
  readonly limits: Adapter['limits']
  readonly hasRing: boolean
  /** `tuning` overrides how the work is cut and carried, which must never change a sample. */
  bands(
    job: Job,
    signal?: AbortSignal,
    tuning?: { blockSamples?: number; useRing?: boolean; useLevels?: boolean },
  ): AsyncIterable<Band>
}

function sendImage(channel: Channel, { data, ...about }: PackedImage): void {
  const { buffer, byteOffset, byteLength, length } = data as Numbers
  const type = data.constructor.name as ImageHeader['type']
  channel.send({ type: 'image', image: { ...about, type, length } } satisfies Request)
  const bytes = new Uint8Array(buffer, byteOffset, byteLength)
  for (let start = 0; start < byteLength; start += MESSAGE_BYTES)
    channel.send(bytes.subarray(start, start + MESSAGE_BYTES))
}

/** The range, if 16-bit levels over it are all that is wanted of the samples. */
function levelsWanted({ digests = [], grid }: Job): Range | undefined {
  const range = digests[0]?.onlyLevels
  return grid.channels === 1 && range && suitsLevels(range) ? range : undefined
}

/** Gives each sample the value at the middle of its level. */
function spread(
  levels: Uint16Array,
  values: Float32Array,
  width: number,
  into: Float32Array,
): void {
  for (let from = 0, to = 0; to < into.length; from += width % 2)
    for (const end = to + width; to < end; ) into[to++] = values[levels[from++]]
}

async function connect(channel: Channel, signal?: AbortSignal): Promise<GpuEngine> {
  const send: (message: Request) => void = channel.send
  async function receive(abort: AbortSignal | undefined, patience: number): Promise<Reply> {
    const message = (await channel.receive(abort, patience)) as Reply
    if (message.type === 'failed') throw new Error(message.message)
    return message
  }

  const { renderer, limits, marker } = (await receive(signal, START_TIMEOUT_MS)) as Reply & {
    type: 'ready'
  }
  const readRing = marker ? channel.openRing(marker) : undefined
  const room = createRoom()
  let words = new Float32Array(0)
  let imagesThere: string[] = []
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
    // On a software driver, the second pass costs more than the bytes that it saves.
    const { blockSamples, useRing = true, useLevels = driverOf(renderer) === 'hardware' } = tuning
    if (isBusy) throw new Error('This engine has a bake that did not finish. Open another.')
    isBusy = true
    const { images, ...packed } = packJob({ ...job, spacing: spacingOf(job, evaluateFast) })
    for (const image of images) if (!imagesThere.includes(image.id)) sendImage(channel, image)
    imagesThere = images.map(({ id }) => id)
    const levels = useLevels ? levelsWanted(job) : undefined
    const values = levels && valuesOfLevels(levels)
    send({
      type: 'bake',
      job: packed,
      images: imagesThere,
      useRing: useRing && !!readRing,
      blockSamples,
      levels,
    })

    const { width, channels } = job.grid
    for (let firstRow = 0; ; ) {
      const header = await receive(abort, firstRow > 0 ? patienceAfterFirst(job) : BAND_TIMEOUT_MS)
      if (header.type !== 'band') break
      const { rows, extremes } = header
      const data = room.samples(rows * width * channels)
      if (extremes && levels && values) {
        const length = rows * wordsInRow(job.grid)
        if (words.length < length) words = new Float32Array(length)
        await fill(words.subarray(0, length), header, abort)
        spread(new Uint16Array(words.buffer), values, width, data)
        yield { firstRow, data, extremes, rounding: (levels[1] - levels[0]) / TOP_LEVEL }
      } else {
        await fill(data, header, abort)
        yield { firstRow, data, extremes: room.extremesOf(data) }
      }
      firstRow += rows
    }
    isBusy = false
  }

  return { renderer, limits, hasRing: !!readRing, bands, close: channel.close }
}

/** Either engine takes one bake at a time, and none after one that was left unfinished. */
export const openWebGL = (platform: Platform, options: BrowserOptions): Promise<GpuEngine> =>
  platform.openPage(options, (channel) => connect(channel, options.signal))

export const openWebGPU = (platform: Platform, options: BrowserOptions): Promise<GpuEngine> =>
  platform.openDawn(options, (channel) => connect(channel, options.signal))
