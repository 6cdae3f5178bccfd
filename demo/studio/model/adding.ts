/** A new node: wired in, and with settings that suit the world and what it reads. */
import { type GraphJSON, range } from 'noiseloom'
import { edited, isMask, link, nameOutput, rewritten, set, wire } from './edits.ts'
import { exposed } from './expose-node.ts'
import {
  BUILT_IN,
  type Entry,
  hintsOf,
  infoOf,
  isParamType,
  isRows,
  nodesIn,
  outlineOf,
  own,
  put,
  type Scope,
} from './graph.ts'
import { FORMULA_PORT, isFormula, linksIn, redirect } from './links.ts'
import { rounded } from './numbers.ts'
import { SIDE_OUTPUTS, simulationNear } from './simulations.ts'
import { sidesOf, worldOf } from './world.ts'

export type Levels = readonly [low: number, high: number]

/** The node that it reads, with the values that that has; or the port that it feeds. */
export type Wiring =
  | {
      readonly source: string
      readonly levels?: Levels
      /** It goes between the source and all that read that. */
      readonly isInserted?: boolean
    }
  | { readonly target: string; readonly port: string }

/** Levels come from a few samples, and a curve would cut off the peaks beyond them. */
const CURVE_MARGIN = 0.2

/** Moves the options that are levels of an input from noise's −1 and 1 to that input's own, such as metres or degrees. */
function levelled(type: string, input: string, [low, high]: Levels): Partial<Entry> {
  const isLikeNoise = [-low, high].every((reach) => reach >= 0.5 && reach <= 1)
  if (!(high > low) || isLikeNoise) return {}
  const moved = (value: number): number =>
    rounded(low + ((value + 1) / 2) * (high - low), 10 * (high - low))
  const options = Object.entries(BUILT_IN.get(type)?.options ?? {})
  return Object.fromEntries(
    options.flatMap(([key, { hints, default: usual }]) => {
      if (hints?.levelOf !== input || usual === null) return []
      const spread = hints.holds === 'curve' ? 1 + 2 * CURVE_MARGIN : 1
      const follow = (value: unknown): unknown =>
        Array.isArray(value)
          ? value.map(follow)
          : typeof value === 'number'
            ? moved(value * spread)
            : value
      return [[key, follow(usual)]]
    }),
  )
}

/** Rivers should end at the world's sea, if the land that is eroded has one. */
function seaFor(
  graph: GraphJSON,
  type: string,
  { source, levels }: Extract<Wiring, { source: string }>,
): Partial<Entry> {
  const { seaLevel } = worldOf(graph)
  const isCoast = seaLevel !== null && levels && levels[0] < seaLevel && seaLevel < levels[1]
  if (source !== graph.output || !isCoast) return {}
  const options = Object.entries(infoOf(graph, type).options)
  return Object.fromEntries(
    options.filter(([, { hints }]) => hints?.role === 'seaLevel').map(([key]) => [key, seaLevel]),
  )
}

function startingSettings(graph: GraphJSON, type: string): Partial<Entry> {
  if (own(graph.types, type)) return {}
  const { bounds } = worldOf(graph)
  const [width, length] = sidesOf(bounds)
  const { makesTileable, startingValues } = hintsOf(graph, type)
  if (makesTileable) return { period: width === length ? width : [width, length] }
  if (startingValues) return startingValues
  const at = (...shares: number[]): number[] =>
    shares.map((share, axis) =>
      rounded(bounds[axis] + share * (bounds[axis + 2] - bounds[axis]), width),
    )
  return Object.fromEntries(
    Object.entries(BUILT_IN.get(type)?.options ?? {}).flatMap(
      ([key, { hints, default: usual }]): [string, unknown][] => {
        if (hints?.holds === 'bounds') return [[key, bounds]]
        if (hints?.holds === 'outline')
          return [[key, [at(0.5, 0.25), at(0.75, 0.7), at(0.25, 0.7)]]]
        if (hints?.holds !== 'points' || !isRows(usual)) return []
        return [[key, [[...at(0.5, 0.5), ...usual[0].slice(2)]]]]
      },
    ),
  )
}

/** A mask is made to be read beside its source, and a node of another kind cannot stand in for that. */
function inserted(graph: GraphJSON, scope: Scope, source: string, name: string): GraphJSON {
  const readsIt = linksIn(graph, scope).some(({ target }) => target === name)
  if (!readsIt || isMask(graph, nodesIn(graph, scope)[name])) return graph
  const [before, after] = [source, name].map(
    (node) => outlineOf(...exposed(graph, scope, node)).kind,
  )
  if (before !== after) return graph
  try {
    return rewritten(graph, (draft) =>
      redirect(draft, scope, ({ reference, target }) =>
        reference === source && target !== name ? name : undefined,
      ),
    )
  } catch {
    return graph
  }
}

/** It goes under the layers that there are, and gets a file of its own. */
function asLayer(graph: GraphJSON, name: string): GraphJSON {
  const last = Object.values(graph.outputs ?? {}).findLast(
    (other) => hintsOf(graph, own(graph.nodes, other)?.type ?? '').isLayer,
  )
  // A layer that covers all that is left must stay the last.
  const isBase = last !== undefined && graph.nodes[last].mask === 1
  const above = isBase ? graph.nodes[last].above : last
  const under = nameOutput(set(graph, undefined, name, 'above', above), name, name)
  if (!isBase) return under
  const [key] = Object.entries(graph.outputs ?? {}).find(([, other]) => other === last) ?? []
  return nameOutput(wire(under, undefined, name, last, 'above'), last, key)
}

function wired(graph: GraphJSON, scope: Scope, name: string, wiring: Wiring): GraphJSON {
  if ('target' in wiring) return wire(graph, scope, name, wiring.target, wiring.port)
  const { type } = nodesIn(graph, scope)[name]
  const inputs = infoOf(graph, type).inputs.filter(
    ({ optional }, place) => !optional || (place === 0 && own(graph.types, type)),
  )
  for (const port of isFormula(graph, { type })
    ? [FORMULA_PORT]
    : inputs.map((input) => input.name)) {
    try {
      const settings = Object.entries(wiring.levels ? levelled(type, port, wiring.levels) : {})
      const draft = structuredClone(graph)
      Object.assign(
        nodesIn(draft, scope)[name],
        Object.fromEntries(settings),
        seaFor(graph, type, wiring),
      )
      const linked = link(draft, scope, wiring.source, name, port)
      return wiring.isInserted ? inserted(linked, scope, wiring.source, name) : linked
    } catch {
      // Its next input may be of the right kind.
    }
  }
  return graph
}

/** Lattices repeat exactly only over whole cells, and the bounds seldom hold those. */
function tiling(graph: GraphJSON, scope: Scope, name: string): GraphJSON {
  try {
    range(outlineOf(...exposed(graph, scope, name)))
    return graph
  } catch {
    return set(graph, scope, name, 'method', 'crossFade')
  }
}

export function add(
  graph: GraphJSON,
  scope: Scope,
  type: string,
  name: string,
  wiring?: Wiring,
): GraphJSON {
  const side = SIDE_OUTPUTS.get(type)
  if (side) {
    const simulation = simulationNear(
      graph,
      scope,
      side.type,
      wiring && 'source' in wiring ? wiring.source : undefined,
    )
    const next = rewritten(graph, (draft) =>
      put(nodesIn(draft, scope), name, { ...simulation, output: side.output }),
    )
    return wiring && 'target' in wiring ? wired(next, scope, name, wiring) : next
  }
  const alone = edited(graph, scope, (steps, editor) => {
    if (isParamType(type)) return editor.setParam(name, { value: 0.5 })
    steps.add(type, { ...startingSettings(graph, type), name })
    return scope === undefined && graph.output === undefined && steps.setOutput(name)
  })
  const isLoose = !wiring || (isParamType(type) && 'source' in wiring)
  const next = isLoose ? alone : wired(alone, scope, name, wiring)
  if (hintsOf(graph, type).makesTileable) return tiling(next, scope, name)
  const isLayer = hintsOf(graph, type).isLayer && scope === undefined && graph.output !== undefined
  return isLayer && !(wiring && 'target' in wiring) ? asLayer(next, name) : next
}
