/** Finds what Noise Modeler would silently ignore in a file, or read as 0. */
import { show } from '../../base/errors.ts'
import type { Item } from '../foreign-json.ts'
import { keyNotes, type Note, repeats } from '../foreign-notes.ts'
import { builtIns } from './builtins.ts'

export function* modelerNotes(root: Item): Generator<Note> {
  const noises = [...builtIns()]
    .filter(([, { inputs }]) => inputs[0][0] === 'pos')
    .map(([name]) => name)
  yield* keyNotes(root, ['moduleTypes'])
  for (const type of root.member('moduleTypes').items()) {
    yield* keyNotes(
      type,
      ['name', 'description', 'inputs', 'outputs', 'modules'],
      {},
      { inputs: 'empty', outputs: 'empty' },
    )
    for (const input of type.member('inputs').items()) yield* keyNotes(input, ['name', 'type'])
    for (const output of type.member('outputs').items()) yield* keyNotes(output, ['name', 'source'])
    for (const module of type.member('modules').items()) {
      yield* keyNotes(
        module,
        ['name', 'type', 'description', 'inputs'],
        {},
        { inputs: 'empty, which leaves each input at its default' },
      )
      const inputs = module.member('inputs')
      yield* repeats(inputs.entries())
      // Only `pos` gets a note: other inputs are often left out on purpose, to use their defaults.
      if (noises.includes(module.member('type').string()) && !inputs.member('pos').type)
        yield [
          inputs.member('pos'),
          () => 'pos is missing, so it is (0, 0) at every point. Link it to the position.',
        ]
    }
  }
}

/**
 * Yields notes on the type that is read as the terrain. It receives only the position, and only its
 * first output is used.
 */
export function* terrainNotes(type: Item): Generator<Note> {
  const outputs = type.member('outputs').items()
  const references = new Set(
    [
      ...outputs.map((output) => output.member('source')),
      ...type
        .member('modules')
        .items()
        .flatMap((module) => [...new Map(module.member('inputs').entries()).values()]),
    ].flatMap((item) => (item.type === 'string' ? item.string() : [])),
  )
  const nameOf = (port: Item): string => port.member('name').string()
  for (const [index, input] of type.member('inputs').items().entries()) {
    const isPosition = index === 0 && input.member('type').string() === '2f'
    if (!isPosition && references.has(`inputs.${nameOf(input)}`))
      yield [
        input,
        () =>
          `The input ${show(nameOf(input))} is 0, as a terrain is given only the position, in a first input of type "2f". Put it first, or use a constant.`,
      ]
  }
  const height = outputs.slice(1).find((output) => nameOf(output) === 'height')
  if (height)
    yield [
      height,
      () =>
        `The output "height" is ignored, and ${show(nameOf(outputs[0]))} is used, being the first. Put the one that is meant first.`,
    ]
}
