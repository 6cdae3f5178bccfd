/**
 * Code that `simplex` and `fbm` never need by themselves, so that the smallest pages do without it.
 * Every other node brings it when it is defined.
 */
import type { Domain, Evaluate } from './interpret.ts'
import type { Expr, Fn, SplitRule } from './program.ts'
import type { keepSplit } from './split.ts'

interface Extras {
  exactDivision(fn: Fn): Fn
  /** The rules of anchoring for `length` and `mod`. */
  readonly split: typeof keepSplit
  splitRuleOf(main: Fn): SplitRule | undefined
  isSteadySum(state: Expr, exprs: readonly Expr[], varying: ReadonlySet<Expr>): boolean
  readonly intervals: Domain<readonly [low: number, high: number]>
  /** Passes params and textures on to the functions that read them. */
  handDown(functions: string[], prefix: string, passed: Record<string, string>): string[]
}

export let extras: Extras | undefined

/** The wrap that a 4D point starts with. What makes such a point brings it. */
export let fourAxes: { readonly key: string } | undefined

export function setExtras(given: Extras): void {
  extras = given
}

export function setFourAxes(wrap: typeof fourAxes): void {
  fourAxes = wrap
}

/** Runs a program by generating code, to the same bits as `evaluate`. What bakes on the CPU brings it. */
export let generatedEvaluate: Evaluate | undefined

export function setGeneratedEvaluate(given: Evaluate): void {
  generatedEvaluate = given
}
