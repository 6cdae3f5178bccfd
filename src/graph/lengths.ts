/**
 * Which fields are lengths, so that a bake's `scale` should multiply them.
 *
 * A record's `unit` says that a node is a length, as the depth of a lake is, or a ratio. The rest is
 * dimensional analysis of the program that the field lowers to. So the answer depends on the arithmetic,
 * and not on whether it was written with nodes, a formula or a group.
 */
import { create, isAll, isLiteral } from '../compiler/build.ts'
import { bodyOf, type Expr, type Fn, floatType } from '../compiler/program.ts'
import { knownSize } from './composite.ts'
import { isNode, type Node, type NodeType } from './field.ts'
import { lower, programInputs } from './lower.ts'
import { isSimulated } from './simulations.ts'
import { ungroupedNodesOf } from './walk.ts'

/**
 * The power of length in a value: 1 for a length, 2 for an area, 0 for a ratio. It is undefined for
 * numbers and noise, which take the unit of what they are added to, and change none as factors.
 */
type Power = number | undefined

const LENGTH = 1
const RATIO = 0
const POWERS = { length: LENGTH, ratio: RATIO }

/** Returns the power of a sum, or of any choice among values. A depth added to a mask counts as another mask. */
function powerOfSum(...powers: Power[]): Power {
  const known = powers.filter((power) => power !== undefined)
  const hasUnknown = known.length < powers.length
  if (hasUnknown && known.every((power) => power === RATIO)) return undefined
  return known.includes(RATIO) ? RATIO : Math.min(...known)
}

/** A mask times a number may be anything, such as a height, so that product's power is unknown. */
const powerOfProduct = (a: Power, b: Power): Power => (a || b ? (a ?? 0) + (b ?? 0) : undefined)

const raised = (power: Power, exponent: number): Power => power && power * exponent

/** Returns the power of any operation but a call. `powers` are those of its arguments. */
function powerOfOperation({ op, args }: Expr, powers: readonly Power[]): Power {
  const [a, b, c] = powers
  switch (op) {
    case 'neg':
    case 'abs':
    case 'length':
    case 'swizzle':
    case 'result':
      return a
    case 'add':
    case 'sub':
    case 'max':
    case 'state':
      return powerOfSum(a, b)
    case 'min':
    case 'clamp': {
      // Capping at exactly 1 is the usual way to make a mask out of a depth.
      const caps = op === 'min' ? args : [args[2]]
      const power = powerOfSum(...powers)
      return power && caps.some((cap) => isAll(cap, 1)) ? RATIO : power
    }
    case 'select':
      return powerOfSum(b, c)
    case 'mix':
      return powerOfSum(a, powerOfProduct(powerOfSum(a, b), c))
    case 'mul':
    case 'dot':
      return powerOfProduct(a, b)
    case 'div':
      return powerOfProduct(a, raised(b, -1))
    case 'sqrt':
      return raised(a, 0.5)
    case 'pow':
      return isLiteral(args[1]) ? raised(a, args[1].data[0]) : undefined
    case 'step':
    case 'smoothstep':
      return powers.some(Boolean) ? RATIO : undefined
    case 'construct':
      return powers.every((power) => power === a) ? a : undefined
    default:
      return undefined
  }
}

/** The power of a program's result, given those of the expressions that stand for whole nodes. */
function powerOfProgram(main: Fn, leaves: ReadonlyMap<Expr, Power>): Power {
  const calls = new Map<string, Power>()
  function powerOfCall(fn: Fn, argumentPowers: readonly Power[]): Power {
    const key = `${fn.result.id} ${argumentPowers}`
    if (calls.has(key)) return calls.get(key)
    const powers = new Map(fn.params.map((param, index) => [param, argumentPowers[index]]))
    const body = bodyOf(fn).filter((expr) => !fn.params.includes(expr))
    // The body is walked twice, because a loop's state comes before its next value, which only the
    // second pass knows.
    for (const expr of [...body, ...body]) {
      const inner = expr.args.map((arg) => powers.get(arg))
      if (leaves.has(expr)) powers.set(expr, leaves.get(expr))
      else if (!expr.callee) powers.set(expr, powerOfOperation(expr, inner))
      else if (!expr.callee.kernel) powers.set(expr, powerOfCall(expr.callee, inner))
    }
    calls.set(key, powers.get(fn.result))
    return calls.get(key)
  }
  return powerOfCall(main, [])
}

/** A copy of a graph in which each node with a unit, and each simulation, lowers to one opaque expression. */
function withLeaves(field: Node, leaves: Map<Expr, Power>): Node {
  const copies = new Map<Node, unknown>()
  function leafFor(node: Node): Node {
    const unit = node.type.unit?.(node.args)
    const leaf = create('input', floatType(knownSize(node) ?? 2), [])
    leaves.set(leaf, unit && POWERS[unit])
    const { name, description } = node.type
    const type: NodeType = {
      name,
      description,
      inputs: [],
      options: {},
      examples: [],
      lower: () => leaf,
    }
    return { ...node, type, args: {}, depth: 1 }
  }
  function rebuilt(node: Node): unknown {
    const { type, args } = node
    if (type.expand) return copyOf(type.expand(args))
    if (type.unit?.(args) || isSimulated(type)) return leafFor(node)
    const entries = Object.entries(args).map(([key, value]) => [key, copyOf(value)])
    return { ...node, args: Object.fromEntries(entries) }
  }
  function copyOf(value: unknown): unknown {
    if (!isNode(value)) return value
    if (!copies.has(value)) copies.set(value, rebuilt(value))
    return copies.get(value)
  }
  return copyOf(field) as Node
}

/** Whether a field is a node that is a length, or a sum, multiple, mix, least or greatest of such. */
export function isLength(field: Node): boolean {
  const readsLength = [...ungroupedNodesOf(field)].some(
    ({ type, args }) => type.unit?.(args) === 'length',
  )
  if (field.kind === 'color' || !readsLength) return false
  const leaves = new Map<Expr, Power>()
  const { main } = lower(withLeaves(field, leaves), { dimensions: 2 }, programInputs(field))
  return powerOfProgram(main, leaves) === LENGTH
}
