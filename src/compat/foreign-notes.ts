/** Notes on what another library's file holds that is probably not meant, though that library takes it. */

import { suggest } from '../base/checks.ts'
import { show } from '../base/errors.ts'
import type { Item } from './foreign-json.ts'

/** The words are put off, since a huge file may have very many that are never shown. */
export type Note = readonly [item: Item, words: () => string]

const MOST_NOTES = 20

/** The first few, in the file's order, each with its place. */
export function worded(found: Iterable<Note>): readonly string[] {
  const notes = [...found].sort(([a], [b]) => a.offset - b.offset)
  const shown = notes.slice(0, MOST_NOTES).map(([item, words]) => `${item.place}: ${words()}`)
  const rest = notes.length - shown.length
  return rest
    ? [...shown, `The file has ${rest} more of these. Correct the first to see them.`]
    : shown
}

/** Of entries that share a name, only the last counts. */
export function* repeats(
  entries: [string, Item][],
  fold = (name: string) => name,
): Generator<Note> {
  const last = new Map(entries.map(([name, item]) => [fold(name), item]))
  for (const [name, item] of entries) {
    const winner = last.get(fold(name)) as Item
    if (winner !== item)
      yield [
        item,
        () =>
          `${show(name)} is given again at ${winner.position}, and only that one is used. Remove one.`,
      ]
  }
}

/**
 * An object's repeated and unknown keys, and those that have no value. `expected` and `optional` say
 * what such a key is read as; the latter may be left out. A misspelt key and its gap share a note.
 */
export function* keyNotes(
  object: Item,
  known: readonly string[],
  expected: Readonly<Record<string, string>> = {},
  optional: Readonly<Record<string, string>> = {},
): Generator<Note> {
  const fold = (key: string): string => key.toLowerCase()
  const names = new Set(known.map(fold))
  const entries = object.entries()
  yield* repeats(
    entries.filter(([key]) => names.has(fold(key))),
    fold,
  )

  const given = new Set(entries.map(([key]) => fold(key)))
  const fallbacks = { ...expected, ...optional }
  const gaps = new Set(Object.keys(fallbacks).filter((key) => !object.member(key).type))
  const strays = entries.filter(([key]) => !names.has(fold(key)))
  for (const [index, [key, item]] of strays.entries()) {
    const hint = (): string => suggest(key, known)
    const meant = index < MOST_NOTES && [...gaps].find((gap) => hint().includes(show(gap)))
    if (meant) gaps.delete(meant)
    const outcome = meant ? `, and ${meant} is ${fallbacks[meant]}` : ''
    yield [item, () => `The unknown key ${show(key)} is ignored${outcome}. ${hint()}`]
  }
  for (const key of gaps) {
    const state = given.has(fold(key)) ? 'null' : 'missing'
    if (state === 'missing' && key in optional) continue
    yield [
      object.member(key),
      () => `${key} is ${state}, so it is ${fallbacks[key]}. Give it a value.`,
    ]
  }
}
