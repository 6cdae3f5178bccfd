/** Opens a document in a release's own studio, in a browser, and takes down the link and the saved work that it makes. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build, preview } from 'vite'
import { STUDIO_DOCUMENT } from './cases.js'
import { load } from './interface.js'

/** Runs in the page. Returns the entries of its database, with each file's name in place of the file. */
async function readDatabase() {
  const resultOf = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))
  const [{ name }] = await indexedDB.databases()
  const database = await resultOf(indexedDB.open(name))
  const [store] = database.objectStoreNames
  const opened = () => database.transaction(store).objectStore(store)
  const [key] = await resultOf(opened().getAllKeys())
  const images = await resultOf(opened().get(key))
  return { name, store, key, images: images.map((image) => ({ ...image, file: image.file.name })) }
}

/** Runs in the page. */
function drop(files) {
  const dataTransfer = new DataTransfer()
  for (const [name, bytes] of files)
    dataTransfer.items.add(new File([Uint8Array.from(bytes)], name))
  dispatchEvent(new DragEvent('drop', { dataTransfer }))
}

/** `folder` holds the document's image. */
export async function studioRecord(clone, folder, scratch) {
  const site = {
    root: join(clone, 'demo'),
    logLevel: 'error',
    build: { outDir: join(scratch, 'site') },
  }
  await build(site)
  const server = await preview({ ...site, preview: { host: '127.0.0.1', port: 0 } })
  const { openBrowser } = await load(clone, 'test/support/page.js')
  const { browser, close } = await openBrowser()
  try {
    const page = await browser.newPage()
    page.setDefaultTimeout(120_000)
    await page.setViewport({ width: 1280, height: 680 })
    await page.goto(server.resolvedUrls.local[0])
    await page.waitForSelector('.react-flow__node')
    await page.evaluate(drop, [
      ['world.json', [...Buffer.from(JSON.stringify(STUDIO_DOCUMENT))]],
      ['coarse.png', [...readFileSync(join(folder, 'coarse.png'))]],
    ])
    await page.waitForSelector('.react-flow__node[aria-label="spare"]')
    await page.evaluate(() => {
      navigator.clipboard.writeText = async (text) => {
        globalThis.copied = text
      }
    })
    await page.locator('::-p-xpath(//button[normalize-space()="Share"])').click()
    const link = await (await page.waitForFunction(() => globalThis.copied)).jsonValue()
    return {
      link: new URL(link).hash,
      stored: JSON.parse(await page.evaluate(() => localStorage['noiseloom studio'])),
      database: await page.evaluate(readDatabase),
    }
  } finally {
    await close()
    await server.close()
  }
}
