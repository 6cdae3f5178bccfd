/**
 * Finds the values of a scalarised shader that are polynomials in values of the row, with
 * coefficients that change only with the column and the lattice row. An octave of Perlin noise is
 * `A + B * y + C * v + D * v * y`, where `y` is the height in the cell and `v` its eased weight,
 * and all the hashing lies in A, B, C and D.
 */
import { add, literal, mul, sub } from './build.ts'
import { dependents } from './expand.ts'
import { bodyOf, type Expr, type Fn } from './program.ts'

export interface Term {
  /** Values of the row, in the order of their ids. */
  readonly factors: readonly Expr[]
  readonly coefficient: Expr
}

export interface Polynomial {
  readonly terms: readonly Term[]
  /** The number of the lattice row, if the coefficients depend on one. */
  readonly key?: Expr
}

/** With more, multiplying out would cost more than it saves. */
const MOST_TERMS = 8

const ONE = literal(1)

function collected(terms: readonly Term[], others: readonly Term[], combine = add): Term[] {
  const byFactors = new Map<string, Term>()
  for (const [index, { factors, coefficient }] of [...terms, ...others].entries()) {
    const name = factors.map(({ id }) => id).join()
    const before = byFactors.get(name)?.coefficient ?? 0
    const sum = (index < terms.length ? add : combine)(before, coefficient)
    byFactors.set(name, { factors, coefficient: sum })
  }
  return [...byFactors.values()]
}

const product = (left: readonly Term[], right: readonly Term[]): Term[] =>
  collected(
    left.flatMap((a) =>
      right.map((b) => ({
        factors: [...a.factors, ...b.factors].sort((p, q) => p.id - q.id),
        coefficient: mul(a.coefficient, b.coefficient),
      })),
    ),
    [],
  )

const COMBINE: Partial<Record<Expr['op'], (...args: (readonly Term[])[]) => Term[]>> = {
  add: (a, b) => collected(a, b),
  sub: (a, b) => collected(a, b, sub),
  neg: (a) => collected([], a, sub),
  mul: product,
  mix: (a, b, t) => collected(a, product(collected(b, a, sub), t)),
}

export function polynomialsOf(fn: Fn): Map<Expr, Polynomial> {
  const [ofColumn, ofRow] = [0, 1].map((axis) => dependents(fn, [fn.params[axis]]))
  const found = new Map<Expr, Polynomial>()
  const isCoefficient = (expr: Expr): boolean => found.get(expr)?.terms[0].coefficient === expr

  function polynomialOf(expr: Expr): Polynomial | undefined {
    const { op, args, loop } = expr
    const asCoefficient = [{ factors: [], coefficient: expr }]
    // What a loop gives may wait on its other values, and so on a polynomial.
    if (op === 'result' && (ofColumn.has(expr) || ofRow.has(expr))) return undefined
    if (!ofRow.has(expr)) return { terms: asCoefficient }
    const parts = args.flatMap((arg) => found.get(arg) ?? [])
    const [key, otherKey] = new Set(parts.flatMap((part) => part.key ?? []))
    const isMade = !loop && args.length > 0 && parts.length === args.length && !otherKey
    if (isMade && args.every(isCoefficient)) return { terms: asCoefficient, key }

    const isOfRowAlone = !ofColumn.has(expr)
    if (isOfRowAlone && op === 'floor') return { terms: asCoefficient, key: expr }
    // A product of the row's own values is computed once a row, so it is a factor itself.
    const isWhole = isOfRowAlone && op !== 'add' && op !== 'sub' && !args.some(isCoefficient)
    const terms = isMade && !isWhole ? COMBINE[op]?.(...parts.map((part) => part.terms)) : undefined
    if (terms && terms.length <= MOST_TERMS) return { terms, key }
    return isOfRowAlone ? { terms: [{ factors: [expr], coefficient: ONE }] } : undefined
  }

  for (const expr of bodyOf(fn)) {
    const polynomial = polynomialOf(expr)
    if (polynomial) found.set(expr, polynomial)
  }
  return found
}
