/** Takes a field from a JavaScript module. */

import { spawnSync } from 'node:child_process'
import { relative, resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { suggest } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { type Field, isNode, type Node } from '../graph/field.ts'
import { withLengths, withOutputs } from '../graph/outputs.ts'
import { packageFile } from '../platform/package-file.ts'

export const isModule = (path: string): boolean => /\.[cm]?[jt]s$/i.test(path)

/**
 * Returns Node's report of a module's syntax error, whose position Node prints only as it exits. The
 * child's program fails to link, so none of the module runs.
 */
function syntaxErrorReport(url: string): string {
  const program = `import ${JSON.stringify(url)}; import { nothing } from 'node:os'`
  return (
    spawnSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' })
      .stderr ?? ''
  )
}

/** Returns the place of the error in the user's own files, as the start of a message. */
function placeOf(error: Error, url: string): string {
  const library = pathToFileURL(packageFile('dist')).href
  const placeIn = (text = ''): RegExpMatchArray | undefined =>
    [...text.matchAll(/(file:\/\/\S+?):(\d+)\b/g)].find(
      ([, file]) => !file.startsWith(library) && !/\/node_modules\/|\[eval/.test(file),
    )
  const [, file, line] =
    placeIn(error.stack) ??
    (error instanceof SyntaxError ? placeIn(syntaxErrorReport(url)) : undefined) ??
    []
  if (!file) return ''
  return `${file === url ? '' : `in ${relative('', fileURLToPath(file))}, `}line ${line}: `
}

/** Exports called `outputs` or `lengths` that hold anything else are the module's own, and are ignored. */
function withExportedOutputs(field: Node, { outputs, lengths }: Record<string, unknown>): Node {
  if (isNode(outputs) || !Object.values(outputs ?? {}).some(isNode)) return field
  const named = withOutputs(field, outputs)
  const hasLengths = Array.isArray(lengths) && lengths.every((name) => typeof name === 'string')
  return hasLengths ? withLengths(named, lengths) : named
}

export async function importModule(path: string, name = 'default'): Promise<Field> {
  if (/ts$/i.test(path) && !Reflect.get(process.features, 'typescript')) {
    throw new InputError(
      'This Node cannot run TypeScript. Compile it to JavaScript, or use Node 22.18 or later.',
    )
  }
  const url = pathToFileURL(resolve(path)).href
  const exports = await import(url).catch((error) => {
    throw error instanceof Error ? new InputError(placeOf(error, url) + error.message) : error
  })
  const field = exports[name]
  if (isNode(field))
    return (name === 'default' ? withExportedOutputs(field, exports) : field) as Field
  throw new InputError(
    name === 'default'
      ? `The default export must be a field, not ${show(exports.default)}. Write: export default fbm(simplex())`
      : `It exports no field named ${show(name)}. ${suggest(name, Object.keys(exports))}`,
  )
}
