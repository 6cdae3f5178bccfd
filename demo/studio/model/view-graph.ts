/**
 * Builds the graph that the views draw. Its named outputs are the land, the surface of its lakes,
 * and the paint that is laid on them.
 */
import type { GraphJSON } from 'noiseloom'
import { exposeNode } from './expose-node.ts'
import { BUILT_IN, type Entry, entriesIn, freeName, getOwn, hintsOf, type Scope } from './graph.ts'
import { linksIn, relinked, upstreamOf } from './links.ts'
import { sideOutputOf } from './simulations.ts'

export const PREVIEWS = ['Output', 'Selected', 'Draped'] as const
export type Preview = (typeof PREVIEWS)[number]

/** The selected node, when it is previewed in place of the output or on top of it. */
export interface Focus {
  readonly scope: Scope
  readonly node: string
  readonly preview: Exclude<Preview, 'Output'>
}

/**
 * Where the paint comes from: the graph's own output `color`, an erosion's water, or a draped node.
 */
export type PaintRole = 'own' | 'water' | 'draped'

export interface ViewGraph {
  /** Has the output `land`, and perhaps `surface` and `paint`. */
  readonly graph: GraphJSON
  readonly role?: PaintRole
}

/** The flow at which a river begins to show, and at which it is opaque. */
const RIVER_FLOW = [0.2, 0.27]
/** The depth at which a lake begins to show, and at which it is opaque. Any water at all is opaque. */
const LAKE_DEPTH = [0, 1e-9]

/**
 * The erosion nearest to the output, followed by the nodes between it and the output. Empty if one
 * of those may move the land, since the water would then lie in the wrong place.
 */
function erodedChain(graph: GraphJSON): string[] {
  const upstream = [...upstreamOf(graph, undefined, [graph.output])]
  const erosion = upstream.find((name) => {
    const entry = getOwn(graph.nodes, name)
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

/**
 * Adds the nodes that show lakes and rivers to a draft. Returns the names of the water's surface
 * and of its mask.
 */
function addWater(draft: GraphJSON): { surface?: string; wet?: string } {
  function add(entry: Entry): string {
    const name = freeName('water', (other) => other in draft.nodes || other in (draft.params ?? {}))
    draft.nodes[name] = entry
    return name
  }
  const lakes = getOwn(draft.outputs, 'lakes')
  const [erosion, ...after] = erodedChain(draft)
  const depth = lakes ?? (erosion && add({ ...draft.nodes[erosion], output: 'water' }))
  if (!depth) return {}
  const mask = (source: string, [lower, upper]: number[]): string =>
    add({ type: 'smoothstep', source, lower, upper })
  const river = erosion ? mask(add({ ...draft.nodes[erosion], output: 'flow' }), RIVER_FLOW) : 0
  const wet = add({ type: 'max', a: mask(depth, LAKE_DEPTH), b: river })
  if (lakes) return { wet, surface: add({ type: 'add', a: draft.output, b: lakes }) }

  // The nodes after the erosion are applied to the flooded land too, so that lakes still meet their
  // shores.
  const entries = entriesIn(draft, undefined)
  const copies = new Map([[erosion, add({ type: 'add', a: erosion, b: depth })]])
  for (const name of after) copies.set(name, add({ type: 'constant' }))
  for (const name of after)
    draft.nodes[copies.get(name) as string] = relinked(draft, entries, name, ({ source }) =>
      copies.get(source),
    )
  return { wet, surface: copies.get(draft.output) }
}

export function viewGraphOf(given: GraphJSON, focus?: Focus): ViewGraph {
  const [whole, focused] = focus ? exposeNode(given, focus.scope, focus.node) : [given]
  const { bounds: _, editor: __, ...graph } = { ...whole, nodes: { ...whole.nodes } }
  if (focused !== undefined && (focus?.preview === 'Selected' || graph.output === undefined))
    return { graph: { ...graph, output: focused, outputs: { land: focused } } }
  const { surface, wet } = addWater(graph)
  const paints: [PaintRole, string | undefined][] = [
    ['draped', focused === graph.output ? undefined : focused],
    ['own', getOwn(graph.outputs, 'color')],
    ['water', wet],
  ]
  const [role, paint] = paints.find(([, name]) => name !== undefined) ?? []
  const outputs = { land: graph.output, ...(surface && { surface }), ...(paint && { paint }) }
  return { graph: { ...graph, outputs }, role }
}
