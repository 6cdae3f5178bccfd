/**
 * The studio's whole state: the document, its history, the selection and any message. React reads
 * it through `useStudio`.
 */
import type { GraphJSON } from 'noiseloom'
import { useSyncExternalStore } from 'react'
import type { Point } from './card-layout.ts'
import type { NodeAddress, Scope } from './graph.ts'
import type { Images } from './images.ts'
import { EMPTY } from './starter.ts'
import type { ViewContent } from './view-content.ts'
import type { Preview } from './view-graph.ts'
import type { ViewName } from './world.ts'

/** The part of the state that Undo restores. */
export interface Snapshot {
  readonly graph: GraphJSON
  /** Where each card lies on the board, by `keyOf`. */
  readonly positions: Readonly<Record<string, Point>>
  readonly images: Images
  /** Changes whenever another document is opened. */
  readonly documentId: number
}

export interface Problem {
  readonly message: string
  readonly address?: NodeAddress
  /** The setting at fault. */
  readonly key?: string
  /**
   * The document itself is broken. Otherwise an edit was refused, and the document is as it was.
   */
  readonly isInDocument?: boolean
}

export interface State extends Snapshot {
  readonly scope: Scope
  readonly selected: readonly string[]
  readonly view: ViewName
  readonly preview: Preview
  /** What the views draw: the last version of the document that loaded. */
  readonly content?: ViewContent
  /** The progress of the full erosion, from 0 to 1, while a coarse one is shown. */
  readonly erosionProgress?: number
  readonly problem?: Problem
  readonly notice?: string
  readonly past: readonly Snapshot[]
  readonly future: readonly Snapshot[]
}

export const keyOf = (...address: NodeAddress): string => JSON.stringify(address)

const listeners = new Set<() => void>()
let state: State = {
  graph: EMPTY,
  positions: {},
  images: {},
  documentId: 0,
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

export const showError = (error: unknown): void =>
  update({ problem: { message: (error as Error).message } })
