/** The built studio, and a user at it. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build, preview } from 'vite'
import { expect, onTestFinished } from 'vitest'
import { ROOT, workplace } from './command.js'
import { openBrowser, watch } from './page.js'
import { shared } from './tools.js'

async function openSite() {
  const outDir = mkdtempSync(join(tmpdir(), 'noiseloom-site-'))
  const options = {
    root: join(ROOT, 'demo'),
    logLevel: 'error',
    build: { outDir, emptyOutDir: true },
  }
  await build({
    ...options,
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { development: false } },
  })
  const server = await preview({ ...options, preview: { host: '127.0.0.1', port: 0 } })
  return {
    url: server.resolvedUrls.local[0],
    close: () => server.close().then(() => rmSync(outDir, { recursive: true })),
  }
}

/** Each test file needs its own, since they close after its last test. Gives `visit`. */
export function sharedStudio() {
  const tools = { browser: shared(openBrowser), site: shared(openSite) }
  return (...args) => visit(tools, ...args)
}

export const soon = (look) => expect.poll(look, { timeout: 60_000 })

function countCompiles() {
  globalThis.compiles = 0
  const { linkProgram } = WebGL2RenderingContext.prototype
  WebGL2RenderingContext.prototype.linkProgram = function (program) {
    globalThis.compiles++
    linkProgram.call(this, program)
  }
}

/** A visitor with nothing stored. `at` is a path or a whole link, and `before` runs ahead of the page. */
async function visit(
  { browser, site },
  context,
  at = '',
  before = countCompiles,
  viewport = { width: 1280, height: 680 },
) {
  const place = workplace()
  const { url } = await site(context)
  const profile = await (await browser(context)).browser.createBrowserContext({
    downloadBehavior: { policy: 'allow', downloadPath: place.path('.') },
  })
  await profile.overridePermissions(url, ['clipboard-read', 'clipboard-sanitized-write'])
  const page = await profile.newPage()
  const problems = watch(page)
  onTestFinished(async () => {
    await profile.close()
    expect(problems).toEqual([])
  })
  await page.setViewport(viewport)
  await page.evaluateOnNewDocument(before)
  await page.goto(new URL(at, url).href)
  const card = (name) => `.react-flow__node[aria-label="${name}"]`

  async function middleOf(selector) {
    const { x, y, width, height } = await (await page.waitForSelector(selector)).boundingBox()
    return [x + width / 2, y + height / 2]
  }
  async function drag(from, to, whileDown) {
    await page.mouse.move(...from)
    await page.mouse.down()
    await page.mouse.move(...to, { steps: 4 })
    await whileDown?.()
    await page.mouse.up()
  }
  return {
    ...place,
    url,
    page,
    card,
    drag,
    middleOf,
    click: (text) => page.locator(`::-p-xpath(//button[normalize-space()="${text}"])`).click(),
    text: (selector) =>
      page
        .$eval(selector, (element) => element.value ?? element.textContent)
        .catch(() => undefined),
    graph: () => page.evaluate(() => JSON.parse(localStorage.getItem('noiseloom studio')).graph),
    picture: async () =>
      (await page.$('.screen')).screenshot({ encoding: 'base64', captureBeyondViewport: false }),
    async press(keys) {
      const [key, ...held] = keys.split('+').reverse()
      for (const name of held) await page.keyboard.down(name)
      await page.keyboard.press(key)
      for (const name of held) await page.keyboard.up(name)
    },
    link: async (source, target, port) =>
      drag(
        await middleOf(`${card(source)} .source`),
        await middleOf(`${card(target)} [data-handleid="${port}"]`),
      ),
    /** Bytes, text, or data to be saved as JSON. */
    drop: (name, content) =>
      page.evaluate(
        (name, bytes) => {
          const dataTransfer = new DataTransfer()
          dataTransfer.items.add(new File([Uint8Array.from(bytes)], name))
          dispatchEvent(new DragEvent('drop', { dataTransfer }))
        },
        name,
        [...Buffer.from(content.constructor === Object ? JSON.stringify(content) : content)],
      ),
    choose: (name) => page.locator(`${card(name)} header`).click(),
    async type(label, value) {
      await page.locator(`input[aria-label="${label}"]`).click({ count: 3 })
      await page.keyboard.type(`${value}\n`)
      await page.evaluate(() => document.activeElement.blur())
    },
  }
}

/** Searches for a node type, and takes the first that is found. Gives the new node's name. */
export async function add({ page, press, graph }, words) {
  const before = Object.keys((await graph()).nodes)
  if (!(await page.$('dialog'))) await press('a')
  await page.locator('dialog input').fill(words)
  await press('Enter')
  const added = async () =>
    Object.keys((await graph()).nodes).find((name) => !before.includes(name))
  await soon(added).toBeDefined()
  return added()
}

/** Waits until the view stops changing, and gives it. */
export async function settled({ picture, text }) {
  await soon(() => text('.views')).not.toMatch(/Eroding|Adding detail/)
  const seen = []
  await soon(
    async () => seen.unshift(await picture()) > 3 && seen[0] === seen[1] && seen[1] === seen[3],
  ).toBe(true)
  return seen[0]
}
