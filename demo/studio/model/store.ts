/**
 * Every change of the document passes through here, to be checked, shown, stored and added to the
 * undo history.
 */
import { editGraph, type GraphJSON, type InputError } from 'noiseloom'
import { arrange } from './card-layout.ts'
import { display } from './display.ts'
import { entriesIn, getOwn, LOAD_OPTIONS, type NodeAddress, nodesIn, type Scope } from './graph.ts'
import { provideImages } from './images.ts'
import { STARTER } from './starter.ts'
import { current, keyOf, type Problem, type Snapshot, type State, update } from './state.ts'
import { loadWork, saveWork } from './storage.ts'
import type { Preview } from './view-graph.ts'
import { worldOf } from './world.ts'

const MAX_UNDO_STEPS = 200
/**
 * How many recently selected nodes keep their numbers as params, so that going back to one compiles
 * nothing.
 */
const MAX_TUNED_NODES = 6

/** The nodes whose numbers are turned into params, the most recently selected last. */
let tuned: NodeAddress[] = []
let lastGesture: unknown
let lastDocumentId = 0

const snapshotOf = ({ graph, positions, images, documentId }: Snapshot): Snapshot => ({
  graph,
  positions,
  images,
  documentId,
})

/**
 * Finds the node that an error is about: by the error's path, or else `fallback`, or else a node
 * that its message names.
 */
function problemOf(error: unknown, graph: GraphJSON, fallback?: NodeAddress): Problem {
  const { message, path = [] } = error as InputError
  const [scope, [section, name, key]] =
    path[0] === 'types' ? [path[1], path.slice(2)] : [undefined, path]
  if (section === 'nodes' && getOwn(nodesIn(graph, scope), name))
    return { message, address: [scope, name], key }
  const named = Object.keys(graph.nodes).find((node) => message.includes(JSON.stringify(node)))
  return { message, address: fallback ?? (named === undefined ? undefined : [undefined, named]) }
}

/** The cards' positions, with automatic ones for cards that have none yet. */
function completePositions({ graph, positions }: Snapshot, scope: Scope): Snapshot['positions'] {
  if ([...entriesIn(graph, scope).keys()].every((name) => keyOf(scope, name) in positions))
    return positions
  return {
    ...Object.fromEntries(
      [...arrange(graph, scope)].map(([name, point]) => [keyOf(scope, name), point]),
    ),
    ...positions,
  }
}

/**
 * Applies changes to the state, then stores the document and shows it. It adds nothing to the
 * history.
 */
function show(changes: Partial<State>): void {
  const next = { ...current(), ...changes }
  const { graph, preview } = next
  const scope = next.scope !== undefined && getOwn(graph.types, next.scope) ? next.scope : undefined
  const entries = entriesIn(graph, scope)
  const selected = next.selected.filter((name) => entries.has(name))
  const node = selected.length === 1 ? selected[0] : undefined
  if (node !== undefined && !tuned.some((address) => keyOf(...address) === keyOf(scope, node)))
    tuned = [...tuned.slice(1 - MAX_TUNED_NODES), [scope, node]]
  provideImages(next.images)
  update({
    ...changes,
    positions: completePositions(next, scope),
    scope,
    selected,
    problem: undefined,
  })
  saveWork(current())
  try {
    editGraph(graph, LOAD_OPTIONS)
    display(
      next,
      tuned,
      node === undefined || preview === 'Output' ? undefined : { scope, node, preview },
    )
  } catch (error) {
    update({ problem: { ...problemOf(error, graph), isInDocument: true } })
  }
}

/**
 * Applies changes as one undo step. Consecutive commits with the same `gesture`, such as one drag
 * of a slider, share a step.
 */
export function commit(changes: Partial<State>, gesture?: unknown): void {
  const { past } = current()
  const isSameGesture = gesture !== undefined && gesture === lastGesture
  lastGesture = gesture
  show({
    ...changes,
    future: [],
    past: isSameGesture ? past : [...past.slice(-MAX_UNDO_STEPS), snapshotOf(current())],
  })
}

/**
 * Runs an action, and if it throws, shows the error on the node that it concerns, or else on
 * `node`.
 */
export function attempt(action: (state: State) => unknown, node?: string): void {
  try {
    action(current())
  } catch (error) {
    const { problem, graph, scope } = current()
    if (problem?.isInDocument) update({ notice: (error as Error).message })
    else
      update({ problem: problemOf(error, graph, node === undefined ? undefined : [scope, node]) })
  }
}

export const select = (selected: readonly string[]): void => show({ selected })
/** Opens a group, or with undefined goes back to the document's own graph. */
export const enter = (scope: Scope): void => show({ scope, selected: [] })
export const setPreview = (preview: Preview): void => show({ preview })

/** Replaces the document, as one undo step. */
export function open(graph: GraphJSON, rest: Partial<State> = {}): void {
  tuned = []
  const { view = current().view } = worldOf(graph)
  const fresh = { positions: {}, images: {}, scope: undefined, selected: [] }
  commit({ ...fresh, ...rest, graph, view, preview: 'Output', documentId: ++lastDocumentId })
}

/** Undoes a step, from `past`, or redoes one, from `future`. */
export function stepHistory(from: 'past' | 'future'): void {
  const state = current()
  const snapshot = state[from].at(-1)
  const to = from === 'past' ? 'future' : 'past'
  lastGesture = undefined
  if (snapshot)
    show({ ...snapshot, [from]: state[from].slice(0, -1), [to]: [...state[to], snapshotOf(state)] })
}

/** Brings back the last visit's work, or starts afresh. */
export async function restore(): Promise<void> {
  const snapshots = await loadWork()
  const { graph = STARTER, ...rest } = snapshots.pop() ?? {}
  const past = snapshots.map((snapshot) => ({ ...snapshot, documentId: ++lastDocumentId }))
  open(graph, rest)
  show({ past })
}
