/**
 * Tests name internals by their source, as `#src/bake/plan/map.ts`, and run what is built from it. This
 * links them against the source without running them, so a moved file or a renamed export fails
 * `npm run lint`, even in a benchmark or a test that would skip.
 */
import { readdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from 'vite'

const scriptsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => resolve(folder, name))

await build({
  configFile: false,
  logLevel: 'error',
  resolve: { alias: { '#src': resolve('src') } },
  build: {
    write: false,
    minify: false,
    ssr: true,
    rolldownOptions: {
      input: ['test', 'docs'].flatMap(scriptsIn),
      external: [/^(?!\w:|#src)[\w@]/, /\.glsl$/, /\?script$/],
    },
  },
})
