/** Holds params to the limits of the options that they set, directly or through arithmetic and groups. */

import { checkNumber, describeNumber, isNumberWithin, roundsDownSafely } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { evaluate } from '../compiler/interpret.ts'
import { bodyOf, type Fn, functionsOf } from '../compiler/program.ts'
import { isNode, labelOf, type Node, type OptionSpec } from './field.ts'
import { isParam, type Param } from './inputs.ts'
import { ungroupedNodesOf } from './walk.ts'

/** Lowers a field that sets an option. It is passed in, since lowering imports this module. */
export type CompileSetting = (setting: Node) => { main: Fn; params: { list: readonly Param[] } }

type ParamValues = ReadonlyMap<string, number>

/**
 * Throws if a value is invalid, and returns a note if it is merely clamped. `uniforms` names the
 * params that are float32 uniforms.
 */
type Check = (values: ParamValues, uniforms: readonly string[]) => string[]

/** Above this, float32 cannot hold every whole number. */
const GREATEST_EXACT = 2 ** 24

function checkFits(value: number, option: string, params: readonly string[]): void {
  if (params.length > 0 && Math.abs(value) > GREATEST_EXACT)
    throw new InputError(
      `The param ${show(params[0])} makes the ${option} ${value}, which is too large for a uniform. Fold it in, with --no-uniforms or uniforms: false, or export with precise.`,
    )
}

/** Returns the check for an option that is set straight from a param. */
const directCheck =
  ({ name = '' }: Node, option: string, spec: OptionSpec): Check =>
  (values, uniforms) => {
    const value = checkNumber(`The param ${show(name)}, as the ${option},`, values.get(name), spec)
    if (spec.whole && uniforms.includes(name)) checkFits(value, option, [name])
    return []
  }

/**
 * Returns the check for an option that is computed from params. One that varies with the point or the
 * time is meant to be rounded and clamped, and has no check.
 */
function arithmeticChecks(
  setting: Node,
  option: string,
  spec: OptionSpec,
  compile: CompileSetting,
): Check[] {
  if ([...ungroupedNodesOf(setting)].some(({ type }) => type.cells)) return []
  const { main, params } = compile(setting)
  const varies = [...functionsOf(main)]
    .flatMap(bodyOf)
    .some((expr) => expr === main.params[0] || (expr.op === 'input' && expr.data[0] === 0))
  if (varies) return []
  const names = params.list.map(({ name }) => name)
  const check: Check = (values, uniforms) => {
    const [value] = evaluate(main, [0, 0], [0, ...names.map((name) => values.get(name) as number)])
    if (spec.whole)
      checkFits(
        value,
        option,
        names.filter((name) => uniforms.includes(name)),
      )
    if (isNumberWithin(value, spec)) return []
    const paramPhrases = names.map((name) => `the param ${show(name)} at ${values.get(name)}`)
    const outcome = `${paramPhrases.length ? `With ${paramPhrases.join(' and ')}, the` : 'The'} ${option} comes to ${value}`
    if (spec.whole && !roundsDownSafely(value))
      throw new InputError(
        `${outcome}. It must be a whole number: give one, or round it with floor.`,
      )
    return isNumberWithin(value, { ...spec, whole: false })
      ? []
      : [`${outcome}, and it should be ${describeNumber(spec)}.`]
  }
  return [check]
}

function checksOf(node: Node, compile: CompileSetting): Check[] {
  return Object.entries(node.type.options).flatMap(([key, spec]) => {
    const setting = node.args[key]
    const isLimited = spec.whole || spec.min !== undefined || spec.max !== undefined
    if (!isNode(setting) || !isLimited) return []
    const option = `${key} of ${labelOf(node)}`
    const [ungrouped] = ungroupedNodesOf(setting)
    return ungrouped && isParam(ungrouped)
      ? [directCheck(ungrouped, option, spec)]
      : arithmeticChecks(setting, option, spec, compile)
  })
}

export class OptionLimits {
  private readonly output: Node
  private readonly compile: CompileSetting
  private foundChecks?: Check[]

  constructor(output: Node, compile: CompileSetting) {
    this.output = output
    this.compile = compile
  }

  private get checks(): Check[] {
    this.foundChecks ??= [...ungroupedNodesOf(this.output)].flatMap((node) =>
      checksOf(node, this.compile),
    )
    return this.foundChecks
  }

  /** False for most graphs, in which no param feeds an option that has limits. */
  get hasChecks(): boolean {
    return this.checks.length > 0
  }

  /**
   * Throws if an option cannot take its value. Returns notes on values that it takes only by clamping
   * or wrapping.
   */
  check(values: ParamValues, uniforms: readonly string[] = []): string[] {
    return this.checks.flatMap((check) => check(values, uniforms))
  }
}
