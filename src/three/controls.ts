/** The numbers that a page may change between frames. */

import { checkChoice, checkNumber, checkOptionNames, isPlainObject } from '../base/checks.ts'
import type { Node } from '../graph/field.ts'
import { isParam, type Settings } from '../graph/inputs.ts'
import { nodesOf } from '../graph/walk.ts'

/** A number that can be changed between frames. A three.js uniform, of either renderer, can be used as one. */
export interface Control {
  value: number
}

export interface ControlOptions {
  /**
   * For each param, an initial value or a control of your own. By default, all fields that read one
   * `param` share its control.
   */
  readonly params?: Readonly<Record<string, number | Control>>
  /**
   * The time in seconds, or a control for it. By default, all fields share a clock that starts at its
   * first use.
   */
  readonly time?: number | Control
}

export interface Controls {
  /** Set a `value`, and the next frame shows it. */
  readonly params: Readonly<Record<string, Control>>
  readonly time: Control
}

/** Returns a control that counts seconds from when it is first read. Once it is set, it stops. */
function runningClock(): Control {
  let start: number | undefined
  let now: number | undefined
  let isSet = false
  return {
    get value() {
      if (now !== undefined) return now
      start ??= performance.now()
      now = (performance.now() - start) / 1000
      // Every pass of a frame must see one time, or shadows would not fit the land.
      queueMicrotask(() => {
        if (!isSet) now = undefined
      })
      return now
    },
    set value(seconds) {
      now = checkNumber('time', seconds)
      isSet = true
    },
  }
}

const CLOCK = runningClock()

/** Each param's default control, keyed by the param's arguments, which copies of the node share. */
const shared = new WeakMap<object, Control>()

const asControl = (setting: number | Control): Control =>
  isPlainObject(setting) ? (setting as Control) : guarded(setting as number)

/**
 * The guards that each of our controls runs when it is set, so that a bad value throws there. An error
 * in the middle of a frame would stop WebGPURenderer for good.
 */
const guards = new WeakMap<Control, Set<WeakRef<Guard>>>()

/** Throws if the controls, as they stand, cannot be drawn. */
export interface Guard {
  check(): void
}

/** Returns a control that runs its guards when it is set, and keeps its old value if one throws. */
function guarded(first: number): Control {
  let value = first
  const control = {
    get value() {
      return value
    },
    set value(next) {
      const previous = value
      const ownGuards = guards.get(control) as Set<WeakRef<Guard>>
      value = next
      try {
        for (const guard of ownGuards) {
          if (!guard.deref()) ownGuards.delete(guard)
          guard.deref()?.check()
        }
      } catch (error) {
        value = previous
        throw error
      }
    },
  }
  guards.set(control, new Set())
  return control
}

export function addGuard({ params, time }: Controls, guard: Guard): void {
  for (const control of [time, ...Object.values(params)])
    guards.get(control)?.add(new WeakRef(guard))
}

export function controlsOf(
  fields: readonly Node[],
  { params: overrides = {}, time = CLOCK }: ControlOptions,
): Controls {
  const nodes = fields.flatMap((field) => [...nodesOf(field)]).filter(isParam)
  const names = [...new Set(nodes.map(({ name }) => name))]
  checkOptionNames('params', overrides, Object.keys(overrides ?? {}))
  for (const name of Object.keys(overrides)) checkChoice('param', name, names)
  const entries = nodes.map(({ name, args }) => {
    if (Object.hasOwn(overrides, name)) return [name, asControl(overrides[name])]
    if (!shared.has(args)) shared.set(args, guarded(args.value as number))
    return [name, shared.get(args)]
  })
  return { params: Object.freeze(Object.fromEntries(entries)), time: asControl(time) }
}

/** Returns the controls' current values, as settings for a field with these params. */
export function settingsOf(controls: Controls, params: readonly { name: string }[]): Settings {
  return {
    params: Object.fromEntries(params.map(({ name }) => [name, controls.params[name].value])),
    time: controls.time.value,
  }
}
