/**
 * Translates the program's operations into SIMD instructions. A word is a 32-bit integer, and true is
 * a mask of all ones.
 */
import { applyScalar, isInteger } from '../../../compiler/operations.ts'
import type { Type } from '../../../compiler/program.ts'
import type { ScalarOp } from '../../../compiler/scalar-ops.ts'
import { Builder, floatOf, type Instruction, type Opcode } from './instruction-graph.ts'
import { Separator } from './separate.ts'

const SIGN = 2 ** 31
/** Adding this to a small whole float leaves that number in the low bits, which converts it to a word cheaply. */
const SHIFTER = 1.5 * 2 ** 23
/** ln 2 is split in two, so that a small integer times the high part is exact in float32. */
const LN2_HIGH = 0.693359375
const LN2_LOW = Math.LN2 - 0.693359375

const ON_WORDS: Partial<Record<ScalarOp, Opcode>> = {
  add: 'wordAdd',
  sub: 'wordSub',
  mul: 'wordMul',
  min: 'wordMin',
  max: 'wordMax',
  less: 'wordLess',
  or: 'or',
  and: 'and',
  xor: 'xor',
}

export class Instructions extends Builder {
  private readonly sums = new Separator(this)
  /**
   * Floors of values whose fraction is also taken. They are assumed to be small, since a large float32
   * has no fraction.
   */
  private readonly cells = new Set<Instruction>()

  constantOf(value: number, type: Type): Instruction {
    return type === 'bool'
      ? this.word(-value)
      : isInteger(type)
        ? this.word(value)
        : this.float(value)
  }

  /** `from` is the type of the first argument. */
  apply(op: ScalarOp, type: Type, from: Type, args: Instruction[]): Instruction {
    const [a, b, c] = args
    if (op === 'select') return this.select(a, b, c)
    if (args.every((arg) => arg.op === 'constant')) {
      const numbers = args.map((arg) =>
        from === 'bool' ? -arg.data : isInteger(from) ? arg.data : floatOf(arg),
      )
      return this.constantOf(applyScalar(op, type, numbers), type)
    }
    if (op === 'convert') return this.convert(a, from, type)
    return isInteger(from) ? this.onWords(op, a, b) : this.onFloats(op, a, b, c)
  }

  private select(condition: Instruction, yes: Instruction, no: Instruction): Instruction {
    if (condition.op === 'constant' || yes === no) return condition.data ? yes : no
    if (yes.op !== 'constant' || no.op !== 'constant')
      return this.make('bitSelect', [yes, no, condition])
    const flipped = this.make('and', [condition, this.word(yes.data ^ no.data)])
    return no.data ? this.make('xor', [flipped, no]) : flipped
  }

  private convert(value: Instruction, from: Type, to: Type): Instruction {
    if (from === 'bool') return this.select(value, this.constantOf(1, to), this.word(0))
    if (to === 'bool')
      return this.make('differ', [this.convert(value, from, 'float'), this.float(0)])
    if (isInteger(from) === isInteger(to)) return value
    if (isInteger(from)) return this.make('toFloat', [value])
    return this.cells.has(value) ? this.smallWord(value) : this.make('truncate', [value])
  }

  private smallWord(whole: Instruction): Instruction {
    return this.make('wordSub', [
      this.make('add', [whole, this.float(SHIFTER)]),
      this.float(SHIFTER),
    ])
  }

  private onWords(op: ScalarOp, a: Instruction, b: Instruction): Instruction {
    if (op === 'neg') return this.make('wordSub', [this.word(0), a])
    if (b.op === 'constant') {
      const shift = Math.log2(b.data)
      if (op === 'shiftRight') return this.make(op, [a], b.data)
      if (op === 'add' && b.data === 0) return a
      if (op === 'mul' && Number.isInteger(shift))
        return shift ? this.make('shiftLeft', [a], shift) : a
    }
    const instruction = ON_WORDS[op]
    if (!instruction) throw new Error(`The cpu engine has no form of ${op} on words.`)
    return this.make(instruction, [a, b])
  }

  private onFloats(op: ScalarOp, a: Instruction, b: Instruction, c: Instruction): Instruction {
    const of = (step: ScalarOp, ...args: (Instruction | number)[]): Instruction =>
      this.of(step, ...args)
    switch (op) {
      case 'add':
      case 'sub':
      case 'mul':
        return this.sums.apply(op, a, b)
      case 'neg':
        return of('mul', a, -1)
      case 'abs':
        return this.make('and', [a, this.word(SIGN - 1)])
      case 'min':
      case 'max':
        // These instructions propagate a NaN only from their first argument, so a constant goes
        // second.
        return this.make(op, a.rate === 'once' ? [b, a] : [a, b])
      case 'clamp':
        return of('min', of('max', a, b), c)
      case 'fract':
        this.cells.add(of('floor', a))
        return this.make('sub', [a, of('floor', a)])
      case 'mod':
        return this.make('sub', [a, of('mul', b, of('floor', of('div', a, b)))])
      case 'mix':
        return of('add', a, of('mul', of('sub', b, a), c))
      case 'step':
        return this.select(of('less', b, a), this.float(0), this.float(1))
      case 'smoothstep': {
        const t = of('clamp', of('div', of('sub', c, a), of('sub', b, a)), 0, 1)
        return of('mul', of('mul', t, t), of('sub', 3, of('add', t, t)))
      }
      case 'log':
        return this.log(a)
      case 'pow':
        return this.select(
          this.make('equal', [b, this.float(0)]),
          this.float(1),
          this.exp(of('mul', this.log(a), b)),
        )
      default:
        return this.make(op as Opcode, b ? [a, b] : [a])
    }
  }

  private of(op: ScalarOp, ...args: (Instruction | number)[]): Instruction {
    const values = args.map((arg) => (typeof arg === 'number' ? this.float(arg) : arg))
    return this.apply(op, op === 'less' ? 'bool' : 'float', 'float', values)
  }

  /** Evaluates a polynomial by Horner's rule. The coefficients begin with the constant term. */
  private series(x: Instruction, coefficients: number[]): Instruction {
    return coefficients
      .map((coefficient) => this.float(coefficient))
      .reduceRight((sum, coefficient) =>
        this.make('add', [this.make('mul', [sum, x]), coefficient]),
      )
  }

  /**
   * The natural logarithm. x is split into 2^e × m, with m within a factor of √2 of 1, and log m is 2
   * artanh((m − 1) / (m + 1)).
   */
  private log(x: Instruction): Instruction {
    const lowest = this.float(Math.SQRT1_2)
    const above = this.make('wordAdd', [x, this.word(this.float(1).data - lowest.data)])
    const exponent = this.of(
      'sub',
      this.make('toFloat', [this.make('shiftRight', [above], 23)]),
      127,
    )
    const m = this.make('wordAdd', [this.make('and', [above, this.word(2 ** 23 - 1)]), lowest])
    const s = this.of('div', this.of('sub', m, 1), this.of('add', m, 1))
    const rest = this.of(
      'mul',
      s,
      this.series(this.of('mul', s, s), [2, 2 / 3, 2 / 5, 2 / 7, 2 / 9]),
    )
    const outside = this.select(
      this.make('equal', [x, this.float(0)]),
      this.float(-Infinity),
      this.float(Number.NaN),
    )
    return this.select(
      this.of('less', 0, x),
      this.of('add', this.of('mul', exponent, Math.LN2), rest),
      outside,
    )
  }

  /** The exponential, as 2^n × e^r with r small. At the ends of the clamp, 2^n is zero and infinity. */
  private exp(power: Instruction): Instruction {
    const x = this.of('clamp', power, -127 * Math.LN2, 128 * Math.LN2)
    const n = this.make('nearest', [this.of('mul', x, Math.LOG2E)])
    const r = [LN2_HIGH, LN2_LOW].reduce(
      (left, part) => this.make('sub', [left, this.of('mul', n, part)]),
      x,
    )
    const scale = this.make(
      'shiftLeft',
      [this.make('wordAdd', [this.smallWord(n), this.word(127)])],
      23,
    )
    return this.of(
      'mul',
      scale,
      this.series(r, [1, 1, 1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720, 1 / 5040]),
    )
  }
}
