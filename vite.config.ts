/** Builds the library into `dist`, or with `--mode command`, the command's bundle. */
import { readdirSync, readFileSync } from 'node:fs'
import { defineConfig, type Plugin, type UserConfig } from 'vite'
import { kernels } from './src/build/kernels.ts'
import { scripts } from './src/build/scripts.ts'

const { dependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'))

/** Lets users' bundlers drop the nodes that a page does not import. */
const pureNodes: Plugin = {
  name: 'noiseloom-pure-nodes',
  transform: (code, id) =>
    /\/src\/(nodes|compat)\//.test(id)
      ? code.replace(/(?<=[=:] )(defineBuiltIn|listOf|rowsOf|lazily)\(/g, '/* @__PURE__ */ $&')
      : null,
}

/**
 * Every source module, except those that only the build or a GPU engine's own process runs. Each is
 * an entry, so that it keeps all its exports for the tests.
 */
const MODULES = readdirSync(new URL('src', import.meta.url), { recursive: true, encoding: 'utf8' })
  .map((path) => `src/${path.replaceAll('\\', '/')}`)
  .filter(
    (path) =>
      /\.ts$/.test(path) &&
      !/^src\/build\/(?!finish)|(webgl\/worker|dawn\/process)\.ts$/.test(path),
  )

/** One file for each source file, so that `dist` reads like `src`. */
const library: UserConfig['build'] = {
  target: 'es2023',
  minify: false,
  license: { fileName: 'vendor/LICENSES.md' },
  lib: {
    entry: MODULES,
    formats: ['es'],
  },
  rolldownOptions: {
    checks: { bundlerTimings: false },
    external: [/^node:/, /^three\b/, ...Object.keys(dependencies)],
    output: {
      preserveModules: true,
      // JavaScript engines fold a top-level const into hot code, but not a var.
      topLevelVar: false,
      preserveModulesRoot: 'src',
      // npm would leave a folder named node_modules out of the package.
      entryFileNames: ({ name, facadeModuleId }) =>
        `${name.replace(/.*node_modules\//, 'vendor/')}${facadeModuleId?.endsWith('?script') ? '-script' : ''}.js`,
    },
  },
}

/** The command in one file. What only a browser needs is still loaded on demand. */
const command: UserConfig['build'] = {
  target: 'node20',
  ssr: 'src/cli/program.ts',
  emptyOutDir: false,
  minify: true,
  license: { fileName: 'cli/LICENSES.md' },
  rolldownOptions: {
    checks: { bundlerTimings: false },
    external: ['puppeteer-core', 'ws', 'geotiff', 'jpeg-js'],
    output: {
      entryFileNames: 'cli/bundle.js',
      chunkFileNames: 'cli/bundle-[name].js',
      topLevelVar: false,
    },
  },
}

const sourcePlugins = (): Plugin[] => [kernels(), scripts(sourcePlugins), pureNodes]

export default defineConfig(({ mode }) => ({
  logLevel: 'warn',
  plugins: sourcePlugins(),
  build: mode === 'command' ? command : library,
  ssr: mode === 'command' ? { noExternal: true } : {},
}))
