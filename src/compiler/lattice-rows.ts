/**
 * Widens a shader so that a patch hashes once for each lattice row that it touches. That is once,
 * for all but the finest octaves.
 *
 * A loop has an iteration for each lattice row. It computes the coefficients of the polynomials
 * that `polynomials` finds, for each column, and the samples in that lattice row keep their values.
 * It is a loop and not a branch, since llvmpipe runs both sides of every branch.
 */
import { add, apply, convert, literal, mul, rebuild, sub } from './build.ts'
import { OpenLoop, resultOf } from './loops.ts'
import { type Polynomial, polynomialsOf } from './polynomials.ts'
import { bodyOf, type Expr, reachable } from './program.ts'
import { scalarise } from './scalarise.ts'
import { type AtSample, type Widen, widen, widenOver } from './widen.ts'

/** The fewest terms for which a polynomial is worth the loop. With fewer, there is no hashing to share. */
const MIN_TERMS = 3

/** Rebuilds `exprs` with `to` in place of `from`. */
function substituted(exprs: Expr[], from: Expr, to: Expr): Expr[] {
  const swapped = new Map([[from, to]])
  const swap = (expr: Expr): Expr => swapped.get(expr) ?? expr
  for (const expr of reachable(exprs))
    if (expr.args.some((arg) => swapped.has(arg)))
      swapped.set(expr, rebuild(expr, expr.args.map(swap)))
  return exprs.map(swap)
}

/** Returns the value of each polynomial at each sample of the patch. All must have the same `key`. */
function byLatticeRow(
  polynomials: readonly Polynomial[],
  columns: number,
  rows: number,
  atSample: AtSample,
): Expr[][] {
  const keys = Array.from({ length: rows }, (_, row) =>
    atSample(polynomials[0].key as Expr, row * columns),
  )
  // The iteration that each row of samples belongs to. It goes up by one wherever the key changes.
  const iterationOfRow = [literal(0)]
  for (const [row, key] of keys.slice(1).entries())
    iterationOfRow.push(
      add(iterationOfRow[row], apply('step', 0.5, apply('abs', sub(key, keys[row])))),
    )

  const loop = new OpenLoop({ limit: rows, owner: 'a patch' })
  const iteration = convert('float', loop.index)
  // The lattice row of the current iteration.
  const key = keys.reduce((earlier, later, row) =>
    apply('select', apply('less', iteration, iterationOfRow[row]), earlier, later),
  )
  const states = polynomials.map(({ terms }) => {
    const values: Expr[] = []
    for (let column = 0; column < columns; column++) {
      const firstRowCoefficients = terms.map(({ coefficient }) => atSample(coefficient, column))
      const coefficients = substituted(firstRowCoefficients, keys[0], key)
      for (let row = 0; row < rows; row++) {
        const value = terms
          .map(({ factors }, index) =>
            mul(
              coefficients[index],
              factors.map((factor) => atSample(factor, row * columns)).reduce(mul, literal(1)),
            ),
          )
          .reduce(add)
        const state = loop.state(literal(0), 'noise')
        // A row keeps its value once its own iteration has passed.
        loop.update(
          state,
          apply('select', apply('less', iterationOfRow[row], iteration), state, value),
        )
        values[row * columns + column] = state
      }
    }
    return values
  })
  const closed = loop.close(convert('int', add(iterationOfRow[rows - 1], 1)))
  return states.map((values) => values.map((state) => resultOf(state, closed)))
}

export const widenByLatticeRows: Widen = (shader, xs, ys, row) => {
  const fn = scalarise(shader)
  const polynomialByExpr = polynomialsOf(fn)
  // Keep the outermost polynomials: the result, and those used by something that is not a
  // polynomial.
  const used = bodyOf(fn).flatMap((expr) => (polynomialByExpr.has(expr) ? [] : expr.args))
  const roots = [...new Set([...used, fn.result])].filter((expr) => {
    const { key, terms = [] } = polynomialByExpr.get(expr) ?? {}
    return key && terms.length >= MIN_TERMS
  })
  if (roots.length === 0 || ys.length === 1) return widen(shader, xs, ys, row)

  const values = new Map<Expr, Expr[]>()
  const polynomialAt = (root: Expr): Polynomial => polynomialByExpr.get(root) as Polynomial
  function special(expr: Expr, sample: number, atSample: AtSample): Expr | undefined {
    if (!values.has(expr) && roots.includes(expr)) {
      const group = roots.filter(
        (root) =>
          polynomialAt(root).key === polynomialAt(expr).key &&
          root.within.at(-1) === expr.within.at(-1),
      )
      const results = byLatticeRow(group.map(polynomialAt), xs.length, ys.length, atSample)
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
