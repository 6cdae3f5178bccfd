/** Writes a field as a graph file. */
import { checkBounds } from './bounds.ts'
import { type Bounds, type Field, type FieldKind, isNode, type Node, nodesOf } from './field.ts'
import { asParam, ParamSet } from './params.ts'
import { checkField, checkOptionNames } from './validate.ts'

export const FORMAT = 1

/** The content of a graph file. */
export interface GraphJSON {
  format: number
  params?: Record<string, { value: number; min?: number; max?: number }>
  nodes: Record<string, { type: string; [argument: string]: unknown }>
  output: string
  bounds?: Bounds
}

/** Params keep their names, then named nodes where they can; the rest are called after their type. */
function assignNames(nodes: readonly Node[]): Map<Node, string> {
  const names = new Map<Node, string>()
  for (const node of nodes) if (asParam(node)) names.set(node, node.name as string)
  const taken = new Set(names.values())
  const counts = new Map<string, number>()
  const others = nodes.filter((node) => !names.has(node))
  for (const node of others.sort((a, b) => Number(!a.name) - Number(!b.name))) {
    const wanted = node.name ?? node.type.name
    let name = wanted
    while (taken.has(name)) {
      counts.set(wanted, (counts.get(wanted) ?? 1) + 1)
      name = `${wanted}${counts.get(wanted)}`
    }
    taken.add(name)
    names.set(node, name)
  }
  return names
}

/** A field as plain data, ready for `JSON.stringify`. Options at their defaults are left out. */
export function toJSON(field: Field<FieldKind>, options: { bounds?: Bounds } = {}): GraphJSON {
  const output = checkField('toJSON', field)
  checkOptionNames('toJSON', options, ['bounds'])
  const bounds = options.bounds ?? output.bounds
  const nodes = [...nodesOf(output)]
  const names = assignNames(nodes)
  const entryOf = ({ type, args }: Node): GraphJSON['nodes'][string] => {
    const given = Object.entries(args).filter(
      ([key, value]) => value !== type.options[key]?.default,
    )
    const written = given.map(([key, value]) => [key, isNode(value) ? names.get(value) : value])
    return { type: type.name, ...Object.fromEntries(written) }
  }
  const params = new ParamSet(output).list.map(({ name, ...rest }) => [
    name,
    Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
  ])
  return {
    format: FORMAT,
    ...(params.length > 0 && { params: Object.fromEntries(params) }),
    nodes: Object.fromEntries(
      nodes.filter((n) => !asParam(n)).map((n) => [names.get(n), entryOf(n)]),
    ),
    output: names.get(output) as string,
    ...(bounds && { bounds: checkBounds(bounds) }),
  }
}
