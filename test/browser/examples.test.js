import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { decode } from 'fast-png'
import { createServer } from 'vite'
import { expect, test } from 'vitest'
import { ROOT } from '../support/command.js'
import { openBrowser, watch } from '../support/page.js'
import { shared } from '../support/tools.js'

const browser = shared(openBrowser)
const server = shared(async () => {
  const options = {
    root: join(ROOT, 'demo'),
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  }
  return (await createServer(options)).listen()
})

const EXAMPLES = readdirSync(join(ROOT, 'demo/examples')).filter((name) => name.endsWith('.html'))

test.for(EXAMPLES)('%s shows a moving picture, with no errors', async (name, context) => {
  const page = await (await browser(context)).browser.newPage()
  const problems = watch(page)
  await page.setViewport({ width: 320, height: 240 })
  await page.goto(`${(await server(context)).resolvedUrls.local[0]}examples/${name}`)
  const look = async () =>
    decode(await page.screenshot({ clip: { x: 0, y: 0, width: 320, height: 160 } })).data
  await expect.poll(async () => new Set(await look()).size, { timeout: 30_000 }).toBeGreaterThan(80)
  const first = `${await look()}`
  await expect.poll(async () => `${await look()}` === first, { timeout: 30_000 }).toBe(false)
  expect(problems).toEqual([])
  await page.close()
})
