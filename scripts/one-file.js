/** Writes dist/browser: each entry point as one module, for a page with no bundler. Each holds the main entry too. */
import { fileURLToPath } from 'node:url'
import { build } from 'vite'

const dist = fileURLToPath(new URL('../dist', import.meta.url)).replaceAll('\\', '/')
const FILES = {
  noiseloom: [],
  'noiseloom-gl': ['gl'],
  'noiseloom-webgpu': ['webgpu'],
  'noiseloom-three': ['three'],
}

for (const [name, entries] of Object.entries(FILES)) {
  const code = ['index', ...entries]
    .map((entry) => `export * from '${dist}/${entry}.js'`)
    .join('\n')
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [
      {
        name,
        resolveId: (id) => (id === name ? `\0${id}` : null),
        load: (id) => (id === `\0${name}` ? code : null),
      },
    ],
    build: {
      target: 'es2023',
      outDir: `${dist}/browser`,
      emptyOutDir: false,
      chunkSizeWarningLimit: 1000,
      license: { fileName: `${name}.LICENSES.md` },
      rolldownOptions: {
        input: name,
        external: /^three\b/,
        preserveEntrySignatures: 'strict',
        checks: { bundlerTimings: false },
        output: { entryFileNames: `${name}.js` },
      },
    },
  })
}
