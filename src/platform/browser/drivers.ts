/** The flags that ask a headless browser for each kind of GL driver. */

import { existsSync } from 'node:fs'
import type { Driver } from '../../engines/gpu-common/drivers.ts'

export interface FlagSet {
  readonly driver: Driver
  readonly args: readonly string[]
  readonly env?: Readonly<Record<string, string>>
}

const GPU = ['--enable-gpu', '--ignore-gpu-blocklist']
const EGL = [...GPU, '--use-gl=angle', '--use-angle=gl-egl']
const VULKAN = [
  ...GPU,
  '--use-gl=angle',
  '--use-angle=vulkan',
  '--enable-features=Vulkan',
  '--disable-vulkan-surface',
]

const BY_PLATFORM: Partial<Record<NodeJS.Platform, FlagSet[]>> = {
  darwin: [{ driver: 'hardware', args: [...GPU, '--use-angle=metal'] }],
  win32: [{ driver: 'hardware', args: [...GPU, '--use-angle=d3d11'] }],
  linux: [
    { driver: 'hardware', args: EGL, env: { EGL_PLATFORM: 'surfaceless' } },
    { driver: 'hardware', args: VULKAN },
    { driver: 'mesa', args: EGL, env: { EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' } },
  ],
}

export const mayHaveGpu = (): boolean =>
  process.platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some(existsSync)

/**
 * Returns the flag sets to try, best first. Unless asked for, hardware is not tried on a Linux machine
 * with no GPU device.
 */
export function flagSets(driver?: Driver): FlagSet[] {
  const all: FlagSet[] = [
    { driver: 'hardware', args: GPU },
    ...(BY_PLATFORM[process.platform] ?? []),
    {
      driver: 'swiftshader',
      args: ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
    },
  ]
  return all.filter((set) =>
    driver ? set.driver === driver : set.driver !== 'hardware' || mayHaveGpu(),
  )
}
