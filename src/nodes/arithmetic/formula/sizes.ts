/** Type-checks a formula: the sizes of its values must fit together, as they must in GLSL. */

import { suggest } from '../../../base/checks.ts'
import { show } from '../../../base/errors.ts'
import { CONSTRUCTORS, FUNCTIONS } from './functions.ts'
import { FormulaError, type Term } from './parse.ts'
import { WORDS } from './words.ts'

/**
 * A number of components, or undefined for a vector whose size depends on the point. Such a
 * vector's missing components are 0, so one formula works in both 2D and 3D.
 */
export type Size = number | undefined

/** A term with arguments: an operator, a call or a swizzle. */
export type Operation = Extract<Term, { args: Term[] }>

export const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const

const NO_CALLS = 'A node is not called: name it alone, and use the node at to read it elsewhere.'

const named = (size: Size): string => (size === 1 ? 'a number' : size ? `a vec${size}` : 'a vector')

/** Returns the component indices that a swizzle's letters name. */
export function componentsIn(swizzle: Operation): number[] {
  const letters = [...swizzle.name]
  const set = ['xyzw', 'rgba', 'stpq'].find((all) =>
    letters.every((letter) => all.includes(letter)),
  )
  if (set && letters.length <= 4) return letters.map((letter) => set.indexOf(letter))
  const remedy = 'Use one to four of x, y, z and w, or of r, g, b and a.'
  throw new FormulaError(swizzle, `there is no component ${show(swizzle.name)}`, remedy)
}

/**
 * Returns the size that the operands share, with scalars broadcast. Throws if two vectors differ.
 */
function commonSize(operation: Operation, sizes: Size[]): Size {
  const [first, other] = new Set(sizes.filter((size) => size && size > 1))
  if (!other) return first ?? (sizes.includes(undefined) ? undefined : 1)
  const problem = `${show(operation.name)} cannot join ${named(first)} and ${named(other)}`
  throw new FormulaError(operation, problem, 'Make them one size, as with v.xy or vec3(v, 0).')
}

function checkScalars(operation: Operation, sizes: Size[]): 1 {
  const vectors = sizes.filter((size) => size !== 1)
  if (vectors.length === 0) return 1
  const problem = `${show(operation.name)} takes numbers, not ${named(vectors[0])}`
  throw new FormulaError(operation, problem, 'Pick a component, as in v.x, or use step and mix.')
}

function swizzleSize(operation: Operation, [size]: Size[]): Size {
  const components = componentsIn(operation)
  if (size === 1 || (size && Math.max(...components) >= size)) {
    const problem = `${named(size)} has no component ${show(operation.name)}`
    throw new FormulaError(operation, problem, 'Remove it, or build a longer vector first.')
  }
  return components.length
}

function constructorSize(operation: Operation, sizes: Size[], size: number): Size {
  const total = (parts: Size[]): number => parts.reduce<number>((sum, part) => sum + (part ?? 2), 0)
  const isEnough = total(sizes) >= size || sizes.includes(undefined) || `${sizes}` === '1'
  if (isEnough && total(sizes.slice(0, -1)) < size) return size
  const problem = `${operation.name} takes ${size} components, not ${total(sizes)}`
  throw new FormulaError(operation, problem, 'Give one number for all, or one for each.')
}

function callSize(operation: Operation, sizes: Size[]): Size {
  const { name } = operation
  const size = CONSTRUCTORS.get(name)
  if (size) return constructorSize(operation, sizes, size)
  const known = FUNCTIONS.get(name) ?? (WORDS.has(name) ? { params: '', size: 1 } : undefined)
  if (!known) {
    const other = { lerp: 'mix', frac: 'fract', atan2: 'atan', ln: 'log', saturate: 'clamp' }
    const remedy = suggest(Object.hasOwn(other, name) ? other[name as 'ln'] : name, [
      // Shorter names come first, since of two equally close matches the shorter is likelier.
      ...[...FUNCTIONS.keys()].sort((a, b) => a.length - b.length),
      ...CONSTRUCTORS.keys(),
    ])
    throw new FormulaError(
      operation,
      `there is no function ${show(name)}`,
      remedy.startsWith('Did') ? remedy : `${NO_CALLS} ${remedy}`,
    )
  }
  const params = known.params.match(/\w+\??/g) ?? []
  const requiredCount = params.filter((param) => !param.endsWith('?')).length
  if (sizes.length < requiredCount || sizes.length > params.length) {
    const problem = `${name} is given ${sizes.length} argument${sizes.length === 1 ? '' : 's'}`
    throw new FormulaError(operation, problem, `Write ${name}(${known.params}).`)
  }
  const common = commonSize(operation, sizes)
  return known.size ?? common
}

/**
 * Returns a term's size, or throws a FormulaError. `leafSize` returns the size of an input or a
 * built-in word, and false for other terms.
 */
export function sizeOfTerm(term: Term, leafSize: (term: Term) => Size | false): Size {
  const sizeOfLeaf = leafSize(term)
  if (sizeOfLeaf !== false) return sizeOfLeaf
  if (!('args' in term)) return 1
  const sizes = term.args.map((arg) => sizeOfTerm(arg, leafSize))
  if (term.kind === 'swizzle') return swizzleSize(term, sizes)
  if (term.kind === 'call') return callSize(term, sizes)
  if (term.name in ARITHMETIC) return commonSize(term, sizes)
  if (term.name !== '?') return checkScalars(term, sizes)
  checkScalars(term, sizes.slice(0, 1))
  return commonSize(term, sizes.slice(1))
}
