/** Params: named numbers that can change without the graph being compiled again. */
import { InputError, show } from '../compiler/errors.ts'
import { createNode } from './define.ts'
import {
  type Field,
  isNode,
  labelOf,
  type Node,
  type NodeType,
  nodesOf,
  type OptionSpec,
} from './field.ts'
import {
  checkNumber,
  checkOptionNames,
  describeNumber,
  isNumberWithin,
  isPlainObject,
  suggest,
} from './validate.ts'

export interface Param {
  readonly name: string
  readonly value: number
  readonly min?: number
  readonly max?: number
}

/** The values that a field is evaluated with. */
export interface Settings {
  /** Values for params, by name. The others keep their defaults. */
  readonly params?: Readonly<Record<string, number>>
  /** In seconds. Default 0. */
  readonly time?: number
  /** The distance between samples. If given, octaves too fine to show at that distance fade out. */
  readonly sampleSize?: number
}

export const SETTINGS = ['params', 'time', 'sampleSize']

export const PARAM: NodeType = {
  name: 'param',
  description: 'A number that changes without compiling.',
  inputs: [],
  options: {
    value: { default: 0, fixed: true, description: 'Its value until another is set.' },
    min: { default: null, fixed: true, description: 'Its least value.' },
    max: { default: null, fixed: true, description: 'Its greatest value.' },
  },
  examples: [{ name: 'height', value: 0.7 }],
  check(args) {
    const limits = limitsOf(args)
    if (isNumberWithin(args.value, limits)) return undefined
    return `value must be ${describeNumber(limits)}, not ${args.value}. Change it or its limits.`
  },
  lower: (_, context) => context.param(),
}

function limitsOf({ min, max }: Node['args']): Pick<Param, 'min' | 'max'> {
  return { min: (min as number | null) ?? undefined, max: (max as number | null) ?? undefined }
}

/** A named number that can change without compiling again. Set it with `params` or `--set`. */
export function param(name: string, value = 0, limits: { min?: number; max?: number } = {}): Field {
  checkOptionNames('param', limits, ['min', 'max'])
  return createNode(PARAM, { ...limits, name: name ?? '', value }) as Field
}

export function asParam(value: unknown): Param | undefined {
  if (!isNode(value) || value.type.name !== 'param') return undefined
  return { name: value.name as string, value: value.args.value as number, ...limitsOf(value.args) }
}

/** A graph's params, and the options whose limits they must keep to. */
export class ParamSet {
  readonly list: readonly Param[]
  private readonly uses: { name: string; place: string; spec: OptionSpec }[] = []

  constructor(output: Node) {
    const byName = new Map<string, Param>()
    for (const node of nodesOf(output)) {
      for (const [key, spec] of Object.entries(node.type.options)) {
        const name = asParam(node.args[key])?.name
        if (name) this.uses.push({ name, place: `${key} of ${labelOf(node)}`, spec })
      }
      const found = asParam(node)
      if (!found) continue
      if (JSON.stringify(byName.get(found.name) ?? found) !== JSON.stringify(found)) {
        throw new InputError(
          `Two params named ${show(found.name)} differ. Rename one, or use one twice.`,
        )
      }
      byName.set(found.name, found)
    }
    this.list = [...byName.values()]
  }

  /** The program's inputs: the time, each param, then the size of a sample. */
  inputs({ params = {}, time = 0, sampleSize = 0 }: Settings = {}): number[] {
    if (!isPlainObject(params)) {
      throw new InputError(`params must be an object, not ${show(params)}.`)
    }
    const values = new Map(this.list.map(({ name, value }) => [name, value]))
    for (const [name, value] of Object.entries(params)) {
      const found = this.list.find((other) => other.name === name)
      if (!found) {
        throw new InputError(
          `The graph has no param ${show(name)}. ${suggest(name, values.keys())}`,
        )
      }
      values.set(name, checkNumber(`The param ${show(name)}`, value, found))
    }
    for (const { name, place, spec } of this.uses) {
      checkNumber(`The param ${show(name)}, as the ${place},`, values.get(name), spec)
    }
    return [
      checkNumber('time', time),
      ...values.values(),
      checkNumber('sampleSize', sampleSize, { min: 0 }),
    ]
  }
}
