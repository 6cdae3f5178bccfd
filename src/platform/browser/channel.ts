/** Opens the baking page in a headless browser, and carries messages to and from it. */

import { closeSync, openSync } from 'node:fs'
import type { WebSocket } from 'ws'
import type { Channel, Platform } from '../../engines/platform.ts'
import { Inbox } from '../../engines/threads/inbox.ts'
import { ringReader } from '../ring-reader.ts'
import { type Launched, withBestDriver } from './launch.ts'
import { findRing } from './ring.ts'
import { type PageServer, servePage } from './server.ts'

function channelTo(
  { browser, profile, close }: Launched,
  server: PageServer,
): [Channel, () => void] {
  const inbox = new Inbox<object | Uint8Array>()
  const stopped = (): void => inbox.fail(new Error('The browser stopped.'))
  let socket: WebSocket | undefined
  let file: number | undefined
  browser.on('disconnected', stopped)
  server.onSocket((opened) => {
    socket = opened.on('close', stopped).on('error', stopped)
    socket.on('message', (data: Buffer, isBinary) =>
      inbox.put(isBinary ? data : JSON.parse(data.toString())),
    )
  })

  const channel: Channel = {
    send: (message) =>
      socket?.send(message instanceof Uint8Array ? message : JSON.stringify(message)),
    receive: (signal, patience) => inbox.takeWithin(signal, patience, 'The browser'),
    openRing(marker) {
      const path = findRing(profile, marker)
      if (!path) return undefined
      file = openSync(path, 'r')
      return ringReader(file, profile)
    },
    close() {
      if (file !== undefined) closeSync(file)
      file = undefined
      server.close()
      return close()
    },
  }
  return [channel, stopped]
}

export const openPage: Platform['openPage'] = (options, connect) =>
  withBestDriver(options, async (launched) => {
    const server = await servePage()
    const [channel, onStop] = channelTo(launched, server)
    try {
      const [page] = await launched.browser.pages()
      page.on('error', onStop)
      await page.goto(server.url)
      return await connect(channel)
    } catch (error) {
      await channel.close()
      throw error
    }
  })
