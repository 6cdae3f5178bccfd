/** Lowers a type-checked formula to an expression of the program. */
import { apply, literal, type Operand, resize, swizzle } from '../../../compiler/build.ts'
import type { Expr } from '../../../compiler/program.ts'
import { alike } from '../arithmetic.ts'
import { callFunction } from './functions.ts'
import type { Term } from './parse.ts'
import { ARITHMETIC, componentsIn } from './sizes.ts'

/** Picks one of two values. The program has only `<`, and every other test is made of that. */
type Condition = (yes: Operand, no: Operand) => Expr

const less =
  (a: Operand, b: Operand): Condition =>
  (yes, no) =>
    apply('select', apply('less', a, b), yes, no)
const not =
  (condition: Condition): Condition =>
  (yes, no) =>
    condition(no, yes)
const either =
  (first: Condition, second: Condition): Condition =>
  (yes, no) =>
    first(yes, second(yes, no))

const COMPARISONS: Partial<Record<string, (a: Expr, b: Expr) => Condition>> = {
  '<': less,
  '>': (a, b) => less(b, a),
  '<=': (a, b) => not(less(b, a)),
  '>=': (a, b) => not(less(a, b)),
  '!=': (a, b) => either(less(a, b), less(b, a)),
  '==': (a, b) => not(either(less(a, b), less(b, a))),
}

/**
 * Lowers a syntax tree. `leaf` returns the value of an input or a built-in word, and undefined for
 * other terms.
 */
export function lowerTerm(root: Term, leaf: (term: Term) => Expr | undefined): Expr {
  function conditionOf(term: Term): Condition {
    // A number used as a condition is true unless it is zero.
    if (term.kind !== 'operator' || term.name in ARITHMETIC || term.name === '?')
      return less(0, apply('abs', exprOf(term)))
    const compare = COMPARISONS[term.name]
    if (compare) return compare(exprOf(term.args[0]), exprOf(term.args[1]))
    const [a, b] = term.args.map(conditionOf)
    if (term.name === '!') return not(a)
    return term.name === '||' ? either(a, b) : not(either(not(a), not(b)))
  }

  function exprOf(term: Term): Expr {
    if (term.kind === 'number') return literal(term.value)
    const leafValue = leaf(term)
    if (leafValue || term.kind === 'name') return leafValue as Expr
    const { kind, name, args } = term
    if (kind === 'call') return callFunction(term, args.map(exprOf))
    if (kind === 'swizzle') return swizzle(resize(exprOf(args[0]), 4), componentsIn(term))
    if (name === '?') {
      const [yes, no] = alike(...args.slice(1).map(exprOf))
      return conditionOf(args[0])(yes, no)
    }
    if (!(name in ARITHMETIC)) return conditionOf(term)(1, 0)
    const operands = args.map(exprOf)
    const hasScalar = operands.some(({ type }) => type === 'float')
    if (operands.length > 1)
      return apply(ARITHMETIC[name as '+'], ...(hasScalar ? operands : alike(...operands)))
    return name === '-' ? apply('neg', operands[0]) : operands[0]
  }

  return exprOf(root)
}
