/** Finds when each value is needed, so that the side of a choice that no sample takes can be skipped. */
import type { Value } from './graph.ts'

type Test = readonly [condition: Value, isTrue: boolean]

/** It is needed where all the tests of any one case pass. */
export type Need = readonly (readonly Test[])[]

const ALWAYS: Need = [[]]
const [MOST_CASES, MOST_TESTS] = [4, 4]

const implies = (narrow: readonly Test[], wide: readonly Test[]): boolean =>
  wide.every(([condition, isTrue]) =>
    narrow.some((test) => test[0] === condition && test[1] === isTrue),
  )

function either(a: Need, b: Need): Need {
  if (a === b || a === ALWAYS) return a
  const added = b.filter((tests) => !a.some((wide) => implies(tests, wide)))
  if (added.length === 0) return a
  const cases = [...a.filter((tests) => !added.some((wide) => implies(tests, wide))), ...added]
  return cases.length > MOST_CASES ? ALWAYS : cases
}

/** `order` has each value after its arguments. A need mentions only conditions that come before its value. */
export function needsOf(order: readonly Value[]): Map<Value, Need> {
  const places = new Map(order.map((value, place) => [value, place]))
  const needs = new Map<Value, Need>()
  for (let place = order.length - 1; place >= 0; place--) {
    const value = order[place]
    const isKnown = ([condition]: Test): boolean => (places.get(condition) as number) < place
    let need = needs.get(value) ?? ALWAYS
    if (!need.every((tests) => tests.every(isKnown)))
      need = need.map((tests) => tests.filter(isKnown))
    if (need.some((tests) => tests.length === 0)) need = ALWAYS
    needs.set(value, need)
    for (const [side, arg] of value.args.entries()) {
      const passed =
        value.op === 'bitSelect' && side < 2
          ? need.map((tests): readonly Test[] =>
              tests.length < MOST_TESTS ? [...tests, [value.args[2], side === 0]] : tests,
            )
          : need
      needs.set(arg, either(needs.get(arg) ?? passed, passed))
    }
  }
  return needs
}

export const nameOf = (need: Need): string =>
  need === ALWAYS
    ? ''
    : need.map((tests) => tests.map(([{ id }, isTrue]) => (isTrue ? id : -id))).join(' ')
