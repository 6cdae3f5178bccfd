/**
 * Turns settings into the numbers that a graph's program reads: the time, then each param, then the
 * size of a sample.
 *
 * Fading needs two things that no shader can work out: each fractal's average, and the graph's
 * range. Where they depend on a param or the time they are derived inputs: found on the CPU whenever the
 * settings change, and passed after the size of a sample.
 */

import { checkNumber, isNumberWithin, isPlainObject, suggest } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { add, componentsOf, construct, create, literal } from '../compiler/build.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import { type Interval, rangeOf, unbounded } from '../compiler/range.ts'
import { averageOf } from './average.ts'
import { GREATEST_SEED, SEED_REMEDY } from './check-arguments.ts'
import type { Node } from './field.ts'
import { type Fixed, isParam, type Param, type Settings } from './inputs.ts'
import { type CompileSetting, OptionLimits } from './option-limits.ts'
import { simulatedNodesOf, simulatedParamsOf } from './simulations.ts'
import { nodesOf, ungroupedNodesOf } from './walk.ts'

/** The index of the time among a program's inputs. */
const TIME = 0

export const limitsOf = ({ min, max }: Node['args']): Pick<Param, 'min' | 'max'> => ({
  min: (min as number | null) ?? undefined,
  max: (max as number | null) ?? undefined,
})

function paramsOf(output: Node): Param[] {
  const byName = new Map<string, Param>()
  for (const { name, args } of [...nodesOf(output)].filter(isParam)) {
    const found = { name, value: args.value as number, ...limitsOf(args) }
    if (JSON.stringify(byName.get(name) ?? found) !== JSON.stringify(found))
      throw new InputError(`Two params named ${show(name)} differ. Rename one, or use one twice.`)
    byName.set(name, found)
  }
  return [...byName.values()]
}

/** Returns four other values that a variable may take, for testing whether it affects a result. */
function trialsOf({ value, min = -Infinity, max = Infinity }: Omit<Param, 'name'>): number[] {
  const reach = Math.max(1, Math.abs(value))
  return [value + reach, value - reach, value + 100 * reach, value - 100 * reach].map((trial) =>
    Math.min(Math.max(trial, min), max),
  )
}

/**
 * A derived input: the expression that reads it, and a function that computes it from the other
 * inputs' values.
 */
interface Derived {
  readonly value: Expr
  at(values: readonly number[]): number[]
}

/** A field lowered without fading, so that its average or its range can be measured. */
export interface Program {
  readonly field: Node
  readonly main: Fn
  readonly params: ProgramInputs
}

const NOT_NEGATIVE = { min: 0 }

/**
 * Checks a param's value. Every slice and every frame passes through here, so the message is built
 * only on failure.
 */
function checkParam(param: Param, value: unknown): number {
  if (isNumberWithin(value, param)) return value
  const remedy = param.max === GREATEST_SEED ? SEED_REMEDY : undefined
  return checkNumber(`The param ${show(param.name)}`, value, { ...param, remedy })
}

export class ProgramInputs {
  readonly list: readonly Param[]
  /** The names of the params that a simulation reads. A program is built for their values. */
  readonly folded: readonly string[]
  /** The time and then each param, in the order of their inputs. */
  private readonly variables: readonly Omit<Param, 'name'>[]
  private readonly defaults: readonly number[]
  private readonly optionLimits: OptionLimits
  private readonly derived = new Map<string, Derived>()
  /** The number of inputs so far, which is the index of the next derived one. */
  private count: number

  constructor(output: Node, compile: CompileSetting) {
    this.list = paramsOf(output)
    this.folded = simulatedNodesOf(output)
      .flatMap(simulatedParamsOf)
      .map(({ name = '' }) => name)
    this.variables = [{ value: 0 }, ...this.list]
    this.defaults = this.variables.map(({ value }) => value)
    this.optionLimits = new OptionLimits(output, compile)
    this.count = this.variables.length + 1
  }

  /** Checks the settings, and returns the value of every input. */
  inputs(settings?: Settings): number[] {
    const values = this.given(settings)
    if (this.optionLimits.hasChecks) this.optionLimits.check(this.byName(values))
    if (this.derived.size === 0) return values
    return [...values, ...[...this.derived.values()].flatMap(({ at }) => at(values))]
  }

  /**
   * Returns the values to build a program for, if a param that a simulation reads is not at its
   * default. Otherwise undefined.
   */
  changedFolds(settings: Settings): Fixed | undefined {
    if (this.folded.length === 0) return undefined
    const fixed = this.given(settings).map((value, index) =>
      this.folded.includes(this.list[index - 1]?.name) ? value : undefined,
    )
    const isChanged = fixed.some(
      (value, index) => value !== undefined && value !== this.defaults[index],
    )
    return isChanged ? fixed : undefined
  }

  /** Returns the inputs that an exported snippet folds in as constants. */
  fixedFor(settings: Settings, areUniforms?: boolean): Fixed {
    const values = this.inputs(settings).slice(1)
    return [
      settings.time,
      ...this.list.map(({ name }, index) =>
        areUniforms && !this.folded.includes(name) ? undefined : values[index],
      ),
    ]
  }

  /**
   * Throws if a param that is folded in is given another value, or if a seed is too large for a
   * float32 uniform.
   */
  checkSnippet(inputs: readonly number[], fixed: Fixed, isPrecise?: boolean): void {
    const stuck = this.list.find(
      (_, index) => (fixed[index + 1] ?? inputs[index + 1]) !== inputs[index + 1],
    )
    if (stuck) {
      const remedy = this.folded.includes(stuck.name) ? 'that value' : 'uniforms: true'
      throw new InputError(
        `${show(stuck.name)} is folded into this shader. Export it with ${remedy}.`,
      )
    }
    const uniforms = this.list.filter((_, index) => !isPrecise && fixed[index + 1] === undefined)
    this.optionLimits.check(
      this.byName(inputs),
      uniforms.map(({ name }) => name),
    )
  }

  /** Returns a note for each option that these settings take past its limits. */
  notes(settings: Settings): string[] {
    const { optionLimits } = this
    return optionLimits.hasChecks ? optionLimits.check(this.byName(this.given(settings))) : []
  }

  /**
   * Returns the expression for a fractal's average: a constant, or a derived input if a param or the
   * time affects it.
   */
  average(fractal: Program, fixed: Fixed = [], isLooping = false): Expr {
    // Every seed has the same average, and a loop must end as it began.
    const followed = this.indicesIn(fractal.field, false).filter((index) => index || !isLooping)
    const indices = [TIME, ...fractal.params.list.map(({ name }) => this.indexOf(name))]
    const estimate = (values: readonly number[]): number[] => {
      const inputs = indices.map(
        (index) => (followed.includes(index) ? values : this.defaults)[index],
      )
      return averageOf(fractal.main, inputs)
    }

    // Try other values of the free variables, together and one by one, to see whether the average
    // moves.
    const usual = this.defaults.map((value, index) => fixed[index] ?? value)
    const average = estimate(usual)
    const free = followed.filter((index) => fixed[index] === undefined)
    const isMovedBy = (moved: readonly number[]): boolean =>
      [0, 1, 2, 3].some((trial) => {
        const values = usual.map((value, index) =>
          moved.includes(index) ? trialsOf(this.variables[index])[trial] : value,
        )
        return `${estimate(values)}` !== `${average}`
      })
    if (free.length === 0 || ![free, ...free.map((index) => [index])].some(isMovedBy))
      return literal(average)

    // The input is a change from the usual average, so a host that leaves its uniform at 0 gets that.
    const change = this.derive(`${fractal.main.result.id} ${isLooping}`, free, (values) =>
      estimate(values).map((part, component) => part - average[component]),
    )
    return add(literal(average), change)
  }

  /** Returns expressions for the low and high ends of the graph's range. */
  limits({ field, main }: Program, fixed?: Fixed): Expr[] {
    const followed = this.indicesIn(field, true)
    if (fixed) {
      // A snippet gets no uniforms for this, so it takes the range over all that they may be.
      const spans = this.variables.map(
        ({ min = -Infinity, max = Infinity }, index): Interval => [
          fixed[index] ?? min,
          fixed[index] ?? max,
        ],
      )
      return rangeOf(main, spans).map((end) => literal(end))
    }
    const rangeAt = (values: readonly number[]): number[] =>
      rangeOf(
        main,
        values.map((value, index) => (followed.includes(index) ? [value, value] : unbounded())),
      )
    if (followed.length === 0) return rangeAt(this.defaults).map((end) => literal(end))
    return componentsOf(this.derive('range', followed, rangeAt))
  }

  /** Checks the settings, and returns the values of the inputs that are not derived. */
  private given({ params = {}, time = 0, sampleSize = 0 }: Settings = {}): number[] {
    if (!isPlainObject(params))
      throw new InputError(`params must be an object, not ${show(params)}.`)
    const values = this.defaults.slice()
    for (const name of Object.keys(params)) {
      const index = this.list.findIndex((param) => param.name === name)
      if (index < 0) {
        const names = this.list.map((param) => param.name)
        throw new InputError(`The graph has no param ${show(name)}. ${suggest(name, names)}`)
      }
      values[index + 1] = checkParam(this.list[index], params[name])
    }
    values[TIME] = checkNumber('time', time)
    values.push(checkNumber('sampleSize', sampleSize, NOT_NEGATIVE))
    return values
  }

  private byName(values: readonly number[]): Map<string, number> {
    return new Map(this.list.map(({ name }, index) => [name, values[index + 1]]))
  }

  private indexOf(param: string | undefined): number {
    return 1 + this.list.findIndex(({ name }) => name === param)
  }

  /** Returns the indices of the inputs that a field's `param` and `time` nodes read. */
  private indicesIn(field: Node, withSeeds: boolean): number[] {
    const isRead = (node: Node, key: string): boolean => withSeeds || !node.type.options[key]?.whole
    return [...ungroupedNodesOf(field, isRead)].flatMap((node) =>
      isParam(node) ? [this.indexOf(node.name)] : node.type.variable === 'time' ? [TIME] : [],
    )
  }

  /**
   * Adds derived inputs that hold the result of `compute`, and returns their expression. `compute`
   * runs again only when a value at one of `indices` has changed.
   */
  private derive(key: string, indices: readonly number[], compute: Derived['at']): Expr {
    const known = this.derived.get(key)
    if (known) return known.value
    let last: [settings: string, result: number[]] | undefined
    function at(values: readonly number[]): number[] {
      const settings = `${indices.map((index) => values[index])}`
      if (last?.[0] !== settings) last = [settings, compute(values)]
      return last[1]
    }
    const parts = at(this.defaults).map(() =>
      create('input', 'float', [], { data: [this.count++] }),
    )
    this.derived.set(key, { value: construct(...parts), at })
    return this.derive(key, indices, compute)
  }
}
