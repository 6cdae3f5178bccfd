/** The `webgpu` engine's own process. It is separate because a driver's crash ends the process that it is in. */
import { writeSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { EngineMessage, Reply } from '../../engines/remote/protocol.ts'
import { serve } from '../../engines/remote/server.ts'
import { openStation } from '../../engines/webgpu/server-device.ts'
import { bytesOf } from '../../formats/writer.ts'

export interface ProcessSettings {
  /** The path of the package `webgpu`'s entry point. */
  readonly dawnPath: string
  readonly dawnOptions: readonly string[]
  /** The file descriptor that the ring is inherited on. */
  readonly ring: number
}

interface Dawn {
  create(options: readonly string[]): GPU
}

const send = (message: Reply | Float32Array): unknown =>
  process.send?.('type' in message ? message : bytesOf(message), undefined, undefined, () => {})

/** Opens a device, and bakes whatever the parent process sends until it disconnects. */
export async function start({ dawnPath, dawnOptions, ring }: ProcessSettings): Promise<void> {
  process.on('disconnect', () => process.exit())
  try {
    const dawn: Dawn = await import(/* @vite-ignore */ pathToFileURL(dawnPath).href)
    const gpu = dawn.create(dawnOptions)
    // Dawn shuts down if this object is garbage-collected.
    Object.assign(globalThis, { gpu })
    const { compile, ...adapter } = await openStation(gpu)
    const onMessage = serve({
      compile,
      send,
      writeRing: (data, at) => writeSync(ring, data, 0, data.byteLength, at),
    })
    process.on('message', (message) => onMessage(message as EngineMessage | Uint8Array))
    // The parent opened the ring itself, so any marker will do.
    send({ type: 'ready', ...adapter, marker: 'shared' })
  } catch (error) {
    send({ type: 'failed', message: (error as Error).message })
  }
}
