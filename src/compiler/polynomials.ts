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
  /** Expressions that depend only on the sample's row, sorted by id. */
  readonly factors: readonly Expr[]
  readonly coefficient: Expr
}

export interface Polynomial {
  readonly terms: readonly Term[]
  /** The number of the lattice row, if the coefficients depend on one. */
  readonly key?: Expr
}

/** The most terms in a polynomial. With more, multiplying out would cost more than it saves. */
const MAX_TERMS = 8

const ONE = literal(1)

/** Adds two polynomials, or subtracts them if `combine` is `sub`, collecting like terms. */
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

/** Maps each expression of `fn` that is such a polynomial to its terms. `fn` takes x and then y. */
export function polynomialsOf(fn: Fn): Map<Expr, Polynomial> {
  const [dependsOnX, dependsOnY] = [0, 1].map((axis) => dependents(fn, [fn.params[axis]]))
  const found = new Map<Expr, Polynomial>()
  const isCoefficient = (expr: Expr): boolean => found.get(expr)?.terms[0].coefficient === expr

  function polynomialOf(expr: Expr): Polynomial | undefined {
    const { op, args, loop } = expr
    const asCoefficient = [{ factors: [], coefficient: expr }]
    // A loop's result may depend on the loop's other states, and so on a polynomial.
    if (op === 'result' && (dependsOnX.has(expr) || dependsOnY.has(expr))) return undefined
    if (!dependsOnY.has(expr)) return { terms: asCoefficient }
    const parts = args.flatMap((arg) => found.get(arg) ?? [])
    const [key, otherKey] = new Set(parts.flatMap((part) => part.key ?? []))
    const hasPolynomialArgs = !loop && args.length > 0 && parts.length === args.length && !otherKey
    if (hasPolynomialArgs && args.every(isCoefficient)) return { terms: asCoefficient, key }

    const dependsOnYAlone = !dependsOnX.has(expr)
    // The floor of a value that depends on y alone is taken as the number of a lattice row.
    if (dependsOnYAlone && op === 'floor') return { terms: asCoefficient, key: expr }
    // A product of the row's own values is computed once a row, so it is a factor itself.
    const isFactor = dependsOnYAlone && op !== 'add' && op !== 'sub' && !args.some(isCoefficient)
    const terms =
      hasPolynomialArgs && !isFactor ? COMBINE[op]?.(...parts.map((part) => part.terms)) : undefined
    if (terms && terms.length <= MAX_TERMS) return { terms, key }
    return dependsOnYAlone ? { terms: [{ factors: [expr], coefficient: ONE }] } : undefined
  }

  for (const expr of bodyOf(fn)) {
    const polynomial = polynomialOf(expr)
    if (polynomial) found.set(expr, polynomial)
  }
  return found
}
