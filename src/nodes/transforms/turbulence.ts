/** The `turbulence` node, which displaces the point by a sum of noise octaves on each axis. */
import { add, construct, convert, literal, mul, named, zero } from '../../compiler/build.ts'
import { type Expr, sizeOf } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { simplex } from '../noise/simplex.ts'
import { coarser } from '../shared/fade.ts'
import { SEED, seedOf } from '../shared/lattice.ts'
import { shiftedTo } from '../shared/moves.ts'
import { firstOctaveCells, OCTAVE_OPTIONS, sumOctaves } from '../shared/octaves.ts'
import { READ } from './coordinates.ts'

const SIMPLEX = /* @__PURE__ */ simplex()
/** A large odd step between the axes' seeds, so that their pushes are unrelated. */
const SEED_PER_AXIS = 374761393
/** Cells between the axes' sample points, which decorrelates a noise that has no seed. */
const SHIFT_PER_AXIS = 31.416

export const turbulence = defineBuiltIn({
  name: 'turbulence',
  description: 'Warps a field by fractal noise. With `progressive`, it is a fractal warp.',
  hints: { words: 'distort perturb warp' },
  inputs: [
    READ,
    {
      name: 'noise',
      kind: 'scalar',
      optional: true,
      description: 'What pushes. By default, simplex.',
    },
  ],
  options: {
    amount: {
      default: 0.2,
      description: "The first octave's greatest push.",
      hints: { span: [0.001, 2], isLogarithmic: true },
    },
    seed: SEED,
    octaves: { ...OCTAVE_OPTIONS.octaves, default: 3 },
    frequency: OCTAVE_OPTIONS.frequency,
    lacunarity: OCTAVE_OPTIONS.lacunarity,
    persistence: OCTAVE_OPTIONS.persistence,
    progressive: {
      default: false,
      description: 'Reads each octave where those before it have pushed the point, which curls it.',
    },
  },
  examples: [
    { source: { type: 'perlin' }, amount: 0.15 },
    {
      source: { type: 'perlin' },
      noise: { type: 'perlin' },
      amount: 0.3,
      progressive: true,
      seed: 4,
    },
  ],
  cells: ({ source, noise, frequency }, gauge) =>
    coarser(
      gauge.coarsest(source),
      noise === undefined ? undefined : firstOctaveCells({ source: noise, frequency }, gauge),
    ) ?? gauge.steady(frequency),
  moves: { source: 'near', noise: 'far' },
  lower({ source, noise = SIMPLEX, amount, seed, progressive, ...rest }, context) {
    const { point, read } = context
    const args = {
      ...rest,
      source: noise,
      normalize: false,
      reseed: true,
      shift: true,
      seedStep: OCTAVE_OPTIONS.seedStep.default,
    }
    // Offset the seed from the source's, or a noise would be displaced by itself.
    const seeded = { ...context, seed: add(seedOf(seed, context), SEED_PER_AXIS) }
    const push = sumOctaves(
      args,
      seeded,
      (octave, loop) => {
        const drift = loop.state(zero(point.type), 'drift')
        const octavePoint = progressive
          ? add(octave.point, mul(drift, loop.frequency))
          : octave.point
        const axes = Array.from({ length: sizeOf(point.type) }, (_, axis) =>
          read(noise, {
            ...octave,
            point: add(octavePoint, axis * SHIFT_PER_AXIS),
            seed: add(octave.seed as Expr, mul(convert('uint', literal(axis)), SEED_PER_AXIS)),
          }),
        )
        const term = named('push', mul(construct(...axes), read(amount)))
        loop.update(drift, add(drift, mul(term, loop.weight)))
        return term
      },
      false,
    )
    return read(source, shiftedTo(named('stirred', add(point, push)), context))
  },
})
