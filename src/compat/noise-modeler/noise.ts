/** Noise Modeler's simplex noise and its three fractals. */
import {
  add,
  apply,
  argument,
  call,
  componentsOf,
  construct,
  convert,
  div,
  isLiteral,
  literal,
  mul,
  named,
  resize,
  sub,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { acrossSlices } from '../../nodes/shared/lattice.ts'
import { lazily } from '../../nodes/shared/readers.ts'
import { share, simplexCorners } from '../table-lattice.ts'

const MAX_OCTAVES = 64
/** The loop's bound when the number of octaves is a param or a field. */
const MAX_VARYING_OCTAVES = 30

/**
 * Returns an integer modulo `period`. Adding a half keeps a multiple of the period from rounding to
 * the wrong side.
 */
const modulo = (whole: Expr, period: number): Expr =>
  sub(apply('mod', add(whole, 0.5), period), 0.5)
/** One round of Ashima's hash: (34x + 1)x modulo 289. */
const permuted = (x: Expr): Expr => {
  const reduced = named('reduced', modulo(x, 289))
  return modulo(mul(add(mul(reduced, 34), 1), reduced), 289)
}

/** The 2D simplex of Ashima Arts, with one more round of its hash, which adds the seed. */
const simplex = lazily((): Fn => {
  const [point, seed] = [argument('vec2', 'p'), argument('float', 'seed')]
  const { cell, corners } = simplexCorners(point)
  const wrapped = named('wrapped', modulo(cell, 289))
  const shares = corners.map(([steps, offset]) => {
    const [i, j] = componentsOf(add(wrapped, steps))
    const hash = named('hash', permuted(add(permuted(add(permuted(j), i)), seed)))
    // The hash picks one of 41 gradients on a diamond. The factor below normalises it
    // approximately.
    const along = named('along', sub(div(modulo(hash, 41), 20.5), 1))
    const gradient = named(
      'gradient',
      construct(sub(along, apply('floor', add(along, 0.5))), sub(apply('abs', along), 0.5)),
    )
    return mul(
      share(gradient, offset, 0.5, 4),
      sub(1.79284291400159, mul(apply('dot', gradient, gradient), 0.85373472095314)),
    )
  })
  const kernel = { settings: [], ranges: [[-1, 1] as const], slope: 9.4 }
  return {
    name: 'modelerSimplex',
    params: [point, seed],
    result: mul(shares.reduce(add), 130),
    kernel,
  }
})

export const modelerNoise = defineBuiltIn({
  name: 'modelerNoise',
  description:
    "Noise Modeler's noise2, fbm2, ridgedmultifractal and hybridmultifractal. Nothing is normalised.",
  inputs: [
    {
      name: 'pos',
      kind: 'vector',
      description: 'Where the noise is read. Every option is read at the point itself.',
    },
  ],
  options: {
    fractal: {
      default: 'none',
      choices: ['none', 'fbm', 'ridged', 'hybrid'],
      description: 'Which of the four.',
    },
    seed: { default: 0, description: 'Whole seeds repeat every 289.' },
    octaves: {
      default: 10,
      max: MAX_OCTAVES,
      description: `A fraction rounds up. A param or a field gives ${MAX_VARYING_OCTAVES} at most.`,
    },
    lacunarity: { default: 2, description: "Each octave's frequency over the one before." },
    gain: {
      default: 0.5,
      description:
        "For fbm, each octave's amplitude over the one before. For ridged, the feedback.",
    },
    h: {
      default: 1,
      description: 'For ridged and hybrid, amplitude is frequency to the power −h.',
    },
    offset: { default: 1, description: 'For ridged and hybrid, lifts each octave.' },
  },
  examples: ['fbm', 'ridged', 'hybrid'].map((fractal) => ({
    pos: { type: 'position' },
    fractal,
    octaves: 4,
    seed: 3,
    ...(fractal === 'ridged' && { gain: 2 }),
  })),
  jumps: 'Ridged stops once an octave is faint, which leaves small steps.',
  lower(args, context) {
    const { fractal } = args
    const [pos, seed, octaves, lacunarity, gain, h, offset] = [
      args.pos,
      args.seed,
      args.octaves,
      args.lacunarity,
      args.gain,
      args.h,
      args.offset,
    ].map((value) => context.read(value))
    const noise = (frequency: Expr): Expr =>
      named(
        'noise',
        acrossSlices(context, (slice) =>
          call(simplex(), mul(resize(pos, 2), frequency), modulo(add(seed, slice), 289)),
        ),
      )
    if (fractal === 'none') return noise(literal(1))

    // Round the octaves up: ceil(x) is −floor(−x).
    const count = named(
      'octaves',
      apply('max', apply('neg', apply('floor', apply('neg', octaves))), fractal === 'fbm' ? 0 : 1),
    )
    const loop = new OpenLoop(
      {
        limit: isLiteral(count) ? Math.min(count.data[0], MAX_OCTAVES) : MAX_VARYING_OCTAVES,
        owner: context.label,
      },
      context.name,
    )
    const octave = convert('float', loop.index)
    const value = noise(
      loop.carry('frequency', literal(1), (frequency) => mul(frequency, lacunarity)),
    )
    const falloff = fractal === 'fbm' ? gain : apply('pow', lacunarity, apply('neg', h))
    const amplitude = loop.carry('amplitude', literal(1), (last) => mul(last, falloff))
    const weight = loop.state(literal(1), 'weight')
    let term = mul(amplitude, value)
    let next = weight
    if (fractal === 'ridged') {
      const ridge = named('ridge', sub(offset, apply('abs', value)))
      const signal = named('signal', mul(mul(ridge, ridge), weight))
      // Noise Modeler leaves its loop at a faint octave. A weight of 0 has the same effect.
      const isSpent = mul(apply('step', 1, octave), apply('step', mul(weight, signal), 0.001))
      term = mul(amplitude, signal)
      next = mul(apply('clamp', mul(signal, gain), 0, 1), sub(1, isSpent))
    } else if (fractal === 'hybrid') {
      term = named('signal', mul(weight, mul(amplitude, add(value, offset))))
      next = apply('min', term, 1)
    }
    loop.update(weight, next)
    const sum = loop.carry('sum', literal(0), (last) =>
      add(last, isLiteral(count) ? term : mul(term, apply('step', add(octave, 1), count))),
    )
    return resultOf(sum, loop.close(convert('int', count)))
  },
})
