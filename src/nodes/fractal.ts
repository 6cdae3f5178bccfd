import {
  add,
  apply,
  convert,
  div,
  isLiteral,
  literal,
  mul,
  named,
  resize,
  sub,
  zero,
} from '../compiler/build.ts'
import { OpenLoop, resultOf } from '../compiler/loops.ts'
import { type Expr, sizeOf } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import { isNode, type Scalar } from '../graph/field.ts'
import { asParam } from '../graph/params.ts'
import { FREQUENCY } from './kernel.ts'

const MAX_OCTAVES = 30
/** Far from whole numbers and from each other, so that no two octaves' lattices line up. */
const OCTAVE_SHIFT = [12.618, 7.414, 9.732, 5.236]
/** Large odd steps, so that no octave has the seed of a neighbouring world or of a nested octave. */
const SEED_PER_OCTAVE = 1013904223
const SEED_PER_NESTING = 1664525

/** The most octaves that a setting can ask for. */
function octaveLimit(octaves: Scalar): number {
  const most = typeof octaves === 'number' ? octaves : (asParam(octaves)?.max ?? MAX_OCTAVES)
  return Math.min(Math.ceil(most), MAX_OCTAVES)
}

const variesInSpace = (setting: Scalar): boolean => isNode(setting) && !asParam(setting)

export const fbm = defineNode({
  name: 'fbm',
  description: 'Fractal Brownian motion: sums ever finer and fainter copies of a field.',
  inputs: [{ name: 'source', kind: 'any', description: 'The field to layer.' }],
  options: {
    octaves: {
      default: 6,
      min: 1,
      max: MAX_OCTAVES,
      description: 'How many copies. More adds finer detail; a fraction fades the last one in.',
    },
    frequency: FREQUENCY,
    lacunarity: { default: 2, description: "Each octave's frequency over the one before." },
    persistence: {
      default: 0.5,
      description: "Each octave's amplitude over the one before. Higher is rougher.",
    },
    normalize: {
      default: true,
      description: "Divides by the amplitudes' sum, which keeps the source's range.",
    },
    reseed: { default: true, description: 'Gives each octave after the first its own seed.' },
    shift: {
      default: true,
      description: 'Moves each octave after the first, so that lattices do not line up.',
    },
  },
  examples: [
    { source: { type: 'simplex' }, octaves: 8 },
    {
      source: { type: 'perlin' },
      octaves: 3.5,
      lacunarity: 2.17,
      persistence: 0.6,
      frequency: 0.8,
    },
    { source: { type: 'perlin' }, octaves: 3, normalize: false, reseed: false, shift: false },
    { source: { type: 'fbm', source: { type: 'simplex' }, octaves: 2 }, octaves: 3 },
    {
      source: { type: 'perlin' },
      octaves: { type: 'scaleBias', source: { type: 'simplex' }, scale: 2, bias: 3 },
    },
  ],
  lower(
    { source, octaves, frequency, lacunarity, persistence, normalize, reseed, shift },
    context,
  ) {
    const { point, seed, phase, read } = context
    const limit = octaveLimit(octaves)
    const count = named('octaves', apply('clamp', read(octaves), 1, limit))
    const gain = read(persistence)
    const loop = new OpenLoop(limit, context.label)
    const carry = (name: string, first: Expr, next: (state: Expr) => Expr): Expr => {
      const state = loop.state(first, name)
      loop.update(state, next(state))
      return state
    }

    const octave = convert('float', loop.index)
    const scale = carry('frequency', read(frequency), (f) => mul(f, read(lacunarity)))
    const amplitude = carry('amplitude', literal(1), (a) => mul(a, gain))
    const offset = shift ? mul(octave, resize(literal(OCTAVE_SHIFT), sizeOf(point.type))) : 0
    const value = read(source, {
      point: add(mul(point, scale), offset),
      seed: reseed
        ? add(mul(seed, SEED_PER_NESTING), mul(convert('uint', loop.index), SEED_PER_OCTAVE))
        : seed,
      phase:
        phase &&
        add(
          carry('phase', phase, (t) => mul(t, read(lacunarity))),
          shift ? mul(octave, OCTAVE_SHIFT[3]) : 0,
        ),
    })
    const weight =
      octaves === limit
        ? amplitude
        : named('weight', mul(amplitude, apply('clamp', sub(count, octave), 0, 1)))
    const isPositive = isLiteral(gain) && gain.data[0] >= 0
    const sum = carry('sum', zero(value.type), (s) => add(s, mul(weight, value)))
    const total = carry('total', literal(0), (t) =>
      add(t, isPositive ? weight : apply('abs', weight)),
    )
    const signed = isPositive
      ? value
      : apply('select', apply('less', amplitude, 0), apply('neg', value), value)
    const least = carry('least', resize(literal(3e38), sizeOf(value.type), true), (x) =>
      apply('min', x, signed),
    )
    const most = carry('most', resize(literal(-3e38), sizeOf(value.type), true), (x) =>
      apply('max', x, signed),
    )
    const done = loop.close(convert('int', apply('neg', apply('floor', apply('neg', count)))))

    if (!normalize) return resultOf(sum, done)
    const mean = div(resultOf(sum, done), resultOf(total, done))
    if (!variesInSpace(octaves) && !variesInSpace(persistence)) return mean
    // A mean lies among its terms. That changes no value, but the range pass cannot see it unaided.
    return apply('clamp', mean, resultOf(least, done), resultOf(most, done))
  },
})
