/**
 * The `webgpu` engine's own process, since a driver's crash ends the process that it is in. Its
 * arguments are the package's path, the ring's descriptor, and Dawn's options.
 */
import { writeSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Reply, Request } from '../../engines/remote/protocol.ts'
import { serve } from '../../engines/remote/server.ts'
import { openStation } from '../../engines/webgpu/station.ts'
import { bytesOf } from '../../formats/writer.ts'

const [entry, ring, ...options] = process.argv.slice(2)

const send = (message: Reply | Float32Array): unknown =>
  process.send?.('type' in message ? message : bytesOf(message), undefined, undefined, () => {})

process.on('disconnect', () => process.exit())

try {
  const { create } = (await import(/* @vite-ignore */ pathToFileURL(entry).href)) as {
    create(options: string[]): GPU
  }
  // Dawn ends when this is collected.
  const gpu = create(options)
  Object.assign(globalThis, { gpu })
  const { compile, ...adapter } = await openStation(gpu)
  const take = serve({
    compile,
    send,
    writeRing: (data, at) => writeSync(Number(ring), data, 0, data.byteLength, at),
  })
  process.on('message', (message) => take(message as Request | Uint8Array))
  send({ type: 'ready', ...adapter, marker: 'shared' })
} catch (error) {
  send({ type: 'failed', message: (error as Error).message })
}
