/** The Linux browser inside `@sparticuz/chromium`, for machines that have no other. */
import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import type { Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { createBrotliDecompress } from 'node:zlib'
import { atExit } from '../cleanup.ts'
import { findOptionalPackage } from '../optional-package.ts'
import type { Installation } from './installation.ts'

function locatePackage(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined
  return findOptionalPackage('@sparticuz/chromium')
}

/**
 * The package would unpack itself under fixed names in the shared temporary folder, and leave out
 * its libraries anywhere but on AWS. So we unpack it, whole or not at all, into the user's cache.
 */
async function unpack(entry: string, archives: string, folder: string): Promise<void> {
  const tar = createRequire(entry)('tar-fs') as { extract(folder: string): Writable }
  mkdirSync(dirname(folder), { recursive: true })
  const partial = mkdtempSync(`${folder}.part-`)
  const remove = atExit(() => rmSync(partial, { recursive: true, force: true }))
  const inflate = (name: string, into: Writable): Promise<void> =>
    pipeline(
      createReadStream(join(archives, name)),
      createBrotliDecompress({ chunkSize: 2 ** 20 }),
      into,
    )
  try {
    await inflate('chromium.br', createWriteStream(join(partial, 'chromium'), { mode: 0o755 }))
    for (const name of ['swiftshader.tar.br', 'al2023.tar.br'])
      await inflate(name, tar.extract(partial))
    // Another process may have got there first.
    if (!existsSync(folder)) renameSync(partial, folder)
  } finally {
    remove()
  }
}

export async function packagedBrowser(): Promise<Installation | undefined> {
  const entry = locatePackage()
  if (!entry) return undefined
  let root = dirname(entry)
  while (!existsSync(join(root, 'bin', 'chromium.br'))) {
    if (root === dirname(root)) return undefined
    root = dirname(root)
  }
  const archives = join(root, 'bin')
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache')
  const folder = join(
    cache,
    'noiseloom',
    `chromium-${statSync(join(archives, 'chromium.br')).size}`,
  )
  if (!existsSync(folder)) await unpack(entry, archives, folder)
  const libraries = [join(folder, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':')
  return { path: join(folder, 'chromium'), isShell: true, env: { LD_LIBRARY_PATH: libraries } }
}
