/** A graph as a program that builds it. */
import { type GraphJSON, nodeTypes, toJSON } from 'noiseloom'
import { BUILT_IN, fieldOf, freeName } from './graph.ts'

const OWN_TYPES = new Set(nodeTypes().map(({ name }) => name))
const text = (value: unknown): string => JSON.stringify(value)
const KEYWORDS =
  /^(arguments|await|bake|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|undefined|var|void|while|with|yield)$/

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

function asFile(graph: GraphJSON): [string[], string] {
  const imports = [
    "import { fromJSON } from 'noiseloom'",
    "import * as nodes from 'noiseloom/compat'",
    '',
  ]
  return [
    [...imports, `const world = fromJSON(${text(JSON.stringify(graph))}, { nodes })`],
    'world',
  ]
}

export function typeScriptOf(given: GraphJSON, options: { width: number; output: string }): string {
  const graph = toJSON(fieldOf(given))
  const isPlain =
    !graph.types &&
    Object.values(graph.nodes).every((entry) => OWN_TYPES.has(entry.type) && !entry.pixels)
  const [lines, world] = isPlain ? asCalls(graph) : asFile(graph)
  const bounds = graph.bounds ? `, bounds: [${graph.bounds.join(', ')}]` : ''
  const call = `await bake(${world}, { width: ${options.width}${bounds}, output: '${options.output}' })`
  return ["import { bake } from 'noiseloom/node'", ...lines, '', call, ''].join('\n')
}
