/** Checks that a formula's values fit together, as GLSL's types would. */

import { suggest } from '../../../base/checks.ts'
import { show } from '../../../base/errors.ts'
import { CONSTRUCTORS, FUNCTIONS } from './functions.ts'
import { FormulaError, type Term } from './parse.ts'
import { WORDS } from './words.ts'

/** A number of components. A vector has none if that depends on the point. What it then lacks is 0, so one formula serves a plane and a volume. */
export type Size = number | undefined

export type Step = Extract<Term, { args: Term[] }>

export const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const

const NO_CALLS = 'A node is not called: name it alone, and use the node at to read it elsewhere.'

const named = (size: Size): string => (size === 1 ? 'a number' : size ? `a vec${size}` : 'a vector')

export function componentsIn(swizzle: Step): number[] {
  const letters = [...swizzle.name]
  const set = ['xyzw', 'rgba', 'stpq'].find((all) => letters.every((one) => all.includes(one)))
  if (set && letters.length <= 4) return letters.map((letter) => set.indexOf(letter))
  const remedy = 'Use one to four of x, y, z and w, or of r, g, b and a.'
  throw new FormulaError(swizzle, `there is no component ${show(swizzle.name)}`, remedy)
}

/** A scalar serves every component. */
function commonSize(step: Step, sizes: Size[]): Size {
  const [first, other] = new Set(sizes.filter((size) => size && size > 1))
  if (!other) return first ?? (sizes.includes(undefined) ? undefined : 1)
  const problem = `${show(step.name)} cannot join ${named(first)} and ${named(other)}`
  throw new FormulaError(step, problem, 'Make them one size, as with v.xy or vec3(v, 0).')
}

function checkScalars(step: Step, sizes: Size[]): 1 {
  const vectors = sizes.filter((size) => size !== 1)
  if (vectors.length === 0) return 1
  const problem = `${show(step.name)} takes numbers, not ${named(vectors[0])}`
  throw new FormulaError(step, problem, 'Pick a component, as in v.x, or use step and mix.')
}

function swizzleSize(step: Step, [size]: Size[]): Size {
  const components = componentsIn(step)
  if (size === 1 || (size && Math.max(...components) >= size)) {
    const problem = `${named(size)} has no component ${show(step.name)}`
    throw new FormulaError(step, problem, 'Remove it, or build a longer vector first.')
  }
  return components.length
}

function constructorSize(step: Step, sizes: Size[], size: number): Size {
  const total = (parts: Size[]): number => parts.reduce<number>((sum, part) => sum + (part ?? 2), 0)
  const isEnough = total(sizes) >= size || sizes.includes(undefined) || `${sizes}` === '1'
  if (isEnough && total(sizes.slice(0, -1)) < size) return size
  const problem = `${step.name} takes ${size} components, not ${total(sizes)}`
  throw new FormulaError(step, problem, 'Give one number for all, or one for each.')
}

function callSize(step: Step, sizes: Size[]): Size {
  const { name } = step
  const size = CONSTRUCTORS.get(name)
  if (size) return constructorSize(step, sizes, size)
  const known = FUNCTIONS.get(name) ?? (WORDS.has(name) ? { params: '', size: 1 } : undefined)
  if (!known) {
    const other = { lerp: 'mix', frac: 'fract', atan2: 'atan', ln: 'log', saturate: 'clamp' }
    const remedy = suggest(Object.hasOwn(other, name) ? other[name as 'ln'] : name, [
      // Of two that are as near, the shorter is likelier.
      ...[...FUNCTIONS.keys()].sort((a, b) => a.length - b.length),
      ...CONSTRUCTORS.keys(),
    ])
    throw new FormulaError(
      step,
      `there is no function ${show(name)}`,
      remedy.startsWith('Did') ? remedy : `${NO_CALLS} ${remedy}`,
    )
  }
  const params = known.params.match(/\w+\??/g) ?? []
  const least = params.filter((param) => !param.endsWith('?')).length
  if (sizes.length < least || sizes.length > params.length) {
    const problem = `${name} is given ${sizes.length} argument${sizes.length === 1 ? '' : 's'}`
    throw new FormulaError(step, problem, `Write ${name}(${known.params}).`)
  }
  const common = commonSize(step, sizes)
  return known.size ?? common
}

/** `leafSize` answers for names. */
export function sizeOfTerm(term: Term, leafSize: (term: Term) => Size | false): Size {
  const own = leafSize(term)
  if (own !== false) return own
  if (!('args' in term)) return 1
  const sizes = term.args.map((arg) => sizeOfTerm(arg, leafSize))
  if (term.kind === 'swizzle') return swizzleSize(term, sizes)
  if (term.kind === 'call') return callSize(term, sizes)
  if (term.name in ARITHMETIC) return commonSize(term, sizes)
  if (term.name !== '?') return checkScalars(term, sizes)
  checkScalars(term, sizes.slice(0, 1))
  return commonSize(term, sizes.slice(1))
}
