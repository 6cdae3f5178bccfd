/** As much of Puppeteer's browser as the page tests use, over WebKit's WebDriver. It needs a display, such as that of `xvfb-run`. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** `driverPath` is that of `WebKitWebDriver`. It has one window, so a new page takes the place of the last. */
export async function openWebKit(driverPath) {
  const port = await freePort()
  const driver = spawn(driverPath, [`--port=${port}`], { stdio: 'ignore' })
  async function send(path, body, method = 'POST') {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`WebKit: ${value.error}. ${value.message}`)
    return value
  }

  while (driver.exitCode === null && !(await send('/status', undefined, 'GET').catch(() => false)))
    await sleep(50)
  const capabilities = { alwaysMatch: { timeouts: { script: 60_000 } } }
  const session = `/session/${(await send('/session', { capabilities })).sessionId}`

  async function evaluate(work, ...args) {
    const script = `const [text, done] = arguments
      Promise.resolve().then(() => (${work})(...JSON.parse(text))).then(
        (value) => done(JSON.stringify({ value })),
        (error) => done(JSON.stringify({ error: String(error) })),
      )`
    const { value, error } = JSON.parse(
      await send(`${session}/execute/async`, { script, args: [JSON.stringify(args)] }),
    )
    if (error) throw new Error(error)
    return value
  }

  const browser = {
    version: async () => 'WebKit',
    newPage: async () => ({
      on() {},
      goto: (url) => send(`${session}/url`, { url }),
      evaluate,
      browser: () => browser,
    }),
  }
  async function close() {
    await send(session, undefined, 'DELETE')
    driver.kill()
  }
  return { browser, close }
}
