/**
 * WebGL, as an engine and as a renderer. Both draw a job block by block (`blocks`) on a `Device`, and
 * read the blocks back. `renderer` does that in the user's page, and also paints live frames. This
 * file does it for the `gpu` engine, in a worker of a headless browser.
 */
import type { Reply } from '../remote/protocol.ts'
import { serve } from '../remote/server.ts'
import { BlockRenderer } from './blocks.ts'
import { Device, rendererName } from './device.ts'
import { floatLayers } from './surface.ts'

interface Ring {
  write(data: ArrayBufferView, options: { at: number }): number
}

const LIMITS = [
  'MAX_TEXTURE_SIZE',
  'MAX_TEXTURE_IMAGE_UNITS',
  'MAX_FRAGMENT_UNIFORM_VECTORS',
  'MAX_VARYING_VECTORS',
  'MAX_DRAW_BUFFERS',
] as const

const socket = new WebSocket(new URL('socket', location.href.replace('http', 'ws')))
const send = (message: Reply | Float32Array): void =>
  socket.send('type' in message ? JSON.stringify(message) : (message as Float32Array<ArrayBuffer>))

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

async function start(): Promise<void> {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', { powerPreference: 'high-performance' })
  if (!gl) throw new Error('no WebGL 2 context')
  const device = new Device(gl)
  // Some drivers give a context and then crash on the first draw.
  const floatTargets = floatLayers(device)
  if (gl.isContextLost()) throw new Error('the driver failed on its first draw')
  const marker = crypto.randomUUID()
  const ring = await openRing(marker).catch(() => undefined)
  const take = serve({
    send,
    writeRing: ring && ((data, at) => ring.write(data, { at })),
    async compile(job) {
      const blocks = new BlockRenderer(device, job)
      await device.compile(blocks.shader)
      return blocks
    },
  })
  socket.binaryType = 'arraybuffer'
  socket.onmessage = ({ data }) =>
    take(data instanceof ArrayBuffer ? new Uint8Array(data) : JSON.parse(data))
  const limits = Object.fromEntries(LIMITS.map((name) => [name, gl.getParameter(gl[name])]))
  send({
    type: 'ready',
    renderer: rendererName(gl),
    limits: { ...limits, floatTargets },
    marker: ring && marker,
  })
}

socket.onopen = () => start().catch((error) => send({ type: 'failed', message: error.message }))
