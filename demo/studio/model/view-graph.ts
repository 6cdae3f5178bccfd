/** What a view draws: the land, the surface of its lakes, and what is painted on it. They become the named outputs of one graph. */
import type { GraphJSON } from 'noiseloom'
import { exposed } from './expose-node.ts'
import { BUILT_IN, type Entry, entriesIn, freeName, hintsOf, own, type Scope } from './graph.ts'
import { linksIn, relinked, upstreamOf } from './links.ts'
import { sideOutputOf } from './simulations.ts'

export const PREVIEWS = ['Output', 'Selected', 'Draped'] as const
export type Preview = (typeof PREVIEWS)[number]

export interface Focus {
  readonly scope: Scope
  readonly node: string
  readonly preview: Exclude<Preview, 'Output'>
}

export type PaintRole = 'own' | 'water' | 'draped'

export interface Layered {
  /** Its outputs are `land`, and may be `surface` and `paint`. */
  readonly graph: GraphJSON
  readonly role?: PaintRole
}

/** The flow at which a river begins to show, and is whole; and likewise a lake's depth, as a share of the erosion's heights. */
const [RIVER, LAKE] = [
  [0.2, 0.27],
  [0, 1e-9],
]

/** The erosion nearest to the output, and the nodes on the way from it. If one of those moves the land, its water would lie elsewhere. */
function erodedChain(graph: GraphJSON): string[] {
  const upstream = [...upstreamOf(graph, undefined, [graph.output])]
  const erosion = upstream.find((name) => {
    const entry = own(graph.nodes, name)
    return entry && hintsOf(graph, entry.type).sideOutputs?.water && !sideOutputOf(graph, entry)
  })
  const chain = new Set(erosion === undefined ? [] : [erosion])
  const links = linksIn(graph, undefined)
  for (const name of chain)
    for (const { source, target } of links)
      if (source === name && upstream.includes(target)) chain.add(target)
  const isPlain = (name: string): boolean => {
    const { family = '', hints } = BUILT_IN.get(graph.nodes[name].type) ?? {}
    return !['Transforms', 'Fractals', ''].includes(family) && !hints?.isMask
  }
  return [...chain].every(isPlain) ? [...chain] : []
}

/** Adds nodes to a draft. Gives the names of the water's surface and of its mask. */
function addWater(draft: GraphJSON): { surface?: string; wet?: string } {
  function add(entry: Entry): string {
    const name = freeName('water', (other) => other in draft.nodes || other in (draft.params ?? {}))
    draft.nodes[name] = entry
    return name
  }
  const lakes = own(draft.outputs, 'lakes')
  const [erosion, ...after] = erodedChain(draft)
  const depth = lakes ?? (erosion && add({ ...draft.nodes[erosion], output: 'water' }))
  if (!depth) return {}
  const mask = (source: string, [lower, upper]: number[]): string =>
    add({ type: 'smoothstep', source, lower, upper })
  const river = erosion ? mask(add({ ...draft.nodes[erosion], output: 'flow' }), RIVER) : 0
  const wet = add({ type: 'max', a: mask(depth, LAKE), b: river })
  if (lakes) return { wet, surface: add({ type: 'add', a: draft.output, b: lakes }) }

  // What follows the erosion is done again to the flooded land, so that lakes keep their shores.
  const entries = entriesIn(draft, undefined)
  const copies = new Map([[erosion, add({ type: 'add', a: erosion, b: depth })]])
  for (const name of after) copies.set(name, add({ type: 'constant' }))
  for (const name of after)
    draft.nodes[copies.get(name) as string] = relinked(draft, entries, name, ({ source }) =>
      copies.get(source),
    )
  return { wet, surface: copies.get(draft.output) }
}

export function layered(given: GraphJSON, focus?: Focus): Layered {
  const [whole, focused] = focus ? exposed(given, focus.scope, focus.node) : [given]
  const { bounds: _, editor: __, ...graph } = { ...whole, nodes: { ...whole.nodes } }
  if (focused !== undefined && (focus?.preview === 'Selected' || graph.output === undefined))
    return { graph: { ...graph, output: focused, outputs: { land: focused } } }
  const { surface, wet } = addWater(graph)
  const paints: [PaintRole, string | undefined][] = [
    ['draped', focused === graph.output ? undefined : focused],
    ['own', own(graph.outputs, 'color')],
    ['water', wet],
  ]
  const [role, paint] = paints.find(([, name]) => name !== undefined) ?? []
  const outputs = { land: graph.output, ...(surface && { surface }), ...(paint && { paint }) }
  return { graph: { ...graph, outputs }, role }
}
