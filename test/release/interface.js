/** Reads the public interface of a built package, whose folder is `root`. */
import { execFile } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'

const read = (root, path) => readFileSync(join(root, path), 'utf8')
const manifestOf = (root) => JSON.parse(read(root, 'package.json'))

export const load = (root, path) => import(pathToFileURL(join(root, path)).href)

/** Each has its `name`, such as `noiseloom/gl`, and the paths of its `module` and its `types`. */
export const entryPointsOf = (root) =>
  Object.entries(manifestOf(root).exports)
    .filter(([, files]) => files.types)
    .map(([entry, files]) => ({
      name: `noiseloom${entry.slice(1)}`,
      module: files.default,
      types: files.types,
    }))

/** The types that the text of a declaration file exports. */
export const typeNamesIn = (declarations) =>
  [...declarations.matchAll(/export (type )?\{([^}]*)\}/g)].flatMap(([, isAll, list]) =>
    list
      .split(',')
      .filter((item) => item.trim() && (isAll || /\btype /.test(item)))
      .map((item) => item.trim().split(' ').at(-1)),
  )

async function exportsOf(root, { name: entry, module, types }) {
  const values = Object.entries(await load(root, module)).flatMap(([name, value]) =>
    typeof value === 'object' ? Object.keys(value).map((key) => `${name}.${key}`) : name,
  )
  const typeNames = typeNamesIn(read(root, types)).map((name) => `type ${name}`)
  return [...values, ...typeNames].sort().map((name) => `${entry}: ${name}`)
}

async function flagsOf(root) {
  const main = join(root, manifestOf(root).bin.noiseloom)
  const helpOf = async (...command) =>
    (await promisify(execFile)(process.execPath, [main, ...command, '--help'])).stdout
  const commands = (await helpOf()).split('Commands:')[1].match(/(?<=^ {2})(?!help)\w+/gm)
  const flags = []
  for (const command of commands) {
    for (const entry of (await helpOf(command)).split(/^ {2}(?=-)/m).slice(1)) {
      const [, short, flag] = /^(?:(-\w), )?(--[\w-]+)/.exec(entry)
      const choices = /choices:((?:\s+"[^"]*",?)+)/.exec(entry)?.[1].match(/[\w-]+/g) ?? []
      flags.push({ command, flag, short, choices })
    }
  }
  return flags
}

export async function interfaceOf(root) {
  const { nodeTypes, presets } = await load(root, 'dist/index.js')
  const compat = await load(root, 'dist/compat/index.js')
  const exports = await Promise.all(entryPointsOf(root).map((entry) => exportsOf(root, entry)))
  return {
    exports: exports.flat(),
    nodes: nodeTypes({ nodes: compat }),
    presets: presets().map(({ name }) => name),
    flags: await flagsOf(root),
  }
}

/** The files that users may name by their paths. */
function pathsOf(root) {
  const filesIn = (folder, ending) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((path) => path.endsWith(ending))
      .map((path) => `${folder}/${path.replaceAll('\\', '/')}`)
  return [
    ...Object.keys(manifestOf(root).exports),
    ...filesIn('dist/browser', '.js'),
    ...filesIn('shaders', '.glsl'),
  ]
}

/** The interface as one line for each promise, so that a later release only ever adds lines. */
export async function promisesOf(root) {
  const { exports, nodes, presets, flags } = await interfaceOf(root)
  return [
    ...pathsOf(root).map((path) => `path ${path}`),
    ...exports,
    ...presets.map((name) => `preset ${name}`),
    ...flags.flatMap(({ command, flag, short, choices }) => [
      `${command} ${flag}`,
      ...(short ? [`${command} ${short} is ${flag}`] : []),
      ...choices.map((choice) => `${command} ${flag} ${choice}`),
    ]),
    ...nodes.flatMap(({ name, inputs, options }) => [
      ...inputs.map((input, place) => `${name}: input ${place + 1} is ${input.name}`),
      ...Object.entries(options).flatMap(([key, option]) => [
        `${name}: ${key} defaults to ${JSON.stringify(option.default)}`,
        ...(option.choices ?? []).map((choice) => `${name}: ${key} takes ${choice}`),
      ]),
    ]),
  ]
}

/** The declaration files that the entry points reach, by their paths, without comments. */
export function declarationsOf(root) {
  const files = {}
  const paths = new Set(entryPointsOf(root).map(({ types }) => posix.normalize(types)))
  for (const path of paths) {
    files[path] = read(root, path).replace(/^\s*\/\*\*[\s\S]*?\*\/\s*$/gm, '')
    for (const [, target] of files[path].matchAll(/['"](\.\.?\/[^'"]*)\.[jt]s['"]/g))
      paths.add(posix.join(posix.dirname(path), `${target}.d.ts`))
  }
  return { entryPoints: entryPointsOf(root), files }
}
