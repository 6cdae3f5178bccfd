/** The Vite plugin that lets the unit tests run `src/` itself, with no build. */
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
const { name, exports } = JSON.parse(readFileSync(pathOf('package.json'), 'utf8'))

/** The source of each entry point, by the name that users import: `noiseloom/gl` is `src/gl.ts`. */
const ENTRIES = new Map(
  Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([subpath, target]) => [
      name + subpath.slice(1),
      pathOf(target.default.replace(/dist\/(.*)\.js$/, 'src/$1.ts')),
    ]),
)

/** Resolves `noiseloom`, its subpaths and `#src/…` to the source, where package.json names `dist/`. */
export const resolveToSource = {
  name: 'noiseloom-resolve-to-source',
  enforce: 'pre',
  resolveId: (id) => (id.startsWith('#src/') ? pathOf(id.slice(1)) : ENTRIES.get(id)),
}
