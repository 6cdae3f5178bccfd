/** The `select` and `choose` nodes, which pick between fields by the value of another. */
import { apply, div, isLiteral, named, sub } from '../../compiler/build.ts'
import { TINY } from '../../compiler/sentinels.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { alike, checkOrder } from '../arithmetic/arithmetic.ts'

export const select = defineBuiltIn({
  name: 'select',
  description: 'Gives b where the control lies between two limits, and a elsewhere.',
  hints: { words: 'mask chooser height' },
  inputs: [
    { name: 'a', kind: 'any', description: 'The value outside the limits.' },
    { name: 'b', kind: 'any', description: 'The value inside them.' },
    { name: 'control', kind: 'scalar', description: 'The field that chooses.' },
  ],
  options: {
    lower: {
      default: -1,
      description: 'The least control that gives b.',
      hints: { levelOf: 'control' },
    },
    upper: {
      default: 1,
      description: 'The greatest control that gives b.',
      hints: { levelOf: 'control' },
    },
    falloff: {
      default: 0,
      min: 0,
      description:
        'Blends a and b this far to each side of a limit, up to half the gap between the limits.',
      hints: { span: [0, 1] },
    },
  },
  examples: [
    { a: { type: 'perlin' }, b: 0.8, control: { type: 'simplex' }, lower: 0.1, upper: 0.6 },
    {
      a: { type: 'perlin' },
      b: 0.8,
      control: { type: 'simplex' },
      lower: 0,
      upper: 2,
      falloff: 0.4,
    },
  ],
  jumps: 'With no falloff it switches at once.',
  check: checkOrder,
  lower(args, { read }) {
    const [a, b] = alike(read(args.a), read(args.b))
    const [control, lower, upper] = [args.control, args.lower, args.upper].map((value) =>
      read(value),
    )
    const falloff = named('falloff', apply('min', read(args.falloff), div(sub(upper, lower), 2)))
    const hard = apply('mul', apply('step', lower, control), apply('step', control, upper))
    // smoothstep needs its edges apart.
    const width = apply('max', falloff, TINY)
    const inside = apply('min', sub(control, lower), sub(upper, control))
    const soft = apply('smoothstep', apply('neg', width), width, inside)
    const share = named('share', apply('select', apply('less', 0, falloff), soft, hard))
    if ([a, b].every((side) => isLiteral(side) && side.data.every(Number.isFinite)))
      return apply('mix', a, b, share)
    // Choosing, rather than mixing with a weight of zero, keeps out a NaN on the unused side.
    const blended =
      share === hard ? b : apply('select', apply('less', share, 1), apply('mix', a, b, share), b)
    return apply('select', apply('less', 0, share), blended, a)
  },
})

const choice = <const Name extends string>(name: Name, index: number) =>
  ({
    name,
    kind: 'any',
    optional: true,
    description: `The value where the index is ${index}.`,
  }) as const

export const choose = defineBuiltIn({
  name: 'choose',
  description:
    'Picks one of up to eight fields by an index, rounded down. Beyond the ends it takes the first or the last.',
  inputs: [
    { name: 'index', kind: 'scalar', description: 'Which field, counting from 0.' },
    { name: 'a', kind: 'any', description: 'The value where the index is 0.' },
    choice('b', 1),
    choice('c', 2),
    choice('d', 3),
    choice('e', 4),
    choice('f', 5),
    choice('g', 6),
    choice('h', 7),
  ],
  options: {},
  examples: [
    {
      index: { type: 'remap', source: { type: 'white', frequency: 1 }, toUpper: 3 },
      a: { type: 'perlin', frequency: 3 },
      b: 0.8,
      c: { type: 'spheres' },
    },
  ],
  jumps: 'It switches at each whole index.',
  lower({ index, a, b, c, d, e, f, g, h }, { read }) {
    const candidates = [a, b, c, d, e, f, g, h].flatMap((field, slot) =>
      field === undefined ? [] : [{ at: slot, value: read(field) }],
    )
    return alike(...candidates.map(({ value }) => value)).reduce((earlier, value, position) =>
      apply('select', apply('less', read(index), candidates[position].at), earlier, value),
    )
  },
})
