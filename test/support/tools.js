/** Tools that a machine may lack. Their tests skip visibly, and in CI they fail. */
import { execFileSync } from 'node:child_process'
import { toShader } from 'noiseloom'
import { afterAll } from 'vitest'
import { NODE_RUNNERS } from '#src/engines/choose.ts'
import { simdBands } from '#src/engines/cpu/grids.ts'
import { openCpu } from '#src/engines/cpu/index.ts'
import { simdPool } from '#src/engines/cpu/tasks.ts'
import { openWebGL, openWebGPU } from '#src/engines/remote/index.ts'
import { NODE } from '#src/platform/index.ts'

import { bundle, openBrowser, openPage } from './page.js'

/** The packaged browser brings SwiftShader, and can use no other. */
export const DRIVERS =
  process.env.NOISELOOM_BROWSER === 'packaged' ? ['swiftshader'] : ['swiftshader', 'mesa']

/** Both GPU engines on each driver. The browser matters little to WebGPU, so the packaged one's run leaves it out. */
export const GPUS = [
  ...DRIVERS,
  ...(DRIVERS.length > 1 ? DRIVERS.map((driver) => `webgpu ${driver}`) : []),
]

const mentioned = new Set()

export function lacking(context, what) {
  if (process.env.CI) throw new Error(`CI must provide this: ${what}`)
  if (!mentioned.has(what)) console.warn(`Skipping tests. ${what}`)
  mentioned.add(what)
  context.skip(what)
}

/** Runs a program that we did not write, and gives its output. */
export function outside(context, program, args, options = {}) {
  try {
    return execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe', ...options })
  } catch (error) {
    if (error.code === 'ENOENT' || /No module named/.test(error.stderr))
      lacking(context, `${program} is missing, or lacks a module. See .ci/run.`)
    throw new Error(`${error.message}${error.stdout}`)
  }
}

/** Opens a tool for the first test that asks for it, and closes it after the last. */
export function shared(open) {
  let opening
  afterAll(async () => (await opening?.catch(() => {}))?.close())
  return (context) => {
    opening ??= open()
    return opening.catch((error) => {
      if (/^No (browser|WebGPU|Godot|tools)/.test(error.message)) lacking(context, error.message)
      throw error
    })
  }
}

/** `name` is `cpu`, a driver for the gpu engine, or `webgpu` and perhaps a driver. By default, gpu's best. */
export const sharedEngine = (name = '') =>
  shared(async () => {
    if (name === 'cpu') return openCpu(NODE, NODE_RUNNERS)
    const driver = name.replace(/webgpu ?/, '') || undefined
    return (name.startsWith('webgpu') ? openWebGPU : openWebGL)(NODE, { driver })
  })

/** The cpu engine's WebAssembly alone. The engine itself hands some jobs to the reference. */
export function openSimd() {
  const pool = simdPool()
  return { bands: (job) => simdBands(pool, job), close: () => pool.close() }
}

/**
 * The packaged browser's GPU process dies on GLSL that reads a long constant array at many places,
 * and takes every later test with it. Newer browsers run it.
 */
export async function skipIfFatal(context, field, { page }) {
  const hasLongArray = /^const .*\[\d{3,}\] =/m.test(toShader(field, { target: 'glsl300' }).code)
  if (hasLongArray && (await page.browser().version()).includes('/147.'))
    context.skip("Chromium 147's SwiftShader can crash on a long constant array.")
}

/** By their entries. Several files run the same page. */
const scripts = new Map()

/** One page for all the tests of a file, running the module at `entry`. */
export const sharedPage = (entry, driver, flags) =>
  shared(async () => {
    if (!scripts.has(entry.href)) scripts.set(entry.href, await bundle(entry))
    const script = scripts.get(entry.href)
    const browser = await openBrowser(driver, flags)
    return { ...(await openPage(browser, script)), close: browser.close }
  })

export async function collect(bands, { width, height, channels }) {
  const data = new Float32Array(width * height * channels).fill(Number.NaN)
  for await (const band of bands) data.set(band.data, band.firstRow * width * channels)
  return data
}

/** Compares bits, and names the first sample that differs. */
export function firstDifference(a, b) {
  if (a.length !== b.length) return `lengths ${a.length} and ${b.length}`
  const place = a.findIndex((value, at) => !Object.is(value, b[at]))
  return place < 0 ? undefined : `sample ${place}: ${a[place]} and ${b[place]}`
}
