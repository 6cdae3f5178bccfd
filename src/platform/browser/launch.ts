/** Starts a headless browser that leaves nothing behind. */

import type { ChildProcess } from 'node:child_process'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { mkdtempSync, readlinkSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Browser } from 'puppeteer-core'
import { driverOf } from '../../engines/gpu-common/drivers.ts'
import type { BrowserOptions } from '../../engines/platform.ts'
import { atExit } from '../cleanup.ts'
import { lastWordsOf } from '../failure-reason.ts'
import { type FlagSet, flagSets } from './drivers.ts'
import { findBrowsers } from './find.ts'
import type { Installation } from './installation.ts'

const START_TIMEOUT_MS = 30_000
const CLOSE_TIMEOUT_MS = 2000
const MAX_LAUNCHES = 3
/** The full browser puts a socket in its temporary folder, and a socket's path is limited. */
const LONGEST_TEMPORARY_FOLDER = 56
const QUIET_FLAGS = [
  '--disable-quic',
  '--disable-component-update',
  '--no-proxy-server',
  '--disable-gpu-shader-disk-cache',
  // Making the window's own parts ready takes over a second of CPU time.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess',
  // On macOS, a browser that is killed would leave a copy of the whole application.
  '--disable-features=MacAppCodeSignClone',
]

const NO_DISPLAY_FLAGS = ['--disable-gpu-compositing']

export interface Launched {
  readonly browser: Browser
  readonly profile: string
  close(): Promise<void>
}

class EndedAtStart extends Error {}

const firstLine = (error: unknown): string => String((error as Error).message).split('\n')[0]

function removeProfile(profile: string): void {
  const folders = [profile]
  try {
    // The browser keeps a socket in a temporary folder of its own.
    const socket = readlinkSync(join(profile, 'SingletonSocket'))
    if (/chrom|edge/i.test(basename(dirname(socket)))) folders.push(dirname(socket))
  } catch {
    // Only the full browser makes one, and only on Linux and macOS.
  }
  for (const folder of folders)
    rmSync(folder, { recursive: true, force: true, maxRetries: 10, retryDelay: 20 })
}

/**
 * Captures the browser's standard error. Puppeteer does not expose its process if the start fails, so it
 * is caught as Node spawns it.
 */
function watchForProcess(profile: string): { lastWords(): Promise<string>; end(): void } {
  let lastWords = async (): Promise<string> => ''
  function onProcess(message: unknown): void {
    const { process: child } = message as { process: ChildProcess }
    child.once('spawn', () => {
      if (child.spawnargs.some((arg) => arg.includes(profile))) lastWords = lastWordsOf(child)
    })
  }
  subscribe('child_process', onProcess)
  return { lastWords: () => lastWords(), end: () => unsubscribe('child_process', onProcess) }
}

async function launch(
  { path, isShell, env }: Installation,
  flags: FlagSet,
  signal?: AbortSignal,
): Promise<Launched> {
  const { default: puppeteer } = await import('puppeteer-core')
  signal?.throwIfAborted()
  const stop = new AbortController()
  const kill = atExit(() => {
    stop.abort()
    removeProfile(profile)
  })
  const profile = mkdtempSync(join(tmpdir(), 'noiseloom-'))
  // A browser that is killed leaves temporary files. Inside the profile, they go with it.
  const fits = isShell || Buffer.byteLength(profile) <= LONGEST_TEMPORARY_FOLDER
  const folders = { XDG_CONFIG_HOME: profile, ...(fits && { TMPDIR: profile }) }
  const watch = watchForProcess(profile)
  try {
    const browser = await puppeteer.launch({
      executablePath: path,
      headless: isShell ? 'shell' : true,
      // Chromium will not run its sandbox as root.
      args: [...flags.args, ...QUIET_FLAGS, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
      env: { ...process.env, ...env, ...flags.env, ...folders },
      userDataDir: profile,
      // A pipe opens no port, and the browser ends when this process does.
      pipe: true,
      networkEnabled: false,
      timeout: START_TIMEOUT_MS,
      signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    })
    async function close(): Promise<void> {
      const timeout = sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })
      if (browser.connected) await Promise.race([browser.close().catch(() => {}), timeout])
      kill()
    }
    return { browser, profile, close }
  } catch (error) {
    const cause = await watch.lastWords()
    kill()
    const hasEnded = /Target closed|EPIPE|ECONNRESET/.test(firstLine(error))
    throw hasEnded ? new EndedAtStart(`it ended as it started. ${cause}`.trim()) : error
  } finally {
    watch.end()
  }
}

/** Retries a launch whose pipe closed. Chromium crashes in about one start of two hundred on a busy machine. */
async function launchWithRetries(...args: Parameters<typeof launch>): Promise<Launched> {
  for (let start = 1; ; start++) {
    try {
      return await launch(...args)
    } catch (error) {
      if (start === MAX_LAUNCHES || !(error instanceof EndedAtStart)) throw error
    }
  }
}

/**
 * Tries each browser with each set of flags until one gives the driver that the flags ask for.
 * `connect` sets a browser to work and learns its renderer.
 */
export async function withBestDriver<T extends { readonly renderer: string; close(): unknown }>(
  { driver, browser, signal }: BrowserOptions,
  connect: (launched: Launched) => Promise<T>,
  moreArgs: readonly string[] = NO_DISPLAY_FLAGS,
): Promise<T> {
  const failures: string[] = []
  for await (const installation of findBrowsers(browser)) {
    for (const flags of flagSets(driver)) {
      let launched: Launched | undefined
      try {
        launched = await launchWithRetries(
          installation,
          { ...flags, args: [...flags.args, ...moreArgs] },
          signal,
        )
        const connection = await connect(launched)
        if (driverOf(connection.renderer) === flags.driver) return connection
        await connection.close()
        throw new Error(`gave ${connection.renderer} instead`)
      } catch (error) {
        await launched?.close()
        signal?.throwIfAborted()
        failures.push(`\n  ${installation.path}, ${flags.driver}: ${firstLine(error)}`)
      }
    }
  }
  throw new Error(
    failures.length === 0
      ? 'No browser was found. Install Chrome, Chromium or Edge, or set NOISELOOM_BROWSER to one.'
      : `No browser gave WebGL 2${driver ? ` on the ${driver} driver` : ''}. Tried:${[...new Set(failures)].join('')}`,
  )
}
