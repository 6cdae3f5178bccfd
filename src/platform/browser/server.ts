/** Serves the baking page to our own browser: on loopback, behind a random token. */
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { WebSocket } from 'ws'
import workerScript from '../../engines/webgl/worker.ts?script'

const PAGE =
  '<!doctype html><title>noiseloom</title><link rel="icon" href="data:,"><script>new Worker("worker.js")</script>'

export interface PageServer {
  readonly url: string
  /** Calls back with the one connection that the page's worker makes. */
  onSocket(listener: (socket: WebSocket) => void): void
  close(): void
}

export async function servePage(): Promise<PageServer> {
  // In a bundle that leaves `ws` outside, a static import would be needed at start-up, whatever the engine.
  const { WebSocketServer } = await import('ws')
  const root = `/${randomBytes(24).toString('hex')}/`
  const files = new Map<string | undefined, [string, string]>([
    [root, ['text/html', PAGE]],
    [`${root}worker.js`, ['text/javascript', `${workerScript}.start()`]],
  ])
  const server = createServer((request, response) => {
    const [type, body] = files.get(request.url) ?? ['text/plain', '']
    response.writeHead(body ? 200 : 404, { 'content-type': `${type}; charset=utf-8` }).end(body)
  })
  const sockets = new WebSocketServer({ noServer: true, path: `${root}socket` })
  server.on('upgrade', (request, stream, head) => {
    sockets.handleUpgrade(request, stream, head, (socket) => sockets.emit('connection', socket))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${root}`,
    onSocket: (listener) => sockets.once('connection', listener),
    close() {
      for (const socket of sockets.clients) socket.terminate()
      server.closeAllConnections()
      server.close()
    },
  }
}
