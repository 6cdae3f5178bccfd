/** Finds what noisey would silently ignore in a config, or read as 0. */
import { show } from '../../base/errors.ts'
import type { Item } from '../foreign-json.ts'
import { keyNotes, type Note, repeats } from '../foreign-notes.ts'

/** What each generator type reads: the first `count` names of one list, and these numeric keys. */
const USES = new Map<string, readonly [list: string, count: number, numbers: string[]]>([
  ['fBm2d', ['Sources', 1, ['Octaves', 'Persistence', 'Lacunarity', 'Frequency']]],
  ['scale2d', ['Generators', 1, ['Scale', 'Bias', 'Min', 'Max']]],
  ['select2d', ['Generators', 3, ['LowerBound', 'UpperBound', 'EdgeFalloff']]],
])
const LISTS = ['Sources', 'Generators']

function* generatorNotes(entry: Item): Generator<Note> {
  const type = entry.member('GeneratorType').string()
  const uses = USES.get(type)
  // An unknown type needs no note, since the reader throws for it.
  if (!uses) return
  const [list, count, numbers] = uses
  const allNumbers = [...USES.values()].flatMap(([, , keys]) => keys)
  yield* keyNotes(entry, ['Name', 'GeneratorType', ...LISTS, ...allNumbers], {
    Name: 'empty',
    ...Object.fromEntries(numbers.map((key) => [key, '0'])),
  })
  // noisey saves every key of every generator, with 0 or null in those that it has no use for.
  for (const key of allNumbers) {
    const item = entry.member(key)
    if (!numbers.includes(key) && !item.isZero)
      yield [item, () => `${type} ignores ${key}. Remove it, or use one of: ${numbers.join(', ')}.`]
  }
  const used = `only the first ${count > 1 ? `${count} ` : ''}of its ${list}`
  for (const key of LISTS) {
    for (const item of entry
      .member(key)
      .items()
      .slice(key === list ? count : 0))
      yield [item, () => `${show(item.string())} is ignored, as ${type} reads ${used}. Remove it.`]
  }
}

export function* noiseyNotes(root: Item): Generator<Note> {
  yield* keyNotes(root, ['Seeds', ...LISTS])
  const [seeds, sources] = ['Seeds', 'Sources'].map((key) => root.member(key).entries())
  yield* repeats(seeds)
  for (const [name, item] of new Map(seeds)) {
    if (!item.type)
      yield [item, () => `The seed ${show(name)} is null, so it is 0. Give it a value.`]
  }
  yield* repeats(sources)
  for (const [, source] of sources) yield* keyNotes(source, ['SourceType', 'Seed'])

  const names = new Set<string>()
  for (const entry of root.member('Generators').items()) {
    yield* generatorNotes(entry)
    const item = entry.member('Name')
    const name = item.string()
    if (name && names.has(name))
      yield [
        item,
        () =>
          `An earlier generator is called ${show(name)} too. From here on the name means this one. Rename one.`,
      ]
    names.add(name)
  }
}
