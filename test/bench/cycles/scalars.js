/**
 * Follows the scalar registers, which all the lanes of a wave share. The compiler keeps a fixed loop's
 * counter there, so this tells when such a loop ends. Whatever comes from memory, from a lane or from
 * an instruction that is not listed here is unknown, and reads as undefined.
 */

const ARITHMETIC = {
  mov: (a) => a,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: Math.imul,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  lshl: (a, b) => a << b,
  lshr: (a, b) => a >>> b,
  lshl1_add: (a, b) => (a << 1) + b,
  lshl2_add: (a, b) => (a << 2) + b,
  lshl3_add: (a, b) => (a << 3) + b,
  lshl4_add: (a, b) => (a << 4) + b,
}

const COMPARISONS = {
  eq: (a, b) => a === b,
  lg: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
}

/** Scalar instructions that write no register. */
const WRITES_NOTHING = /^s_(waitcnt|clause|nop|delay|barrier|sendmsg|inst_prefetch|set_inst)/
/** Scalar instructions that write a register, but not the condition. */
const KEEPS_CONDITION = /^s_(mov|mul|cselect|load|buffer_load)/
/** Vector instructions whose second operand is a scalar output, such as a carry. */
const WRITES_SECOND = /^v_(\w+_co_|mad_[iu]64|div_scale)/

/** The registers that an operand names: `s[4:5]` is s4 and s5, and `vcc` has two halves. */
function registersOf(operand = '') {
  if (operand === 'vcc') return ['vcc_lo', 'vcc_hi']
  const range = /^s\[(\d+):(\d+)\]$/.exec(operand)
  if (!range) return [operand]
  const [first, last] = range.slice(1).map(Number)
  return Array.from({ length: last - first + 1 }, (_, index) => `s${first + index}`)
}

export class Scalars {
  /** The flag SCC, which comparisons set and branches test. Undefined if it is unknown. */
  condition
  #values = new Map()

  /** Applies any instruction but a jump. */
  execute({ op, operands }) {
    if (WRITES_NOTHING.test(op)) return
    if (!op.startsWith('s_')) {
      this.#write(operands[0], [])
      if (WRITES_SECOND.test(op)) this.#write(operands[1], [])
    } else if (/^s_(bit)?cmp/.test(op)) {
      this.condition = this.#compare(op, operands)
    } else {
      this.#write(operands[0], this.#compute(op, operands))
      if (!KEEPS_CONDITION.test(op)) this.condition = undefined
    }
  }

  #read(operand) {
    return /^-?(0x[\da-f]+|\d+)$/.test(operand) ? Number(operand) | 0 : this.#values.get(operand)
  }

  #write(operand, words) {
    for (const [index, register] of registersOf(operand).entries())
      this.#values.set(register, words[index])
  }

  /** Reads the constant of an instruction whose name ends in k. It has 16 bits and a sign. */
  #readShort(operand) {
    return (this.#read(operand) << 16) >> 16
  }

  #compare(op, [left, right]) {
    const [, short, name, type] = /^s_cmp(k?)_(\w\w)_([iu])32$/.exec(op) ?? []
    const a = this.#read(left)
    const b = short && type === 'i' ? this.#readShort(right) : this.#read(right)
    if (!name || a === undefined || b === undefined) return undefined
    return type === 'u' ? COMPARISONS[name](a >>> 0, b >>> 0) : COMPARISONS[name](a, b)
  }

  /** Returns the words of the result, or none if it is unknown. */
  #compute(op, [output, ...inputs]) {
    if (op === 's_mov_b64') {
      const words = registersOf(inputs[0]).map((register) => this.#read(register))
      const isConstant = words.length === 1 && words[0] !== undefined
      return isConstant ? [words[0], words[0] >> 31] : words
    }
    const [, name, short] = /^s_(\w+?)(k?)_[iub]32$/.exec(op) ?? []
    const args = inputs.map((input) => (short ? this.#readShort(input) : this.#read(input)))
    if (short && name !== 'mov') args.unshift(this.#read(output))
    return ARITHMETIC[name] && !args.includes(undefined) ? [ARITHMETIC[name](...args) | 0] : []
  }
}
