/** Runs beside a GPU: bakes what an engine sends, and sends back the samples. */
import { bandRows, type Job } from '../../bake/job.ts'
import type { Range } from '../../graph/view.ts'
import { type BlockSource, bakeBands } from '../block-bands.ts'
import { asWords, type Quantiser, quantiserOf, type StartLevels } from '../levels.ts'
import { type PackedImage, unpackJob } from '../packed-job.ts'
import { ARRAY_TYPES, type BakeRequest, type Reply, type Request, SLOTS } from './protocol.ts'

export interface Station {
  compile(job: Job): Promise<{
    blocks: BlockSource
    levels(quantiser: Quantiser): Promise<StartLevels | undefined>
  }>
  send(message: Reply | Float32Array): void
  /** Gives the number of bytes that it wrote. */
  writeRing?(data: Float32Array, at: number): number
}

/** Gives a function that takes each message. */
export function serve(station: Station): (message: Request | Uint8Array) => void {
  const { send } = station
  let images: PackedImage[] = []
  /** What is left to fill of the image that is arriving. */
  let unfilled = new Uint8Array(0)
  let [sent, untaken] = [0, 0]
  let onTaken = (): void => {}
  let quantised: { readonly key: string; readonly quantiser: Quantiser } | undefined

  function writes(data: Float32Array, at: number): boolean {
    try {
      return station.writeRing?.(data, at) === data.byteLength
    } catch {
      // The temporary folder is full, but messages still work.
      return false
    }
  }

  async function bake(request: BakeRequest): Promise<void> {
    const { blockSamples, levels, useRing } = request
    images = images.filter(({ id }) => request.images.includes(id))
    const job = unpackJob({ ...request.job, images })
    const { width, height, channels, first } = job.grid
    const slotBytes = 4 * width * channels * Math.min(bandRows(job.grid), height)
    let done = 0

    async function hand(data: Float32Array, rows: number, extremes?: Range): Promise<void> {
      while (untaken >= SLOTS)
        await new Promise<void>((resolve) => {
          onTaken = resolve
        })
      untaken++
      const offset = (sent++ % SLOTS) * slotBytes
      const isInRing = useRing && writes(data, offset)
      send({ type: 'band', rows, extremes, offset: isInRing ? offset : undefined })
      if (!isInRing) send(data)
      done += rows
    }

    /** It stops at the first band that leaves the range, since what is clipped must be counted. */
    async function handLevels(range: Range): Promise<void> {
      if (quantised?.key !== `${range}`)
        quantised = { key: `${range}`, quantiser: quantiserOf(range) }
      const { blocks, levels: levelsFor } = await station.compile(job)
      const start = await levelsFor(quantised.quantiser)
      if (!start) return
      let [min, max] = [Infinity, -Infinity]
      const words = asWords(blocks, start, ([low, high]) => {
        ;[min, max] = [Math.min(min, low), Math.max(max, high)]
      })
      for await (const { data } of bakeBands(words, { blockSamples })) {
        if (!(min >= range[0] && max <= range[1])) return
        await hand(data, data.length / words.grid.width, [min, max])
      }
    }

    if (levels) await handLevels(levels)
    if (done < height) {
      const grid = { ...job.grid, height: height - done, first: [first[0], first[1] + done] }
      const { blocks } = await station.compile({ ...job, grid })
      for await (const { data } of bakeBands(blocks, { blockSamples }))
        await hand(data, data.length / width / channels)
    }
    send({ type: 'done' })
  }

  return (message) => {
    if (message instanceof Uint8Array) {
      unfilled.set(message)
      unfilled = unfilled.subarray(message.length)
    } else if (message.type === 'image') {
      const { type, length, ...image } = message.image
      const data = new ARRAY_TYPES[type](length)
      images.push({ ...image, data })
      unfilled = new Uint8Array(data.buffer)
    } else if (message.type === 'bake')
      bake(message).catch((error) => send({ type: 'failed', message: error.message }))
    else {
      untaken--
      onTaken()
    }
  }
}
