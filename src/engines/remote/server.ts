/** Runs beside a GPU: bakes what an engine sends, and sends back the samples. */
import { bandRows, type Job } from '../../jobs/job.ts'
import { type BlockSource, bakeBands } from '../gpu-common/block-bands.ts'
import { type PackedImage, unpackJob } from '../packed-job.ts'
import {
  ARRAY_TYPES,
  type BakeMessage,
  type EngineMessage,
  failureOf,
  type Reply,
  SLOTS,
} from './protocol.ts'

/** What the server needs of the process that it runs in: a GPU, and a way back to the engine. */
export interface Station {
  compile(job: Job): Promise<BlockSource>
  send(message: Reply | Float32Array): void
  /** Returns the number of bytes written. Absent if the ring could not be opened. */
  writeRing?(data: Float32Array, at: number): number
}

/** Returns the handler for the engine's messages. */
export function serve(station: Station): (message: EngineMessage | Uint8Array) => void {
  const { send } = station
  let images: PackedImage[] = []
  /** The part of the arriving image's buffer that is still to be filled. */
  let unfilled = new Uint8Array(0)
  let bandsSent = 0
  /** The bands that the engine has not yet read. Each holds a slot of the ring. */
  let untaken = 0
  let onTaken = (): void => {}

  function tryWriteRing(data: Float32Array, at: number): boolean {
    try {
      return station.writeRing?.(data, at) === data.byteLength
    } catch {
      // The temporary folder is full, but messages still work.
      return false
    }
  }

  async function bake(request: BakeMessage): Promise<void> {
    const { blockSamples, useRing } = request
    images = images.filter(({ id }) => request.images.includes(id))
    const job = unpackJob({ ...request.job, images })
    const { width, height, channels } = job.grid
    const slotBytes = 4 * width * channels * Math.min(bandRows(job.grid), height)

    async function sendBand(data: Float32Array, rows: number): Promise<void> {
      while (untaken >= SLOTS)
        await new Promise<void>((resolve) => {
          onTaken = resolve
        })
      untaken++
      const offset = (bandsSent++ % SLOTS) * slotBytes
      const isInRing = useRing && tryWriteRing(data, offset)
      send({ type: 'band', rows, offset: isInRing ? offset : undefined })
      if (!isInRing) send(data)
    }

    for await (const { data } of bakeBands(await station.compile(job), { blockSamples }))
      await sendBand(data, data.length / width / channels)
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
    } else if (message.type === 'bake') bake(message).catch((error) => send(failureOf(error)))
    else {
      untaken--
      onTaken()
    }
  }
}
