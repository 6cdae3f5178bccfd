/** The numbers that a page may change between frames. */

import { checkChoice, checkNumber, checkOptionNames, isPlainObject } from '../base/checks.ts'
import { type Node, nodesOf } from '../graph/field.ts'
import { isParam, type Settings } from '../graph/inputs.ts'

/** A uniform of three.js, of either kind, is one. */
export interface Control {
  value: number
}

export interface ControlOptions {
  /** Each is a first value, or a control of your own. Otherwise all that read one `param` share its control. */
  readonly params?: Readonly<Record<string, number | Control>>
  /** In seconds. By default all share a clock that runs from the first use. */
  readonly time?: number | Control
}

export interface Controls {
  /** Set a `value`, and the next frame shows it. */
  readonly params: Readonly<Record<string, Control>>
  readonly time: Control
}

/** Once it is set, it stands still. */
function runningClock(): Control {
  let [start, now]: (number | undefined)[] = []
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
      ;[now, isSet] = [checkNumber('time', seconds), true]
    },
  }
}

const CLOCK = runningClock()

/** By the param's arguments, which its copies have too. */
const shared = new WeakMap<object, Control>()

const asControl = (given: number | Control): Control =>
  isPlainObject(given) ? (given as Control) : guarded(given as number)

/** What each of our controls asks before it takes a value. A mistake in the middle of a frame would stop WebGPURenderer for good. */
const guards = new WeakMap<Control, Set<WeakRef<Guard>>>()

/** Throws if the controls, as they stand, cannot be drawn. */
export interface Guard {
  check(): void
}

function guarded(first: number): Control {
  let value = first
  const control = {
    get value() {
      return value
    },
    set value(next) {
      const [last, all] = [value, guards.get(control) as Set<WeakRef<Guard>>]
      value = next
      try {
        for (const guard of all) {
          if (!guard.deref()) all.delete(guard)
          guard.deref()?.check()
        }
      } catch (error) {
        value = last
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
  { params: given = {}, time = CLOCK }: ControlOptions,
): Controls {
  const nodes = fields.flatMap((field) => [...nodesOf(field)]).filter(isParam)
  const names = [...new Set(nodes.map(({ name }) => name))]
  checkOptionNames('params', given, Object.keys(given ?? {}))
  for (const name of Object.keys(given)) checkChoice('param', name, names)
  const entries = nodes.map(({ name, args }) => {
    if (Object.hasOwn(given, name)) return [name, asControl(given[name])]
    if (!shared.has(args)) shared.set(args, guarded(args.value as number))
    return [name, shared.get(args)]
  })
  return { params: Object.freeze(Object.fromEntries(entries)), time: asControl(time) }
}

/** The controls as they stand, for the params that a field has. */
export function settingsOf(controls: Controls, params: readonly { name: string }[]): Settings {
  return {
    params: Object.fromEntries(params.map(({ name }) => [name, controls.params[name].value])),
    time: controls.time.value,
  }
}
