/**
 * The `gpu` engine's worker, which runs in a headless browser. It draws each job with `blocks.ts` on a
 * `Device`, and sends the samples to Node. `renderers/webgl` uses the same two in a user's page.
 */
import type { Reply } from '../remote/protocol.ts'
import { serve } from '../remote/server.ts'
import { BlockRenderer } from './blocks.ts'
import { Device } from './device.ts'
import { floatAttachments } from './framebuffers.ts'

interface Ring {
  write(data: ArrayBufferView, options: { at: number }): number
}

type Send = (message: Reply | Float32Array) => void

const LIMITS = [
  'MAX_TEXTURE_SIZE',
  'MAX_TEXTURE_IMAGE_UNITS',
  'MAX_FRAGMENT_UNIFORM_VECTORS',
  'MAX_VARYING_VECTORS',
  'MAX_DRAW_BUFFERS',
] as const

/**
 * Creates the ring (see `remote/protocol.ts`) in the browser's profile. Node finds the file by the
 * `marker` in it.
 */
async function openRing(marker: string): Promise<Ring> {
  const folder = await navigator.storage.getDirectory()
  const file = await folder.getFileHandle('ring', { create: true })
  const ring = await (
    file as unknown as { createSyncAccessHandle(): Promise<Ring> }
  ).createSyncAccessHandle()
  ring.write(new TextEncoder().encode(marker), { at: 0 })
  return ring
}

async function serveOn(socket: WebSocket, send: Send): Promise<void> {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', { powerPreference: 'high-performance' })
  if (!gl) throw new Error('no WebGL 2 context')
  const device = new Device(gl)
  // Draw once now, since some drivers create a context and then crash on the first draw.
  const floatTargets = floatAttachments(device)
  if (gl.isContextLost()) throw new Error('the driver failed on its first draw')
  const marker = crypto.randomUUID()
  const ring = await openRing(marker).catch(() => undefined)
  const onMessage = serve({
    send,
    writeRing: ring && ((data, at) => ring.write(data, { at })),
    async compile(job) {
      const blocks = new BlockRenderer(device, job)
      await device.compile(blocks.shader)
      await device.checkLink(blocks.shader)
      return blocks
    },
  })
  socket.binaryType = 'arraybuffer'
  socket.onmessage = ({ data }) =>
    onMessage(data instanceof ArrayBuffer ? new Uint8Array(data) : JSON.parse(data))
  const limits = Object.fromEntries(LIMITS.map((name) => [name, gl.getParameter(gl[name])]))
  send({
    type: 'ready',
    renderer: device.renderer,
    limits: { ...limits, floatTargets },
    marker: ring && marker,
  })
}

/** Connects to the server that the worker was loaded from, and bakes whatever it sends. */
export function start(): void {
  const socket = new WebSocket(new URL('socket', location.href.replace('http', 'ws')))
  const send: Send = (message) =>
    socket.send(
      'type' in message ? JSON.stringify(message) : (message as Float32Array<ArrayBuffer>),
    )
  socket.onopen = () =>
    serveOn(socket, send).catch((error) => send({ type: 'failed', message: error.message }))
}
