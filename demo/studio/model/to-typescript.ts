/** Writes a TypeScript program that bakes a graph. */
import { type GraphJSON, nodeTypes, toJSON } from 'noiseloom'
import { allEntriesOf, BUILT_IN, fieldWithoutImages, freeName } from './graph.ts'
import { isFormula } from './links.ts'
import { worldOf } from './world.ts'

const MAIN_ENTRY_TYPES = new Set(nodeTypes().map(({ name }) => name))
const text = (value: unknown): string => JSON.stringify(value)
const KEYWORDS =
  /^(arguments|await|bake|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with|yield)$/

/**
 * Lines that build the graph with one call for each node, and the variable that holds its output.
 */
function asCalls({ params = {}, nodes, output }: GraphJSON): [string[], string] {
  const used = new Set([
    ...Object.values(nodes).map(({ type }) => type),
    ...(Object.keys(params).length ? ['param'] : []),
  ])
  const variables = new Map<string, string>()
  const taken = new Set(used)
  function declare(name: string, call: string): string {
    const variable = freeName(
      name.replace(/\W/g, '').replace(/^\d*/, '') || 'node',
      (other) => taken.has(other) || KEYWORDS.test(other),
    )
    taken.add(variable)
    variables.set(name, variable)
    return `const ${variable} = ${call}`
  }
  const lines = Object.entries(params).map(([name, { value, ...limits }]) =>
    declare(
      name,
      `param(${[name, value, ...(Object.keys(limits).length ? [limits] : [])].map(text).join(', ')})`,
    ),
  )
  for (const [name, { type, ...settings }] of Object.entries(nodes)) {
    const { inputs = [], options = {} } = BUILT_IN.get(type) ?? {}
    const code = (key: string): string =>
      (!options[key]?.choices && variables.get(settings[key] as string)) || text(settings[key])
    const given = inputs.map((input) => input.name).filter((key) => key in settings)
    const rest = Object.keys(settings)
      .filter((key) => !given.includes(key))
      .map((key) => `${key}: ${code(key)}`)
    lines.push(
      declare(
        name,
        `${type}(${[...given.map(code), ...(rest.length ? [`{ ${rest.join(', ')} }`] : [])].join(', ')})`,
      ),
    )
  }
  return [
    [`import { ${[...used].sort().join(', ')} } from 'noiseloom'`, '', ...lines],
    variables.get(output) as string,
  ]
}

/**
 * Lines that load the saved graph file and its images, and the variable that holds the result. It
 * is for graphs that plain calls cannot express.
 */
function asFile(graph: GraphJSON): [string[], string] {
  const paths = new Set(
    allEntriesOf(graph).flatMap(({ pixels }) => (typeof pixels === 'string' ? [pixels] : [])),
  )
  const images = [...paths].map((path) => `[${text(path)}, await loadHeightmap(${text(path)})]`)
  const lines = [
    "import { readFile } from 'node:fs/promises'",
    "import { fromJSON } from 'noiseloom'",
    "import * as nodes from 'noiseloom/compat'",
    '',
    ...(paths.size > 0 ? [`const images = new Map([${images.join(', ')}])`] : []),
    `const text = await readFile('${worldOf(graph).name}.json', 'utf8')`,
    `const world = fromJSON(text, { nodes${paths.size > 0 ? ', readImage: (path) => images.get(path)' : ''} })`,
  ]
  return [lines, 'world']
}

export function typeScriptOf(given: GraphJSON, options: { readonly surface?: string }): string {
  const graph = toJSON(fieldWithoutImages(given))
  const isPlain =
    !graph.types &&
    !graph.outputs &&
    Object.values(graph.nodes).every(
      (entry) => MAIN_ENTRY_TYPES.has(entry.type) && !isFormula(graph, entry) && !entry.pixels,
    )
  const [lines, world] = isPlain ? asCalls(graph) : asFile(given)
  const all = { ...options, ...(isPlain && !options.surface && { bounds: graph.bounds }) }
  const settings = Object.entries(all).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}: ${text(value)}`],
  )
  const names = lines.some((line) => line.includes('loadHeightmap('))
    ? 'bake, loadHeightmap'
    : 'bake'
  const call = `await bake(${world}, { ${settings.join(', ')} })`
  return [`import { ${names} } from 'noiseloom/node'`, ...lines, '', call, ''].join('\n')
}
