/** The numbers that a page may change between frames. */
import { type Node, nodesOf } from '../graph/field.ts'
import { isParam, type Settings } from '../graph/inputs.ts'
import { checkChoice, checkOptionNames, isPlainObject } from '../graph/validate.ts'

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
      ;[now, isSet] = [seconds, true]
    },
  }
}

const CLOCK = runningClock()

/** By the param's arguments, which its copies have too. */
const shared = new WeakMap<object, Control>()

const asControl = (given: number | Control): Control =>
  isPlainObject(given) ? (given as Control) : { value: given as number }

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
    if (!shared.has(args)) shared.set(args, { value: args.value as number })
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
