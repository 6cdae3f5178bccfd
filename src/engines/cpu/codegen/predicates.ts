/** Predication: finds when each value is needed, so that the side of a choice that no sample takes can be skipped. */
import type { Instruction } from './instruction-graph.ts'

type Test = readonly [condition: Instruction, isTrue: boolean]

/** A value is needed where all the tests of any one case pass. */
export type Predicate = readonly (readonly Test[])[]

const ALWAYS: Predicate = [[]]
/** A predicate with more cases than this becomes `ALWAYS`, to keep its test cheap. */
const MOST_CASES = 4
/** Tests beyond this many in one case are dropped, which only makes the predicate pass more often. */
const MOST_TESTS = 4

const implies = (narrow: readonly Test[], wide: readonly Test[]): boolean =>
  wide.every(([condition, isTrue]) =>
    narrow.some((test) => test[0] === condition && test[1] === isTrue),
  )

/** Returns the union of two predicates, without the cases that others cover. */
function either(a: Predicate, b: Predicate): Predicate {
  if (a === b || a === ALWAYS) return a
  const added = b.filter((tests) => !a.some((wide) => implies(tests, wide)))
  if (added.length === 0) return a
  const cases = [...a.filter((tests) => !added.some((wide) => implies(tests, wide))), ...added]
  return cases.length > MOST_CASES ? ALWAYS : cases
}

/**
 * Returns each value's predicate, working back from the outputs. `order` has each value after its
 * arguments. A predicate mentions only conditions that come before its value.
 */
export function predicatesOf(order: readonly Instruction[]): Map<Instruction, Predicate> {
  const indices = new Map(order.map((value, index) => [value, index]))
  const predicates = new Map<Instruction, Predicate>()
  for (let index = order.length - 1; index >= 0; index--) {
    const value = order[index]
    const isKnown = ([condition]: Test): boolean => (indices.get(condition) as number) < index
    let predicate = predicates.get(value) ?? ALWAYS
    if (!predicate.every((tests) => tests.every(isKnown)))
      predicate = predicate.map((tests) => tests.filter(isKnown))
    if (predicate.some((tests) => tests.length === 0)) predicate = ALWAYS
    predicates.set(value, predicate)
    for (const [side, arg] of value.args.entries()) {
      const passed =
        value.op === 'bitSelect' && side < 2
          ? predicate.map((tests): readonly Test[] =>
              tests.length < MOST_TESTS ? [...tests, [value.args[2], side === 0]] : tests,
            )
          : predicate
      predicates.set(arg, either(predicates.get(arg) ?? passed, passed))
    }
  }
  return predicates
}

export const nameOf = (predicate: Predicate): string =>
  predicate === ALWAYS
    ? ''
    : predicate.map((tests) => tests.map(([{ id }, isTrue]) => (isTrue ? id : -id))).join(' ')
