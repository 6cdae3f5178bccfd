/** Nodes that only a bake makes. They put several fields into one job, of any number of channels. */
import { apply, componentsOf, construct, literal, rebuild } from '../compiler/build.ts'
import { expand } from '../compiler/expand.ts'
import { type Expr, reachable, sizeOf } from '../compiler/program.ts'
import { defineBuiltIn } from '../graph/define.ts'
import type { Context, Node } from '../graph/field.ts'
import { compile } from '../graph/lower.ts'
import { ungroupedNodesOf } from '../graph/walk.ts'

const input = <const Name extends string>(name: Name) =>
  ({ name, kind: 'any', isAside: true, description: 'Some channels.' }) as const

const sideBySide = defineBuiltIn({
  name: 'side by side',
  description: 'The channels of one field, and then those of another.',
  inputs: [input('left'), input('right')],
  options: {},
  kind: 'vector',
  examples: [],
  lower: ({ left, right }, { read }) =>
    construct(...[left, right].flatMap((value) => componentsOf(read(value)))),
})

/** An exact slope comes with its source's value, so that need not be computed a second time. */
function withValuesFromSlopes(result: Expr, field: Node, context: Context): Expr {
  const used = new Set(reachable([result]))
  const pairs = [...ungroupedNodesOf(field)]
    .map(({ type, args }) => type.exactSlopes?.(args, context))
    .filter((pair) => pair !== undefined)
  const slopes = new Map(
    pairs.filter((pair) => pair.every((expr) => used.has(expr)) && pair[0].args.length > 0),
  )
  if (slopes.size === 0) return result
  const step = (expr: Expr, args: Expr[][]): Expr[] => {
    const sloped = slopes.get(expr)
    return [sloped ? (componentsOf(sloped).at(-1) as Expr) : rebuild(expr, args.flat())]
  }
  return expand(
    { name: 'channels', params: [context.point], result },
    { args: [[context.point]], step },
  )[0]
}

const someChannels = defineBuiltIn({
  name: 'some channels',
  description: 'A run of the channels of a field.',
  inputs: [input('source')],
  options: {
    first: { default: 0, fixed: true, description: 'The first.' },
    count: { default: 1, fixed: true, description: 'How many.' },
  },
  kind: 'vector',
  examples: [],
  lower({ source, first, count }, context) {
    // A row of the anchors' table holds four numbers. A choice at each sample keeps the whole vector out of it.
    const always = apply('less', componentsOf(context.point)[0], literal(3e38))
    const parts = componentsOf(context.read(source)).slice(first, first + count)
    const all = construct(...parts.map((part) => apply('select', always, part, part)))
    return withValuesFromSlopes(all, source as Node, context)
  },
})

/** The node types that a worker needs, beyond the catalogue, to load a job's graph. */
export const CHANNEL_NODES = { sideBySide, someChannels }

export const channelCount = (field: Node): number => sizeOf(compile(field, 2).main.result.type)

export const channelRange = (source: Node, first: number, count: number): Node =>
  someChannels(source, { first, count }) as Node

/**
 * Joins the fields into one graph. It may have more channels than a vector, so bake it through
 * `channelRange`.
 */
export function combinedGraph(fields: readonly Node[]): Node {
  const half = fields.length >> 1
  return half
    ? (sideBySide(combinedGraph(fields.slice(0, half)), combinedGraph(fields.slice(half))) as Node)
    : fields[0]
}

/** Returns one field whose samples hold the channels of all the fields, in order. */
export const interleaved = (fields: readonly Node[]): Node =>
  channelRange(
    combinedGraph(fields),
    0,
    fields.reduce((sum, field) => sum + channelCount(field), 0),
  )
