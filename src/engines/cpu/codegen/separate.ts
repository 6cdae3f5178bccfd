/**
 * Float sums and products that keep rows and columns apart. A value that depends on both is held,
 * while it can be, as a polynomial in values of the row, whose coefficients belong to the column.
 *
 * For example, a corner of Perlin noise gives `gx * x + gy * y`, and two corners blend by a weight
 * `u` of the column: `(1 - u) * (ax * x + ay * y) + u * (bx * (x - 1) + by * y)`. As written, most of
 * that is done for each sample. Collected by `y` it is `A + B * y`, where A and B change only with the
 * column and the lattice row, so they are hoisted out of the loop over rows. Blending two such rows
 * by `v` gives `A + B * y + C * v + D * v * y`: four terms for a whole octave.
 */
import { type Builder, floatOf, type Instruction } from './instruction-graph.ts'

interface Term {
  /** The term's factors, which vary only with the row, sorted by id. */
  readonly factors: readonly Instruction[]
  readonly coefficient: Instruction
}

/** The most terms in a product. Beyond this, multiplying out would cost more than it saves. */
const MOST_IN_PRODUCT = 8
/** The most terms in any polynomial, for the same reason. */
const MOST_IN_SUM = 64

const isConstant = (value: Instruction, expected: number): boolean =>
  value.op === 'constant' && floatOf(value) === expected

export class Separator {
  private readonly values: Builder
  private readonly polynomials = new Map<Instruction, readonly Term[]>()

  constructor(values: Builder) {
    this.values = values
  }

  /** Builds the operation as written, or returns one operand if the other is the identity. */
  plain(op: 'add' | 'sub' | 'mul', a: Instruction, b: Instruction): Instruction {
    const neutral = op === 'mul' ? 1 : 0
    if (isConstant(b, neutral)) return a
    if (op !== 'sub' && isConstant(a, neutral)) return b
    return this.values.make(
      op,
      op !== 'sub' && b.id < a.id && b.rate !== 'sample' && a.rate !== 'sample' ? [b, a] : [a, b],
    )
  }

  apply(op: 'add' | 'sub' | 'mul', a: Instruction, b: Instruction): Instruction {
    const plain = this.plain(op, a, b)
    if (plain === a || plain === b || (plain.rate !== 'sample' && plain.rate !== 'row'))
      return plain
    const left = this.termsOf(a)
    const right = this.termsOf(b)
    if (!left || !right) return plain
    // A product of the row's own values is computed once a row, so it becomes a factor itself.
    const staysUnexpanded =
      op === 'mul' && (a.rate === b.rate || left.length * right.length > MOST_IN_PRODUCT)
    if (staysUnexpanded) return plain
    const terms = op === 'mul' ? this.product(left, right) : this.sum(left, right, op)
    // A long polynomial that is scaled again and again, as a warped point is, is better summed once.
    if (op === 'mul')
      for (const factor of [a, b])
        if (factor.rate === 'sample' && terms.length > 2) this.polynomials.delete(factor)
    const isKept =
      plain.rate === 'row' ? terms.every(({ coefficient }) => coefficient.rate === 'once') : true
    if (!isKept || terms.length > MOST_IN_SUM) return plain
    const value = plain.rate === 'row' ? plain : this.valueOf(terms)
    if (!this.polynomials.has(value)) this.polynomials.set(value, terms)
    return value
  }

  private termsOf(value: Instruction): readonly Term[] | undefined {
    const known = this.polynomials.get(value)
    if (known || value.rate === 'sample') return known
    return [
      value.rate === 'row'
        ? { factors: [value], coefficient: this.values.float(1) }
        : { factors: [], coefficient: value },
    ]
  }

  private sum(left: readonly Term[], right: readonly Term[], op: 'add' | 'sub'): Term[] {
    const terms = [...left]
    for (const { factors, coefficient } of right) {
      const found = terms.findIndex(
        (term) =>
          term.factors.length === factors.length &&
          term.factors.every((factor, index) => factor === factors[index]),
      )
      const before = terms[found]?.coefficient ?? this.values.float(0)
      terms[found < 0 ? terms.length : found] = {
        factors,
        coefficient: this.folded(op, before, coefficient),
      }
    }
    return terms
  }

  private product(left: readonly Term[], right: readonly Term[]): Term[] {
    const terms = left.flatMap((a) =>
      right.map((b) => ({
        factors: [...a.factors, ...b.factors].sort((x, y) => x.id - y.id),
        coefficient: this.folded('mul', a.coefficient, b.coefficient),
      })),
    )
    return this.sum([], terms, 'add')
  }

  private folded(op: 'add' | 'sub' | 'mul', a: Instruction, b: Instruction): Instruction {
    if (a.op !== 'constant' || b.op !== 'constant') return this.plain(op, a, b)
    const [x, y] = [floatOf(a), floatOf(b)]
    return this.values.float(op === 'mul' ? x * y : op === 'add' ? x + y : x - y)
  }

  private valueOf(terms: readonly Term[]): Instruction {
    const times = (a: Instruction, b: Instruction): Instruction => this.plain('mul', a, b)
    const parts = terms.map(({ factors, coefficient }) =>
      times(coefficient, factors.reduce(times, this.values.float(1))),
    )
    const ofRow = (part: Instruction): number => +(part.rate === 'row')
    return parts.sort((a, b) => ofRow(b) - ofRow(a)).reduce((a, b) => this.plain('add', a, b))
  }
}
