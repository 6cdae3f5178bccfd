/** The libnoise modules that take more than one node to make. Names and defaults are libnoise's. */

import { checkChoice, checkNumber, checkOptionNames } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import type { Field, FieldKind, Scalar } from '../../graph/field.ts'
import {
  add,
  billow as billowOf,
  divide,
  fbm,
  ridged,
  rotate,
  scaleBias,
  translate,
  warp,
} from '../../nodes/index.ts'
import { libnoiseGradient } from './sources.ts'

const QUALITIES = { fast: 'linear', standard: 'cubic', best: 'quintic' } as const

export interface GeneratorOptions {
  readonly seed?: Scalar
  readonly frequency?: Scalar
  readonly lacunarity?: Scalar
  readonly persistence?: Scalar
  readonly octaves?: Scalar
  readonly quality?: keyof typeof QUALITIES
}

const GENERATOR_OPTIONS = ['seed', 'frequency', 'lacunarity', 'octaves', 'quality']

/** Checks a generator's options, and returns the source and the options for a fractal node. */
function octavesOf(owner: string, options: GeneratorOptions, more: string[]) {
  checkOptionNames(`libnoise.${owner}`, options, [...GENERATOR_OPTIONS, ...more])
  const { seed, quality = 'standard', ...rest } = options
  const known = checkChoice('quality', quality, ['fast', 'standard', 'best'])
  return [
    libnoiseGradient({ seed, quality: QUALITIES[known] }),
    { ...rest, normalize: false, shift: false, seedStep: 1 },
  ] as const
}

/** libnoise's Perlin module. */
export const perlin = (options: GeneratorOptions = {}): Field =>
  fbm(...octavesOf('perlin', options, ['persistence']))

/** libnoise's Billow module. */
export const billow = (options: GeneratorOptions = {}): Field =>
  add(billowOf(...octavesOf('billow', options, ['persistence'])), 0.5)

/** libnoise's RidgedMulti module. */
export function ridgedMulti(options: Omit<GeneratorOptions, 'persistence'> = {}): Field {
  const [source, settings] = octavesOf('ridgedMulti', options, [])
  const weights = { ...settings, persistence: divide(1, options.lacunarity ?? 2) }
  // Our ridges start at -1 and libnoise's at 0, so add back the sum of the octaves' weights.
  return scaleBias(add(ridged(source, weights), fbm(1, weights)), { scale: 0.625, bias: -1 })
}

export interface TurbulenceOptions {
  readonly seed?: number
  readonly frequency?: Scalar
  readonly power?: Scalar
  readonly roughness?: Scalar
}

/** libnoise's offsets for the three noises that displace x, y and z, in 65536ths of a unit. */
const TURBULENCE_SHIFTS = [
  [12414, 65124, 31337],
  [26519, 18128, 60493],
  [53820, 11213, 44845],
]

/** libnoise's Turbulence module. It must be sampled at a 3D point, as it is under `project`. */
export function turbulence<Kind extends FieldKind = 'scalar'>(
  source: Field<Kind>,
  options: TurbulenceOptions = {},
): Field<Kind> {
  checkOptionNames('libnoise.turbulence', options, ['seed', 'frequency', 'power', 'roughness'])
  const { frequency, power: amount, roughness: octaves = 3 } = options
  const seed = checkNumber('libnoise.turbulence: seed', options.seed ?? 0, { whole: true })
  const [x, y, z] = TURBULENCE_SHIFTS.map(([x, y, z], axis) =>
    translate(perlin({ seed: (seed + axis) | 0, frequency, octaves }), {
      x: x / 65536,
      y: y / 65536,
      z: z / 65536,
    }),
  )
  return warp(source, x, y, z, { amount })
}

/** libnoise's RotatePoint module. `angles` are about x, y and z, in degrees. */
export function rotatePoint<Kind extends FieldKind = 'scalar'>(
  source: Field<Kind>,
  angles: readonly [number, number, number],
): Field<Kind> {
  if (!Array.isArray(angles) || angles.length !== 3)
    throw new InputError('libnoise.rotatePoint needs three angles, as in [0, 30, 0].')
  const [x, y, z] = angles
  return rotate(rotate(rotate(source, { angle: -z }), { angle: x, axis: 'x' }), {
    angle: y,
    axis: 'y',
  })
}
