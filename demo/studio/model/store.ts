/** The studio's one state: the document, its history, and what is wrong with it. */
import { editGraph, type GraphJSON, type InputError } from 'noiseloom'
import { useSyncExternalStore } from 'react'
import { graphFrom } from './files.ts'
import { EMPTY, entriesIn, LOADING, nodesIn, own, type Scope } from './graph.ts'
import { arrange, type Point } from './layout.ts'
import { type Live, liveOf, type Place } from './live.ts'
import { STARTER } from './starter.ts'

interface Sheet {
  readonly graph: GraphJSON
  /** By `keyOf`. */
  readonly positions: Readonly<Record<string, Point>>
}

export interface Problem {
  readonly message: string
  readonly place?: Place
  /** The setting at fault. */
  readonly key?: string
  /** It is in the document, and was not merely refused. */
  readonly isStanding?: boolean
}

export interface State extends Sheet {
  readonly scope: Scope
  readonly selected: readonly string[]
  /** The last good field. */
  readonly live?: Live
  readonly problem?: Problem
  readonly notice?: string
  readonly past: readonly Sheet[]
  readonly future: readonly Sheet[]
  /** Goes up when another document is opened. */
  readonly opened: number
}

const STORAGE = 'noiseloom studio'
const MOST_UNDONE = 200
/** Nodes that were selected lately keep their params, so going back to one compiles nothing. */
const MOST_TUNED = 6

export const keyOf = (...place: Place): string => JSON.stringify(place)

const listeners = new Set<() => void>()
let state: State = {
  graph: EMPTY,
  positions: {},
  scope: undefined,
  selected: [],
  past: [],
  future: [],
  opened: 0,
}
let tuned: Place[] = []
let lastGesture: unknown

export const current = (): State => state

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const useStudio = (): State => useSyncExternalStore(subscribe, current)

export function update(changes: Partial<State>): void {
  state = { ...state, ...changes }
  for (const listener of listeners) listener()
}

function problemOf(error: unknown, graph: GraphJSON, fallback?: Place): Problem {
  const { message, path = [] } = error as InputError
  const [scope, [section, name, key]] =
    path[0] === 'types' ? [path[1], path.slice(2)] : [undefined, path]
  if (section === 'nodes' && own(nodesIn(graph, scope), name))
    return { message, place: [scope, name], key }
  const named = Object.keys(graph.nodes).find((node) => message.includes(JSON.stringify(node)))
  return { message, place: fallback ?? (named === undefined ? undefined : [undefined, named]) }
}

function examine(graph: GraphJSON): Pick<State, 'live' | 'problem'> {
  try {
    editGraph(graph, LOADING)
    return {
      live: graph.output === undefined ? undefined : liveOf(graph, tuned),
      problem: undefined,
    }
  } catch (error) {
    return { live: state.live, problem: { ...problemOf(error, graph), isStanding: true } }
  }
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

function show(sheet: Sheet, changes: Partial<State>): void {
  const { graph } = sheet
  const wanted = 'scope' in changes ? changes.scope : state.scope
  const scope = wanted !== undefined && own(graph.types, wanted) ? wanted : undefined
  const positions = placed(sheet, scope)
  const entries = entriesIn(graph, scope)
  const selected = (changes.selected ?? state.selected).filter((name) => entries.has(name))
  if (
    selected.length === 1 &&
    !tuned.some((place) => keyOf(...place) === keyOf(scope, selected[0]))
  )
    tuned = [...tuned.slice(1 - MOST_TUNED), [scope, selected[0]]]
  const { live, problem } = examine(graph)
  const isSame = graph === state.graph && live?.field === state.live?.field
  update({
    ...changes,
    graph,
    positions,
    scope,
    selected,
    live: isSame ? state.live : live,
    problem,
  })
  try {
    localStorage.setItem(STORAGE, JSON.stringify({ graph, positions }))
  } catch {
    update({ notice: 'This browser will not keep your work. Save it before you leave.' })
  }
}

/** One step of history. Steps of the same gesture, such as one drag of a slider, become one. */
export function commit(
  sheet: Partial<Sheet>,
  changes: Partial<State> = {},
  gesture?: unknown,
): void {
  const { graph, positions, past } = state
  const goesOn = gesture !== undefined && gesture === lastGesture
  lastGesture = gesture
  show(
    { graph, positions, ...sheet },
    {
      ...changes,
      future: [],
      past: goesOn ? past : [...past.slice(-MOST_UNDONE), { graph, positions }],
    },
  )
}

/** If `action` is refused, the node is marked with the reason. */
export function attempt(action: (state: State) => unknown, node?: string): void {
  try {
    action(state)
  } catch (error) {
    if (state.problem?.isStanding) update({ notice: (error as Error).message })
    else
      update({
        problem: problemOf(
          error,
          state.graph,
          node === undefined ? undefined : [state.scope, node],
        ),
      })
  }
}

export const select = (selected: readonly string[]): void => show(state, { selected })
export const enter = (scope: Scope): void => show(state, { scope, selected: [] })

export function open(graph: GraphJSON, positions = {}): void {
  tuned = []
  commit({ graph, positions }, { scope: undefined, selected: [], opened: state.opened + 1 })
}

export function travel(from: 'past' | 'future'): void {
  const sheet = state[from].at(-1)
  const to = from === 'past' ? 'future' : 'past'
  lastGesture = undefined
  if (sheet)
    show(sheet, {
      [from]: state[from].slice(0, -1),
      [to]: [...state[to], { graph: state.graph, positions: state.positions }],
    })
}

/** Brings back the last visit's work, or starts afresh. */
export function restore(): void {
  try {
    const { graph, positions } = JSON.parse(localStorage.getItem(STORAGE) as string)
    open(graphFrom(JSON.stringify(graph)), positions)
  } catch {
    open(STARTER)
  }
  update({ past: [] })
}
