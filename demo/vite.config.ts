import { readdirSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
const examples = readdirSync(here('examples')).filter((name) => name.endsWith('.html'))

export default defineConfig({
  base: './',
  build: {
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      // React's libraries carry directives for servers and compilers, which a page does not need.
      onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log),
      input: ['index.html', ...examples.map((name) => `examples/${name}`)].map(here),
    },
  },
})
