/**
 * The build step that takes the descriptions and hints out of the node records, so that a page which only
 * draws does not carry the manual. Each becomes a short key into the module `virtual:descriptions`,
 * and `describedTypes` puts them back for those who show them.
 */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'vite'

const MODULE = 'virtual:descriptions'

/** One whole string, with any hints that follow it. A description that is put together from parts stays in its record. */
const DESCRIPTION =
  /\bdescription:\s+(?:'[^'\\\n]+'|"[^"\\\n]+")(?:,\s*hints: \{[^{}]*\})?(?=,|\s*\})/g

export function descriptions(folders: readonly string[]): Plugin {
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(folder, name)),
  )
  const quoted = files
    .toSorted()
    .flatMap((file) => readFileSync(file, 'utf8').match(DESCRIPTION) ?? [])
  const keys = new Map([...new Set(quoted)].map((text, index) => [text, index.toString(36)]))
  return {
    name: 'noiseloom-descriptions',
    enforce: 'pre',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) =>
      id === `\0${MODULE}`
        ? `export default {${[...keys].map(([text, key]) => `'${key}': { ${text} }`).join(',\n')}}`
        : undefined,
    transform: (code, id) =>
      files.includes(join(id))
        ? code.replace(DESCRIPTION, (text) =>
            keys.has(text) ? `description: '${keys.get(text)}'` : text,
          )
        : undefined,
  }
}
