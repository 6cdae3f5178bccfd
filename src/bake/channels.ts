/** Nodes that only a bake makes. They put several fields into one job, of any number of channels. */
import { apply, componentsOf, construct, literal } from '../compiler/build.ts'
import { sizeOf } from '../compiler/program.ts'
import { defineBuiltIn } from '../graph/define.ts'
import type { Node } from '../graph/field.ts'
import { compile } from '../graph/lower.ts'

const input = <const Name extends string>(name: Name) =>
  ({ name, kind: 'any', isAside: true, description: 'Some channels.' }) as const

const sideBySide = defineBuiltIn({
  name: 'side by side',
  description: 'The channels of one field, and then those of another.',
  inputs: [input('left'), input('right')],
  options: {},
  kind: 'vector',
  examples: [],
  lower: ({ left, right }, { read }) =>
    construct(...[left, right].flatMap((value) => componentsOf(read(value)))),
})

const someChannels = defineBuiltIn({
  name: 'some channels',
  description: 'A run of the channels of a field.',
  inputs: [input('source')],
  options: {
    first: { default: 0, fixed: true, description: 'The first.' },
    count: { default: 1, fixed: true, description: 'How many.' },
  },
  kind: 'vector',
  examples: [],
  lower({ source, first, count }, { read, point }) {
    // A row of the anchors' table holds four numbers. A choice at each sample keeps the whole vector out of it.
    const always = apply('less', componentsOf(point)[0], literal(3e38))
    const parts = componentsOf(read(source)).slice(first, first + count)
    return construct(...parts.map((part) => apply('select', always, part, part)))
  },
})

/** For loading a job's graph. */
export const CHANNEL_NODES = { sideBySide, someChannels }

export const channelCount = (field: Node): number => sizeOf(compile(field, 2).main.result.type)

export const channelsOf = (source: Node, first: number, count: number): Node =>
  someChannels(source, { first, count }) as Node

/** A graph that holds them all. Only some of its channels can be baked. */
export function together(fields: readonly Node[]): Node {
  const half = fields.length >> 1
  return half
    ? (sideBySide(together(fields.slice(0, half)), together(fields.slice(half))) as Node)
    : fields[0]
}

export const joined = (fields: readonly Node[]): Node =>
  channelsOf(
    together(fields),
    0,
    fields.reduce((sum, field) => sum + channelCount(field), 0),
  )
