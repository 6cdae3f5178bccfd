/** What the editor's buttons and keys do. */
import type { Bounds, GraphJSON } from 'noiseloom'
import { add, type Wiring } from './adding.ts'
import * as edits from './edits.ts'
import { graphFrom } from './files.ts'
import { BUILT_IN, entriesIn, freeName, nodesIn, own, type Scope } from './graph.ts'
import * as grouping from './grouping.ts'
import { arrange, CARD, freePlace, type Point } from './layout.ts'
import type { Link } from './links.ts'
import { current, keyOf } from './state.ts'
import { attempt, commit } from './store.ts'
import { type WorldSettings, withWorld } from './world.ts'

/** If it is refused, `node` is marked. */
const change = (
  edit: (graph: GraphJSON, scope: Scope) => GraphJSON,
  node?: string,
  gesture?: unknown,
): void => attempt(({ graph, scope }) => commit({ graph: edit(graph, scope) }, gesture), node)

/** A mask changes nothing in the output, so it is draped over that to be seen. */
export const addNode = (type: string, near: Point, wiring?: Wiring): void =>
  attempt(({ graph: before, scope, positions, preview }) => {
    const entries = entriesIn(before, scope)
    const name = freeName(
      type === 'layerWeight' ? 'layer' : type,
      (other) => entries.has(other) || !!own(before.outputs, other),
    )
    const others = [...entries.keys()].map((other) => positions[keyOf(scope, other)])
    const graph = add(before, scope, type, name, wiring)
    const isMask = !!wiring && 'source' in wiring && edits.isMask({ type })
    commit({
      graph,
      positions: { ...positions, [keyOf(scope, name)]: freePlace(others, near) },
      selected: [name],
      preview:
        graph.output === name ? 'Output' : isMask && preview === 'Output' ? 'Draped' : preview,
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
        BUILT_IN.has(other) || entriesIn(graph, scope).has(other) || !!own(graph.types, other),
    )
    const moved = { ...positions, [keyOf(scope, name)]: positions[keyOf(scope, selected[0])] }
    commit({
      graph: grouping.group(graph, scope, selected, name),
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

export function repair(): void {
  const { graph, problem } = current()
  if (problem?.place) commit({ graph: edits.repair(graph, ...problem.place, problem.key) })
}

/** The selected nodes, as the text of a graph file. */
export function copied(): string | undefined {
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
