/** The studio's one state: the document, its history, and what is wrong with it. */
import type { GraphJSON } from 'noiseloom'
import { useSyncExternalStore } from 'react'
import type { Point } from './card-layout.ts'
import type { Place, Scope } from './graph.ts'
import type { Images } from './images.ts'
import { EMPTY } from './starter.ts'
import type { Live } from './view-content.ts'
import type { Preview } from './view-graph.ts'
import type { ViewName } from './world.ts'

/** What undoing brings back. */
export interface Sheet {
  readonly graph: GraphJSON
  /** By `keyOf`. */
  readonly positions: Readonly<Record<string, Point>>
  readonly images: Images
  /** Another for each document that is opened. */
  readonly opened: number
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
  readonly view: ViewName
  readonly preview: Preview
  /** The last good fields. */
  readonly live?: Live
  /** How far the full erosion has come, while a coarse one is shown. */
  readonly eroded?: number
  readonly problem?: Problem
  readonly notice?: string
  readonly past: readonly Sheet[]
  readonly future: readonly Sheet[]
}

export const keyOf = (...place: Place): string => JSON.stringify(place)

const listeners = new Set<() => void>()
let state: State = {
  graph: EMPTY,
  positions: {},
  images: {},
  opened: 0,
  scope: undefined,
  selected: [],
  view: 'Terrain',
  preview: 'Output',
  past: [],
  future: [],
}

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

export const report = (error: unknown): void =>
  update({ problem: { message: (error as Error).message } })
