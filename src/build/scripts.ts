/**
 * The build step for `import text from './thread.ts?script'`. It gives the text of a function that
 * needs nothing from outside and does what that module's `createRunner` does, so a page can start a
 * worker with it, however the page was bundled.
 */
import { build, type Plugin, type Rolldown } from 'vite'

const SUFFIX = '?script'

export const scripts: Plugin = {
  name: 'noiseloom-scripts',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith(SUFFIX)) return undefined
    const entry = id.slice(0, -SUFFIX.length)
    const [{ output }] = (await build({
      configFile: false,
      logLevel: 'warn',
      build: {
        write: false,
        target: 'es2023',
        minify: true,
        lib: { entry, formats: ['iife'], name: 'script' },
      },
    })) as Rolldown.RolldownOutput[]
    return `export default ${JSON.stringify(`() => { ${output[0].code}; return script.createRunner() }`)}`
  },
}
