/**
 * The build step for `import script from './thread.ts?script'`, which is how all code reaches a
 * worker or another process. The import is a string: a JavaScript expression that holds the module
 * with everything it imports, and whose value is the module's exports. A user's bundler leaves a
 * string alone and takes it along, where it would lose a file that is loaded by its path, and would
 * rewrite a function that is sent as its own text.
 */
import { build, minifySync, type Plugin, type PluginOption, type Rolldown } from 'vite'

const SUFFIX = '?script'

async function bundle(entry: string, plugins: PluginOption[]): Promise<Rolldown.OutputChunk> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    plugins,
    build: {
      write: false,
      target: 'es2023',
      minify: false,
      lib: { entry, formats: ['cjs'] },
      rolldownOptions: {
        // Only scripts that run in Node import these, and there `require` is in scope.
        external: [/^node:/],
        checks: { bundlerTimings: false },
        output: { codeSplitting: false, topLevelVar: false },
      },
    },
  })) as Rolldown.RolldownOutput[]
  return output[0]
}

/**
 * Wraps a CommonJS module so that its value is its exports. It is minified afterwards, so that the
 * word `exports` is gone too: tools that guess a file's format would take ours for CommonJS.
 */
function asExpression(code: string): string {
  const wrapped = `var script = ((exports) => { 'use strict'; ${code}\nreturn exports })({})`
  const minified = minifySync('script.js', wrapped, { compress: { target: 'es2023' } })
  if (minified.errors.length > 0) throw new Error(minified.errors[0].message)
  return `(() => { ${minified.code}\nreturn script })()`
}

/** `sourcePlugins` makes the plugins that the library's source needs, this one included. */
export const scripts = (sourcePlugins: () => PluginOption[]): Plugin => ({
  name: 'noiseloom-scripts',
  enforce: 'pre',
  async load(id) {
    if (!id.endsWith(SUFFIX)) return undefined
    const { code, moduleIds } = await bundle(id.slice(0, -SUFFIX.length), sourcePlugins())
    for (const file of moduleIds) if (/^[^\0?]+$/.test(file)) this.addWatchFile(file)
    const expression = asExpression(code)
    return `export default ${JSON.stringify(expression)}`
  },
})
