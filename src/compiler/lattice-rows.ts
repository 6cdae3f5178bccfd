/**
 * Widens a shader so that a patch hashes once for each lattice row that it touches. That is once,
 * for all but the finest octaves.
 *
 * A loop takes the lattice rows in turn. Each turn computes the coefficients of the polynomials
 * that `polynomials` finds, for each column, and the samples in that lattice row keep their values.
 * It is a loop and not a branch, since llvmpipe runs both sides of every branch.
 */
import { add, apply, convert, literal, mul, rebuild, sub } from './build.ts'
import { OpenLoop, resultOf } from './loops.ts'
import { type Polynomial, polynomialsOf } from './polynomials.ts'
import { bodyOf, type Expr, reachable } from './program.ts'
import { scalarise } from './scalarise.ts'
import { type AtSample, type Widen, widen, widenOver } from './widen.ts'

/** With fewer, there is no hashing to share. */
const LEAST_TERMS = 3

/** Each of `exprs`, computed from `to` in place of `from`. */
function substituted(exprs: Expr[], from: Expr, to: Expr): Expr[] {
  const swapped = new Map([[from, to]])
  const swap = (expr: Expr): Expr => swapped.get(expr) ?? expr
  for (const expr of reachable(exprs))
    if (expr.args.some((arg) => swapped.has(arg)))
      swapped.set(expr, rebuild(expr, expr.args.map(swap)))
  return exprs.map(swap)
}

/** The value of each polynomial at each sample. They have the same key. */
function byLatticeRow(
  polynomials: readonly Polynomial[],
  columns: number,
  rows: number,
  at: AtSample,
): Expr[][] {
  const keys = Array.from({ length: rows }, (_, row) =>
    at(polynomials[0].key as Expr, row * columns),
  )
  // The turn that each row belongs to.
  const turns = [literal(0)]
  for (const [row, key] of keys.slice(1).entries())
    turns.push(add(turns[row], apply('step', 0.5, apply('abs', sub(key, keys[row])))))

  const loop = new OpenLoop({ limit: rows, owner: 'a patch' })
  const turn = convert('float', loop.index)
  const key = keys.reduce((earlier, later, row) =>
    apply('select', apply('less', turn, turns[row]), earlier, later),
  )
  const states = polynomials.map(({ terms }) => {
    const values: Expr[] = []
    for (let column = 0; column < columns; column++) {
      const own = terms.map(({ coefficient }) => at(coefficient, column))
      const coefficients = substituted(own, keys[0], key)
      for (let row = 0; row < rows; row++) {
        const value = terms
          .map(({ factors }, index) =>
            mul(
              coefficients[index],
              factors.map((factor) => at(factor, row * columns)).reduce(mul, literal(1)),
            ),
          )
          .reduce(add)
        const state = loop.state(literal(0), 'noise')
        loop.update(state, apply('select', apply('less', turns[row], turn), state, value))
        values[row * columns + column] = state
      }
    }
    return values
  })
  const closed = loop.close(convert('int', add(turns[rows - 1], 1)))
  return states.map((values) => values.map((state) => resultOf(state, closed)))
}

export const widenByLatticeRows: Widen = (shader, xs, ys, row) => {
  const fn = scalarise(shader)
  const found = polynomialsOf(fn)
  // The largest polynomials: those that something else is made of.
  const used = bodyOf(fn).flatMap((expr) => (found.has(expr) ? [] : expr.args))
  const roots = [...new Set([...used, fn.result])].filter((expr) => {
    const { key, terms = [] } = found.get(expr) ?? {}
    return key && terms.length >= LEAST_TERMS
  })
  if (roots.length === 0 || ys.length === 1) return widen(shader, xs, ys, row)

  const values = new Map<Expr, Expr[]>()
  const polynomialAt = (root: Expr): Polynomial => found.get(root) as Polynomial
  function special(expr: Expr, sample: number, at: AtSample): Expr | undefined {
    if (!values.has(expr) && roots.includes(expr)) {
      const group = roots.filter(
        (root) =>
          polynomialAt(root).key === polynomialAt(expr).key &&
          root.within.at(-1) === expr.within.at(-1),
      )
      const results = byLatticeRow(group.map(polynomialAt), xs.length, ys.length, at)
      for (const [index, root] of group.entries()) values.set(root, results[index])
    }
    return values.get(expr)?.[sample]
  }
  return widenOver(
    fn,
    ys.flatMap((y) => xs.map((x) => [x, y, row])),
    special,
  )
}
