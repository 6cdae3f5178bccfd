/** Fractals that reshape each octave. Each keeps a source in [-1, 1] within [-1, 1]. */

import {
  add,
  apply,
  div,
  literal,
  mul,
  named,
  resize,
  sub,
  swizzle,
  zero,
} from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { slopesOf } from '../filters/gradient.ts'
import {
  firstOctaveCells,
  OCTAVE_OPTIONS,
  type Octaves,
  STEP,
  sumOctaves,
} from '../shared/octaves.ts'

const INPUTS = [
  { name: 'source', kind: 'scalar', description: 'The noise to layer, in [-1, 1].' },
  STEP,
] as const
const EXAMPLE = { source: { type: 'simplex' }, octaves: 5, frequency: 0.6 }

const GAIN = {
  default: 2,
  min: 0,
  description: 'How readily a high octave lets the next one through.',
} as const

const signed = (unit: Expr): Expr => sub(mul(unit, 2), 1)

/**
 * Weights a signal in [0, 1] by the previous octave's, so that detail gathers on high ground.
 * Returns it in [-1, 1].
 */
function fedBack(signal: Expr, gain: Expr, loop: Octaves): Expr {
  const openness = loop.state(literal(1), 'openness')
  const passed = named('signal', mul(signal, openness))
  loop.update(openness, apply('clamp', mul(passed, gain), 0, 1))
  return signed(passed)
}

export const billow = defineBuiltIn({
  name: 'billow',
  description: 'Rounded lumps with creases between them: sums the magnitude of each octave.',
  hints: { words: 'cloud puffy hill' },
  inputs: INPUTS,
  options: OCTAVE_OPTIONS,
  examples: [EXAMPLE],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) =>
    sumOctaves(args, context, (octave) => signed(apply('abs', context.read(args.source, octave)))),
})

export const ridged = defineBuiltIn({
  name: 'ridged',
  description: "Sharp ridges and smooth valleys: Musgrave's ridged multifractal.",
  hints: { words: 'mountain ridge peak multifractal range' },
  inputs: INPUTS,
  options: { ...OCTAVE_OPTIONS, gain: GAIN },
  examples: [
    { ...EXAMPLE, source: { type: 'perlin' } },
    { ...EXAMPLE, step: { type: 'rotate', source: { type: 'position' }, angle: 37 } },
  ],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) =>
    sumOctaves(args, context, (octave, loop) => {
      const ridge = named('ridge', sub(1, apply('abs', context.read(args.source, octave))))
      return fedBack(mul(ridge, ridge), context.read(args.gain), loop)
    }),
})

export const hybrid = defineBuiltIn({
  name: 'hybrid',
  description: "Smooth lowlands and rough peaks: Musgrave's hybrid multifractal.",
  hints: { words: 'mountain multifractal' },
  inputs: INPUTS,
  options: { ...OCTAVE_OPTIONS, gain: GAIN },
  examples: [EXAMPLE],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) =>
    sumOctaves(args, context, (octave, loop) =>
      fedBack(add(mul(context.read(args.source, octave), 0.5), 0.5), context.read(args.gain), loop),
    ),
})

export const pingPong = defineBuiltIn({
  name: 'pingPong',
  description: 'Bands that follow the contours: folds each octave back and forth.',
  inputs: INPUTS,
  options: {
    ...OCTAVE_OPTIONS,
    strength: { default: 2, description: 'How many times the range is crossed.' },
  },
  examples: [{ ...EXAMPLE, source: { type: 'perlin' }, octaves: 3 }],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) =>
    sumOctaves(args, context, (octave) => {
      const swing = mul(add(context.read(args.source, octave), 1), context.read(args.strength))
      return sub(1, apply('abs', sub(apply('mod', swing, 4), 2)))
    }),
})

export const eroded = defineBuiltIn({
  name: 'eroded',
  description: 'Looks worn: each octave is damped where those so far are steep.',
  hints: { words: 'mountain erosion worn' },
  inputs: INPUTS,
  options: {
    ...OCTAVE_OPTIONS,
    damping: {
      default: 0.3,
      min: 0,
      description: 'How much the squared slope damps.',
      hints: { span: [0, 2] },
    },
  },
  examples: [{ ...EXAMPLE, source: { type: 'perlin' }, octaves: 4 }],
  cells: firstOctaveCells,
  moves: 'far',
  lower: (args, context) =>
    sumOctaves(args, context, (octave, loop) => {
      const size = Math.min(sizeOf(context.point.type), 3)
      const slopesAndValue = slopesOf(args.source, context, octave)
      const earlier = loop.state(resize(zero('float'), size), 'slope')
      const slope = named('steepness', add(earlier, resize(slopesAndValue, size)))
      loop.update(earlier, slope)
      const damping = mul(apply('dot', slope, slope), apply('max', context.read(args.damping), 0))
      return div(swizzle(slopesAndValue, [size]), add(damping, 1))
    }),
})
