/** Reads noisey's JSON configs. */

import { checkChoice, checkOptionNames, suggest } from '../../base/checks.ts'
import { show } from '../../base/errors.ts'
import type { Field, Node } from '../../graph/field.ts'
import { fbm, max, min, multiply, scaleBias } from '../../nodes/index.ts'
import { chosen, type Imported, type Item, readJSON, withNotes } from '../foreign-json.ts'
import { worded } from '../foreign-notes.ts'
import { SEED_64 } from '../go-random.ts'
import { noiseyOpenSimplex, noiseyPerlin, noiseySelect } from './nodes.ts'
import { noiseyNotes } from './notes.ts'

export interface NoiseyOptions {
  /** The name of the generator to return. By default `basic`, or else the last. */
  readonly output?: string
  /**
   * Creates your own random generator. It is called afresh for each source. Default: `goRandom`.
   */
  readonly random?: (seed: bigint) => { perm(count: number): ArrayLike<number> }
}

function lookUp<T>(reference: Item, known: ReadonlyMap<string, T>, noun: string): T {
  const name = reference.string()
  return (
    known.get(name) ??
    reference.fail(
      `There is no ${noun} ${show(name)}. ${known.size ? suggest(name, known.keys()) : 'Define one.'}`,
    )
  )
}

const choiceAt = <const T extends string>(item: Item, noun: string, choices: readonly T[]): T =>
  item.located(() => checkChoice(noun, item.string(), choices))

function generatorOf(
  entry: Item,
  sources: ReadonlyMap<string, Field>,
  earlier: ReadonlyMap<string, Field>,
): Field {
  const name = entry.member('Name').string() || undefined
  const type = choiceAt(entry.member('GeneratorType'), 'generator type', [
    'fBm2d',
    'scale2d',
    'select2d',
  ])
  const lists = {
    Sources: entry
      .member('Sources')
      .items()
      .map((item) => lookUp(item, sources, 'source')),
    Generators: entry
      .member('Generators')
      .items()
      .map((item) => lookUp(item, earlier, 'earlier generator')),
  }
  const inputs = (key: keyof typeof lists, count: number): Field[] =>
    lists[key].length >= count
      ? lists[key]
      : entry
          .member(key)
          .fail(`${type} needs ${count} of these, and has ${lists[key].length}. Name more.`)
  const numbers = (...keys: string[]): number[] => keys.map((key) => entry.member(key).number())

  if (type === 'select2d') {
    const [a, b, control] = inputs('Generators', 3)
    const [lower, upper, falloff] = numbers('LowerBound', 'UpperBound', 'EdgeFalloff')
    return noiseySelect(a, b, control, { lower, upper, falloff, name })
  }
  if (type === 'scale2d') {
    const [scale, bias, lower, upper] = numbers('Scale', 'Bias', 'Min', 'Max')
    return min(max(scaleBias(inputs('Generators', 1)[0], { scale, bias }), lower), upper, { name })
  }
  const [source] = inputs('Sources', 1)
  const [persistence, lacunarity, frequency] = numbers('Persistence', 'Lacunarity', 'Frequency')
  const octaves = Number(entry.member('Octaves').integer())
  if (octaves <= 0) return multiply(source, 0, { name })
  return entry.member('Octaves').located(() =>
    fbm(source, {
      octaves,
      persistence,
      lacunarity,
      frequency,
      normalize: false,
      reseed: false,
      shift: false,
      name,
    }),
  )
}

export function importNoisey(root: Item, { random }: NoiseyOptions = {}): Imported {
  const seeds = new Map(
    root
      .member('Seeds')
      .entries()
      .map(([name, item]) => {
        const problem = SEED_64.problem(item.integer())
        return [
          name,
          problem ? item.fail('This does not fit in 64 bits. Make it smaller.') : item.integer(),
        ]
      }),
  )
  const sources = new Map(
    root
      .member('Sources')
      .entries()
      .map(([name, entry]) => {
        const type = choiceAt(entry.member('SourceType'), 'source type', ['perlin', 'opensimplex'])
        const seed = lookUp(entry.member('Seed'), seeds, 'seed')
        const options = { seed, permutation: random?.(seed).perm(256), name: name || undefined }
        return [name, type === 'perlin' ? noiseyPerlin(options) : noiseyOpenSimplex(options)]
      }),
  )
  const notes = worded(noiseyNotes(root))
  const generators = new Map<string, Field>()
  for (const entry of root.member('Generators').items()) {
    const generator = entry.located(() => generatorOf(entry, sources, generators))
    // Attach the notes now. Doing so later would copy the node, and the copy would be saved as a
    // second node.
    generators.set(entry.member('Name').string(), withNotes(generator, notes))
  }
  return {
    fields: new Map([...generators].map(([name, field]) => [name, () => field as Node])),
    defaultName: generators.has('basic') ? 'basic' : [...generators.keys()].at(-1),
    notes: () => notes,
  }
}

/**
 * Reads a noisey config, and returns one of its generators as a field. Pass the file's text, since
 * `JSON.parse` would round its seeds.
 */
export function fromNoisey(text: string, options: NoiseyOptions = {}): Field {
  checkOptionNames('fromNoisey', options, ['output', 'random'])
  return chosen(importNoisey(readJSON(text), options), 'generator', options.output) as Field
}
