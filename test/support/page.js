/** Real pages in a real browser, for tests and benchmarks. They use the built package. */

import { once } from 'node:events'
import { createServer } from 'node:http'
import { fileURLToPath } from 'node:url'
import puppeteer from 'puppeteer-core'
import { build } from 'vite'
import { withBestDriver } from '#src/platform/browser/launch.ts'
import { openWebKit } from './webkit.js'

/** WebGPU on SwiftShader, with a canvas that can be read back. */
export const WEBGPU_FLAGS = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
]

/** One script that puts the exports of `entry` in `globalThis.app`. */
export async function bundle(entry, options = {}) {
  const built = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      minify: false,
      lib: { entry: fileURLToPath(entry), formats: ['iife'], name: 'app' },
      ...options,
    },
  })
  return [built].flat()[0].output[0].code
}

function rendererName() {
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2')
  return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL)
}

/** It needs a display for WebGL, such as that of `xvfb-run`. */
async function openFirefox(executablePath) {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath,
    headless: false,
    extraPrefsFirefox: { 'webgl.force-enabled': true },
  })
  return { browser, close: () => browser.close() }
}

export function openBrowser(driver, flags) {
  if (process.env.FIREFOX && !flags) return openFirefox(process.env.FIREFOX)
  if (process.env.WEBKIT && !flags) return openWebKit(process.env.WEBKIT)
  return withBestDriver(
    { driver },
    async ({ browser, close }) => {
      const [page] = await browser.pages()
      return { browser, close, renderer: await page.evaluate(rendererName) }
    },
    flags,
  )
}

/** Runs `script` in a new page. `problems` gathers its errors and GL warnings. */
export async function openPage({ browser }, script, headers = {}) {
  const server = createServer((request, response) => {
    const isScript = request.url === '/app.js'
    response.writeHead(200, {
      'content-type': `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`,
      ...headers,
    })
    response.end(isScript ? script : '<!doctype html><body><script src="app.js"></script>')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const page = await browser.newPage()
  const problems = watch(page)
  await page.goto(`http://127.0.0.1:${server.address().port}/`)
  server.close()
  /** Calls an export of the script. */
  const call = (name, ...args) =>
    page.evaluate((name, args) => globalThis.app[name](...args), name, args)
  return { page, problems, call }
}

export function watch(page) {
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => {
    const text = message.text()
    if (message.type() === 'error' || /INVALID_|GL ERROR/.test(text)) problems.push(text)
  })
  return problems
}
