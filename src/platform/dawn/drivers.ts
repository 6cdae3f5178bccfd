/** Where Dawn is, and how it is asked for each kind of driver. */
import { existsSync, realpathSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import type { Driver } from '../../engines/gpu-common/drivers.ts'
import type { BrowserOptions } from '../../engines/platform.ts'
import { mayHaveGpu } from '../browser/drivers.ts'
import { findOptionalPackage } from '../optional-package.ts'

export interface Setup {
  readonly driver: Driver
  readonly options: readonly string[]
  readonly env?: Readonly<Record<string, string>>
}

export const findDawn = (): string | undefined => findOptionalPackage('webgpu')

const GLES = { options: ['backend=opengles'], env: { EGL_PLATFORM: 'surfaceless' } }

/** SwiftShader comes with a browser, and so does a Vulkan loader. Debian keeps them apart from the command. */
async function* swiftShaders(browser?: string): AsyncGenerator<Setup> {
  const { findBrowsers } = await import('../browser/find.ts')
  for await (const { path, env } of findBrowsers(browser)) {
    const home = dirname(realpathSync(path))
    const manifest = [home, join(home, '../lib/chromium')]
      .map((folder) => join(folder, 'vk_swiftshader_icd.json'))
      .find(existsSync)
    if (!manifest) continue
    const libraries = [env?.LD_LIBRARY_PATH ?? process.env.LD_LIBRARY_PATH, dirname(manifest)]
    const LD_LIBRARY_PATH = libraries.filter(Boolean).join(delimiter)
    yield {
      driver: 'swiftshader',
      options: ['backend=vulkan'],
      env: { VK_ICD_FILENAMES: manifest, VK_DRIVER_FILES: manifest, LD_LIBRARY_PATH },
    }
  }
}

/**
 * Yields the setups to try, best first. Unless asked for, hardware is not tried on a Linux machine with
 * no GPU device.
 */
export async function* setupsFor({ driver, browser }: BrowserOptions): AsyncGenerator<Setup> {
  const isLinux = process.platform === 'linux'
  if (driver ? driver === 'hardware' : mayHaveGpu()) {
    yield { driver: 'hardware', options: [] }
    if (isLinux) yield { driver: 'hardware', ...GLES }
  }
  if (isLinux && (driver ?? 'mesa') === 'mesa')
    yield { driver: 'mesa', ...GLES, env: { ...GLES.env, LIBGL_ALWAYS_SOFTWARE: '1' } }
  if ((driver ?? 'swiftshader') === 'swiftshader') yield* swiftShaders(browser)
}
