/**
 * Builds notes about likely mistakes in another library's file, which that library accepts
 * silently.
 */

import { suggest } from '../base/checks.ts'
import { show } from '../base/errors.ts'
import type { Item } from './foreign-json.ts'

/** A note's text is computed lazily, since a huge file may have very many that are never shown. */
export type Note = readonly [item: Item, words: () => string]

/** How many notes are shown in full. The rest are only counted. */
const MAX_NOTES = 20

/** Formats the first `MAX_NOTES` notes, in the file's order, each with its position. */
export function worded(found: Iterable<Note>): readonly string[] {
  const notes = [...found].sort(([a], [b]) => a.offset - b.offset)
  const shown = notes.slice(0, MAX_NOTES).map(([item, words]) => `${item.place}: ${words()}`)
  const rest = notes.length - shown.length
  return rest
    ? [...shown, `The file has ${rest} more of these. Correct the first to see them.`]
    : shown
}

/**
 * Yields a note for each entry that a later one of the same name overrides. `fold` normalises
 * names.
 */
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
 * Yields notes on an object's repeated keys, unknown keys, and keys with no value. `expected` and
 * `optional` map a key to a description of what it is read as when it has no value. An `optional`
 * key may be left out without a note. A misspelt key and the key that it leaves missing share one
 * note.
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

  const present = new Set(entries.map(([key]) => fold(key)))
  const fallbacks = { ...expected, ...optional }
  const unsetKeys = new Set(Object.keys(fallbacks).filter((key) => !object.member(key).type))
  const unknownEntries = entries.filter(([key]) => !names.has(fold(key)))
  for (const [index, [key, item]] of unknownEntries.entries()) {
    const hint = (): string => suggest(key, known)
    const meant =
      index < MAX_NOTES && [...unsetKeys].find((unsetKey) => hint().includes(show(unsetKey)))
    if (meant) unsetKeys.delete(meant)
    const outcome = meant ? `, and ${meant} is ${fallbacks[meant]}` : ''
    yield [item, () => `The unknown key ${show(key)} is ignored${outcome}. ${hint()}`]
  }
  for (const key of unsetKeys) {
    const state = present.has(fold(key)) ? 'null' : 'missing'
    if (state === 'missing' && key in optional) continue
    yield [
      object.member(key),
      () => `${key} is ${state}, so it is ${fallbacks[key]}. Give it a value.`,
    ]
  }
}
