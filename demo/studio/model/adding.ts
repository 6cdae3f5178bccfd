/**
 * Adds a node: wires it in, and gives it settings that suit the world and the node that it reads.
 */
import { type GraphJSON, range } from 'noiseloom'
import { edited, isMask, link, nameOutput, rewritten, set, wire } from './edits.ts'
import { exposeNode } from './expose-node.ts'
import {
  BUILT_IN,
  type Entry,
  fieldWithoutImages,
  getOwn,
  hintsOf,
  infoOf,
  isParamType,
  isRows,
  nodesIn,
  type Scope,
  setOwn,
} from './graph.ts'
import { FORMULA_PORT, isFormula, linksIn, redirect } from './links.ts'
import { rounded } from './numbers.ts'
import { SIDE_OUTPUTS, simulationNear } from './simulations.ts'
import { sidesOf, worldOf } from './world.ts'

/** The least and the greatest value that a node was seen to take. */
export type ValueRange = readonly [low: number, high: number]

/**
 * How a new node is linked: from a source, whose range of values may be known, or into a port of a
 * target.
 */
export type Wiring =
  | {
      readonly source: string
      readonly valueRange?: ValueRange
      /** The new node goes between the source and everything that read the source. */
      readonly isInserted?: boolean
    }
  | { readonly target: string; readonly port: string }

/**
 * Widens a new curve at each end. Its input's range comes from a few samples, and the curve would
 * cut off any peak beyond them.
 */
const CURVE_MARGIN = 0.2

/**
 * Rescales the options that are compared with an input, such as thresholds. Their defaults suit
 * noise from −1 to 1, but the input may be in metres or degrees.
 */
function rescaledOptions(type: string, input: string, [low, high]: ValueRange): Partial<Entry> {
  const isLikeNoise = [-low, high].every((reach) => reach >= 0.5 && reach <= 1)
  if (!(high > low) || isLikeNoise) return {}
  const rescale = (value: number): number =>
    rounded(low + ((value + 1) / 2) * (high - low), 10 * (high - low))
  const options = Object.entries(BUILT_IN.get(type)?.options ?? {})
  return Object.fromEntries(
    options.flatMap(([key, { hints, default: defaultValue }]) => {
      if (hints?.levelOf !== input || defaultValue === null) return []
      const spread = hints.holds === 'curve' ? 1 + 2 * CURVE_MARGIN : 1
      const follow = (value: unknown): unknown =>
        Array.isArray(value)
          ? value.map(follow)
          : typeof value === 'number'
            ? rescale(value * spread)
            : value
      return [[key, follow(defaultValue)]]
    }),
  )
}

/**
 * Gives a new erosion the world's sea level, so that its rivers end at the coast. Only if it reads
 * the output, and that has both land and sea.
 */
function seaLevelSetting(
  graph: GraphJSON,
  type: string,
  { source, valueRange }: Extract<Wiring, { source: string }>,
): Partial<Entry> {
  const { seaLevel } = worldOf(graph)
  const isCoast =
    seaLevel !== null && valueRange && valueRange[0] < seaLevel && seaLevel < valueRange[1]
  if (source !== graph.output || !isCoast) return {}
  const options = Object.entries(infoOf(graph, type).options)
  return Object.fromEntries(
    options.filter(([, { hints }]) => hints?.role === 'seaLevel').map(([key]) => [key, seaLevel]),
  )
}

/**
 * Settings that make a new node visible at once: its bounds, points or outline lie within the
 * world's bounds.
 */
function startingSettings(graph: GraphJSON, type: string): Partial<Entry> {
  if (getOwn(graph.types, type)) return {}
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
      ([key, { hints, default: defaultValue }]): [string, unknown][] => {
        if (hints?.holds === 'bounds') return [[key, bounds]]
        if (hints?.holds === 'outline')
          return [[key, [at(0.5, 0.25), at(0.75, 0.7), at(0.25, 0.7)]]]
        if (hints?.holds !== 'points' || !isRows(defaultValue)) return []
        return [[key, [[...at(0.5, 0.5), ...defaultValue[0].slice(2)]]]]
      },
    ),
  )
}

/**
 * Makes the readers of `source` read the new node instead. A mask is meant to be read beside its
 * source, and a node of another kind cannot replace it, so those are left as branches.
 */
function insertAfter(graph: GraphJSON, scope: Scope, source: string, name: string): GraphJSON {
  const readsIt = linksIn(graph, scope).some(({ target }) => target === name)
  if (!readsIt || isMask(graph, nodesIn(graph, scope)[name])) return graph
  const [before, after] = [source, name].map(
    (node) => fieldWithoutImages(...exposeNode(graph, scope, node)).kind,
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

/**
 * Puts a new layer under the existing ones, and makes it a named output so that a bake gives it a
 * file.
 */
function stackLayer(graph: GraphJSON, name: string): GraphJSON {
  const last = Object.values(graph.outputs ?? {}).findLast(
    (other) => hintsOf(graph, getOwn(graph.nodes, other)?.type ?? '').isLayer,
  )
  // A base layer, whose mask is 1, covers all that is left, so it must stay the last.
  const isBase = last !== undefined && graph.nodes[last].mask === 1
  const above = isBase ? graph.nodes[last].above : last
  const under = nameOutput(set(graph, undefined, name, 'above', above), name, name)
  if (!isBase) return under
  const [key] = Object.entries(graph.outputs ?? {}).find(([, other]) => other === last) ?? []
  return nameOutput(wire(under, undefined, name, last, 'above'), last, key)
}

/** Links the new node. A source goes into the first input that accepts it. */
function wireNewNode(graph: GraphJSON, scope: Scope, name: string, wiring: Wiring): GraphJSON {
  if ('target' in wiring) return wire(graph, scope, name, wiring.target, wiring.port)
  const { type } = nodesIn(graph, scope)[name]
  const inputs = infoOf(graph, type).inputs.filter(
    ({ optional }, index) => !optional || (index === 0 && getOwn(graph.types, type)),
  )
  for (const port of isFormula(graph, { type })
    ? [FORMULA_PORT]
    : inputs.map((input) => input.name)) {
    try {
      const settings = Object.entries(
        wiring.valueRange ? rescaledOptions(type, port, wiring.valueRange) : {},
      )
      const draft = structuredClone(graph)
      Object.assign(
        nodesIn(draft, scope)[name],
        Object.fromEntries(settings),
        seaLevelSetting(graph, type, wiring),
      )
      const linked = link(draft, scope, wiring.source, name, port)
      return wiring.isInserted ? insertAfter(linked, scope, wiring.source, name) : linked
    } catch {
      // The source is of the wrong kind for this input, so try the next.
    }
  }
  return graph
}

/**
 * Falls back to a cross-fade if a new tileable node cannot tile exactly. That needs a whole number
 * of cells in the period, which the world's bounds seldom give.
 */
function withWorkingTiling(graph: GraphJSON, scope: Scope, name: string): GraphJSON {
  try {
    range(fieldWithoutImages(...exposeNode(graph, scope, name)))
    return graph
  } catch {
    return set(graph, scope, name, 'method', 'crossFade')
  }
}

/** Adds a node called `name`. `type` may also name a side output, such as `erosion flow`. */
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
      setOwn(nodesIn(draft, scope), name, { ...simulation, output: side.output }),
    )
    return wiring && 'target' in wiring ? wireNewNode(next, scope, name, wiring) : next
  }
  const alone = edited(graph, scope, (steps, editor) => {
    if (isParamType(type)) return editor.setParam(name, { value: 0.5 })
    steps.add(type, { ...startingSettings(graph, type), name })
    return scope === undefined && graph.output === undefined && steps.setOutput(name)
  })
  const isLoose = !wiring || (isParamType(type) && 'source' in wiring)
  const next = isLoose ? alone : wireNewNode(alone, scope, name, wiring)
  if (hintsOf(graph, type).makesTileable) return withWorkingTiling(next, scope, name)
  const isLayer = hintsOf(graph, type).isLayer && scope === undefined && graph.output !== undefined
  return isLayer && !(wiring && 'target' in wiring) ? stackLayer(next, name) : next
}
