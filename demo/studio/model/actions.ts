/**
 * What the editor's buttons and keys do. Each action applies an edit to the current document and
 * commits it as one undo step.
 */
import type { Bounds, GraphJSON } from 'noiseloom'
import { add, type Wiring } from './adding.ts'
import { arrange, CARD, CARD_SPACING, freePosition, heightOf, type Point } from './card-layout.ts'
import * as edits from './edits.ts'
import {
  BUILT_IN,
  type Entry,
  entriesIn,
  freeName,
  getOwn,
  hintsOf,
  isParamType,
  nodesIn,
  outputsIn,
  type Scope,
} from './graph.ts'
import { graphFrom } from './graph-files.ts'
import { type Link, linksIn, upstreamOf } from './links.ts'
import * as grouping from './pasting.ts'
import { SIDE_OUTPUTS, syncSimulations } from './simulations.ts'
import { current, keyOf, type State } from './state.ts'
import { attempt, commit } from './store.ts'
import type { Preview } from './view-graph.ts'
import { type WorldSettings, withWorld } from './world.ts'

/** Applies an edit and commits it. If the edit throws, the error is shown on `node`. */
const change = (
  edit: (graph: GraphJSON, scope: Scope) => GraphJSON,
  node?: string,
  gesture?: unknown,
): void =>
  attempt(
    ({ graph, scope }) =>
      commit({ graph: syncSimulations(graph, edit(graph, scope), scope) }, gesture),
    node,
  )

/**
 * Chooses how to show a new node. One that does not reach the output is shown alone, and a mask is
 * draped on the land, so that its settings have a visible effect.
 */
function previewFor({ graph, scope, preview }: State, name: string): Preview {
  const shown =
    scope === undefined
      ? [graph.output, getOwn(graph.outputs, 'color') ?? '']
      : outputsIn(graph, scope)
  if (upstreamOf(graph, scope, shown).has(name)) return 'Output'
  const entries = entriesIn(graph, scope)
  const upstream = [...upstreamOf(graph, scope, [name])].map((other) => entries.get(other) as Entry)
  if (isParamType(entries.get(name)?.type ?? '')) return preview
  return upstream.length > 1 && upstream.some((entry) => edits.isMask(graph, entry))
    ? 'Draped'
    : 'Selected'
}

/**
 * Adds a node near a point of the board. If it goes into a chain, the cards after it move right to
 * make room.
 */
export const addNode = (type: string, near: Point, wiring?: Wiring): void =>
  attempt((state) => {
    const { graph: before, scope, positions } = state
    const entries = entriesIn(before, scope)
    const name = freeName(
      hintsOf(before, type).isLayer ? 'layer' : (SIDE_OUTPUTS.get(type)?.output ?? type),
      (other) => entries.has(other) || !!getOwn(before.outputs, other),
    )
    const graph = syncSimulations(before, add(before, scope, type, name, wiring), scope)
    const isBetween =
      !!wiring && 'source' in wiring && linksIn(graph, scope).some(({ source }) => source === name)
    const others = [...entries.keys()].map((other): [string, Point] => {
      const { x, y } = positions[keyOf(scope, other)]
      return [
        keyOf(scope, other),
        { x: isBetween && x > near.x - CARD.width ? x + CARD_SPACING.x : x, y },
      ]
    })
    const position = freePosition(
      [...entries.values()].map((entry, index) => ({
        ...others[index][1],
        height: heightOf(before, entry.type),
      })),
      SIDE_OUTPUTS.has(type) ? { ...near, x: near.x - CARD_SPACING.x } : near,
    )
    const isGroup = (source: string): boolean => source.includes('.') && !entries.has(source)
    commit({
      graph,
      positions: { ...positions, ...Object.fromEntries(others), [keyOf(scope, name)]: position },
      selected: [name],
      preview: previewFor({ ...state, graph }, name),
      ...(wiring &&
        'source' in wiring &&
        isGroup(wiring.source) &&
        graph.output === name && {
          notice: `The other outputs of that group do not follow ${name}. For that, open the group and add it there.`,
        }),
    })
  })

export const link = (source: string, target: string, port: string): void =>
  change((graph, scope) => edits.link(graph, scope, source, target, port), target)

export const unlink = (cut: Omit<Link, 'reference'>): void =>
  change((graph, scope) => edits.unlink(graph, scope, cut), cut.target)

export const setValue = (name: string, key: string, value: unknown, gesture?: unknown): void =>
  change((graph, scope) => edits.set(graph, scope, name, key, value), name, gesture)

export const makeOutput = (name: string): void =>
  change((graph, scope) => edits.setOutput(graph, scope, name), name)

export const nameOutput = (reference: string, wanted?: string): void =>
  change((graph) => edits.nameOutput(graph, reference, wanted))

export const setWorld = (settings: Partial<WorldSettings>, gesture?: unknown): void =>
  change((graph) => withWorld(graph, settings), undefined, gesture)

export const setBounds = (bounds: Bounds, gesture?: unknown): void =>
  change(
    (graph) => edits.rewritten(graph, (draft) => Object.assign(draft, { bounds })),
    undefined,
    gesture,
  )

export const reseed = (): void => change(edits.reseed)

export const rename = (name: string, wanted: string): void =>
  attempt(({ graph, scope, positions }) => {
    const moved = { ...positions, [keyOf(scope, wanted)]: positions[keyOf(scope, name)] }
    commit({
      graph: edits.rename(graph, scope, name, wanted),
      positions: moved,
      selected: [wanted],
    })
  }, name)

export function removeSelected(): void {
  const { selected } = current()
  if (selected.length > 0)
    change((graph, scope) => edits.remove(graph, scope, selected), selected[0])
}

export const groupSelected = (): void =>
  attempt(({ graph, scope, selected, positions }) => {
    const name = freeName(
      'group',
      (other) =>
        BUILT_IN.has(other) || entriesIn(graph, scope).has(other) || !!getOwn(graph.types, other),
    )
    const moved = { ...positions, [keyOf(scope, name)]: positions[keyOf(scope, selected[0])] }
    commit({
      graph: edits.group(graph, scope, selected, name),
      positions: moved,
      selected: [name],
    })
  }, current().selected[0])

export function move(points: Iterable<readonly [name: string, point: Point]>): void {
  const { scope, positions } = current()
  const moved = [...points].map(([name, point]) => [keyOf(scope, name), point])
  commit({ positions: { ...positions, ...Object.fromEntries(moved) } })
}

export const tidy = (): void => move(arrange(current().graph, current().scope))

/** Takes out the setting or the node that the document's error points at. */
export function repair(): void {
  const { graph, problem } = current()
  if (problem?.address) commit({ graph: edits.repair(graph, ...problem.address, problem.key) })
}

/**
 * The selected nodes as the text of a graph file, for the clipboard. Undefined if none is selected.
 */
export function selectionAsText(): string | undefined {
  const { graph, scope, selected } = current()
  const nodes = Object.entries(nodesIn(graph, scope)).filter(([name]) => selected.includes(name))
  return nodes.length > 0
    ? JSON.stringify({ format: 1, types: graph.types, nodes: Object.fromEntries(nodes) })
    : undefined
}

export const paste = (text: string): void =>
  attempt(({ graph, scope, positions }) => {
    const [next, names] = grouping.paste(graph, scope, graphFrom(text))
    const beside = [...names].flatMap(([old, name]) => {
      const point = positions[keyOf(scope, old)]
      return point ? [[keyOf(scope, name), { x: point.x + 24, y: point.y + CARD.height + 20 }]] : []
    })
    commit({
      graph: next,
      positions: { ...positions, ...Object.fromEntries(beside) },
      selected: [...names.values()],
    })
  })
