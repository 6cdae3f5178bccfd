/** Finds the Chromium-based browsers on this machine. */

import { accessSync, constants, realpathSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join } from 'node:path'
import { InputError } from '../../base/errors.ts'
import type { Installation } from './installation.ts'
import { packagedBrowser } from './packaged.ts'

const BROWSER_VARIABLES = ['NOISELOOM_BROWSER', 'CHROME_PATH', 'PUPPETEER_EXECUTABLE_PATH']
const COMMANDS = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'chrome',
  'microsoft-edge',
  'microsoft-edge-stable',
  'msedge',
]

export function usualPlaces(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'darwin') {
    return ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
      ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
        (app) => `${folder}/${app}.app/Contents/MacOS/${app}`,
      ),
    )
  }
  if (platform === 'win32') {
    const roots = [env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA].filter(Boolean)
    return ['Google\\Chrome', 'Chromium', 'Microsoft\\Edge'].flatMap((app) =>
      roots.map(
        (root) => `${root}\\${app}\\Application\\${app.endsWith('Edge') ? 'msedge' : 'chrome'}.exe`,
      ),
    )
  }
  return [
    '/opt/google/chrome/chrome',
    '/usr/bin/chromium',
    '/usr/bin/chromium-browser',
    '/snap/bin/chromium',
    '/opt/microsoft/msedge/msedge',
  ]
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function onPath(command: string): string[] {
  const file = process.platform === 'win32' ? `${command}.exe` : command
  return (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, file))
}

/**
 * Yields the browsers to try, best first. A setting names the only one: a path, a command, or `packaged` for
 * the one in `@sparticuz/chromium`.
 */
export async function* findBrowsers(setting?: string): AsyncGenerator<Installation> {
  const variable = BROWSER_VARIABLES.find((name) => process.env[name])
  const chosen = setting ?? (variable && process.env[variable])
  if (chosen && chosen !== 'packaged') {
    const path = [chosen, ...onPath(chosen)].find(isProgram)
    if (!path)
      throw new (setting ? InputError : Error)(
        `There is no browser at ${chosen}. Correct ${setting ? 'the browser option' : variable}.`,
      )
    yield { path }
    return
  }
  const found = chosen
    ? []
    : [...COMMANDS.flatMap(onPath), ...usualPlaces(process.platform, process.env)]
  const distinct = new Map(found.filter(isProgram).map((path) => [realpathSync(path), path]))
  for (const path of distinct.values()) yield { path }
  const packaged = await packagedBrowser()
  if (packaged) yield packaged
}
