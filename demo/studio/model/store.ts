/** Every change of the document passes through here, to be checked, shown, kept and undone. */
import { editGraph, type GraphJSON, type InputError } from 'noiseloom'
import { arrange } from './card-layout.ts'
import { display } from './display.ts'
import { entriesIn, LOADING, nodesIn, own, type Place, type Scope } from './graph.ts'
import { provide } from './images.ts'
import { STARTER } from './starter.ts'
import { current, keyOf, type Problem, type Sheet, type State, update } from './state.ts'
import { keep, kept } from './storage.ts'
import type { Preview } from './view-graph.ts'
import { worldOf } from './world.ts'

const MOST_UNDONE = 200
/** Nodes that were selected lately keep their params, so going back to one compiles nothing. */
const MOST_TUNED = 6

let tuned: Place[] = []
let lastGesture: unknown
let openings = 0

const sheetOf = ({ graph, positions, images, opened }: Sheet): Sheet => ({
  graph,
  positions,
  images,
  opened,
})

function problemOf(error: unknown, graph: GraphJSON, fallback?: Place): Problem {
  const { message, path = [] } = error as InputError
  const [scope, [section, name, key]] =
    path[0] === 'types' ? [path[1], path.slice(2)] : [undefined, path]
  if (section === 'nodes' && own(nodesIn(graph, scope), name))
    return { message, place: [scope, name], key }
  const named = Object.keys(graph.nodes).find((node) => message.includes(JSON.stringify(node)))
  return { message, place: fallback ?? (named === undefined ? undefined : [undefined, named]) }
}

function placed({ graph, positions }: Sheet, scope: Scope): Sheet['positions'] {
  if ([...entriesIn(graph, scope).keys()].every((name) => keyOf(scope, name) in positions))
    return positions
  return {
    ...Object.fromEntries(
      [...arrange(graph, scope)].map(([name, point]) => [keyOf(scope, name), point]),
    ),
    ...positions,
  }
}

function show(changes: Partial<State>): void {
  const next = { ...current(), ...changes }
  const { graph, preview } = next
  const scope = next.scope !== undefined && own(graph.types, next.scope) ? next.scope : undefined
  const entries = entriesIn(graph, scope)
  const selected = next.selected.filter((name) => entries.has(name))
  const node = selected.length === 1 ? selected[0] : undefined
  if (node !== undefined && !tuned.some((place) => keyOf(...place) === keyOf(scope, node)))
    tuned = [...tuned.slice(1 - MOST_TUNED), [scope, node]]
  provide(next.images)
  update({ ...changes, positions: placed(next, scope), scope, selected, problem: undefined })
  keep(current())
  try {
    editGraph(graph, LOADING)
    display(
      next,
      tuned,
      node === undefined || preview === 'Output' ? undefined : { scope, node, preview },
    )
  } catch (error) {
    update({ problem: { ...problemOf(error, graph), isStanding: true } })
  }
}

/** One step of history. Steps of the same gesture, such as one drag of a slider, become one. */
export function commit(changes: Partial<State>, gesture?: unknown): void {
  const { past } = current()
  const goesOn = gesture !== undefined && gesture === lastGesture
  lastGesture = gesture
  show({
    ...changes,
    future: [],
    past: goesOn ? past : [...past.slice(-MOST_UNDONE), sheetOf(current())],
  })
}

/** If `action` is refused, the node is marked with the reason. */
export function attempt(action: (state: State) => unknown, node?: string): void {
  try {
    action(current())
  } catch (error) {
    const { problem, graph, scope } = current()
    if (problem?.isStanding) update({ notice: (error as Error).message })
    else
      update({ problem: problemOf(error, graph, node === undefined ? undefined : [scope, node]) })
  }
}

export const select = (selected: readonly string[]): void => show({ selected })
export const enter = (scope: Scope): void => show({ scope, selected: [] })
export const setPreview = (preview: Preview): void => show({ preview })

export function open(graph: GraphJSON, rest: Partial<State> = {}): void {
  tuned = []
  const { view = current().view } = worldOf(graph)
  const fresh = { positions: {}, images: {}, scope: undefined, selected: [] }
  commit({ ...fresh, ...rest, graph, view, preview: 'Output', opened: ++openings })
}

export function travel(from: 'past' | 'future'): void {
  const state = current()
  const sheet = state[from].at(-1)
  const to = from === 'past' ? 'future' : 'past'
  lastGesture = undefined
  if (sheet)
    show({ ...sheet, [from]: state[from].slice(0, -1), [to]: [...state[to], sheetOf(state)] })
}

/** Brings back the last visit's work, or starts afresh. */
export async function restore(): Promise<void> {
  const sheets = await kept()
  const { graph = STARTER, ...rest } = sheets.pop() ?? {}
  const past = sheets.map((sheet) => ({ ...sheet, opened: ++openings }))
  open(graph, rest)
  show({ past })
}
