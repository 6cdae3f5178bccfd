/** Builds pages from the built package as a user's Vite does for production, and measures them. */
import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'vite'

const EXAMPLES = new URL('../../demo/examples/', import.meta.url)

export const EXAMPLE_NAMES = readdirSync(EXAMPLES)
  .filter((name) => name.endsWith('.html'))
  .map((name) => name.replace('.html', ''))

export const RECORDED_SIZES = new URL('../e2e/page-sizes.json', import.meta.url)

/**
 * Returns a page's scripts: their text, their gzipped bytes, and the modules that they hold or import.
 * regl is bundled. three.js is not, since it is the user's own, and would hide a change of ours.
 */
export async function productionPage(input) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      rolldownOptions: {
        input,
        external: [/^three\b/, /^node:/],
        preserveEntrySignatures: 'strict',
      },
    },
  })
  const chunks = output.filter(({ type }) => type === 'chunk')
  const modulesOf = ({ modules, imports, dynamicImports }) => [
    ...Object.keys(modules).filter((id) => modules[id].renderedLength > 0),
    ...imports,
    ...dynamicImports,
  ]
  return {
    code: chunks.map(({ code }) => code).join('\n'),
    bytes: chunks.reduce((sum, { code }) => sum + gzipSync(code).length, 0),
    modules: chunks.flatMap(modulesOf),
  }
}

export const examplePage = (name) => productionPage(fileURLToPath(new URL(`${name}.ts`, EXAMPLES)))
