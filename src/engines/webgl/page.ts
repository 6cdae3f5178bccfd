/** Runs in a worker of the headless browser: bakes what Node sends, and sends back the samples. */
import { bandRows } from '../../bake/job.ts'
import { bakeBands } from '../block-bands.ts'
import { type PackedImage, unpackJob } from '../packed-job.ts'
import {
  ARRAY_TYPES,
  type FromPage,
  type ImageHeader,
  SLOTS,
  type ToPage,
} from '../remote/protocol.ts'
import { Device, rendererName } from './device.ts'
import { floatLayers } from './surface.ts'

interface Ring {
  write(data: ArrayBufferView, options: { at: number }): number
}

const socket = new WebSocket(new URL('socket', location.href.replace('http', 'ws')))
const send = (message: FromPage): void => socket.send(JSON.stringify(message))
const fail = (error: unknown): void => send({ type: 'failed', message: (error as Error).message })
let untaken = 0
let onTaken = (): void => {}

let images: PackedImage[] = []
/** What is left to fill of the image that is arriving. */
let unfilled = new Uint8Array(0)

function expectImage({ type, length, ...image }: ImageHeader): void {
  const data = new ARRAY_TYPES[type](length)
  images.push({ ...image, data })
  unfilled = new Uint8Array(data.buffer)
}

async function openRing(marker: string): Promise<Ring> {
  const file = await (await navigator.storage.getDirectory()).getFileHandle('ring', {
    create: true,
  })
  const ring = await (
    file as unknown as { createSyncAccessHandle(): Promise<Ring> }
  ).createSyncAccessHandle()
  ring.write(new TextEncoder().encode(marker), { at: 0 })
  return ring
}

function writes(ring: Ring | undefined, data: Float32Array, at: number): boolean {
  try {
    return ring?.write(data, { at }) === data.byteLength
  } catch {
    // The temporary folder is full, but the socket still works.
    return false
  }
}

async function bake(
  device: Device,
  request: ToPage & { type: 'bake' },
  ring?: Ring,
): Promise<void> {
  images = images.filter(({ id }) => request.images.includes(id))
  const job = unpackJob({ ...request.job, images })
  const slotBytes =
    4 * job.grid.width * job.grid.channels * Math.min(bandRows(job.grid), job.grid.height)
  let sent = 0
  for await (const { data } of bakeBands(device, job, { blockSamples: request.blockSamples })) {
    while (untaken >= SLOTS)
      await new Promise<void>((resolve) => {
        onTaken = resolve
      })
    untaken++
    const offset = (sent++ % SLOTS) * slotBytes
    if (writes(ring, data, offset)) send({ type: 'band', offset, length: data.length })
    else socket.send(data as Float32Array<ArrayBuffer>)
  }
  send({ type: 'done' })
}

async function start(): Promise<void> {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', { powerPreference: 'high-performance' })
  if (!gl) throw new Error('no WebGL 2 context')
  const device = new Device(gl)
  // Some drivers give a context and then crash on the first draw.
  floatLayers(device)
  if (gl.isContextLost()) throw new Error('the driver failed on its first draw')
  const marker = crypto.randomUUID()
  const ring = await openRing(marker).catch(() => undefined)
  socket.binaryType = 'arraybuffer'
  socket.onmessage = ({ data }) => {
    if (data instanceof ArrayBuffer) {
      unfilled.set(new Uint8Array(data))
      unfilled = unfilled.subarray(data.byteLength)
      return
    }
    const message: ToPage = JSON.parse(data)
    if (message.type === 'image') expectImage(message.image)
    else if (message.type === 'bake')
      bake(device, message, message.useRing ? ring : undefined).catch(fail)
    else {
      untaken--
      onTaken()
    }
  }
  send({ type: 'ready', renderer: rendererName(gl), marker: ring && marker })
}

socket.onopen = () => start().catch(fail)
