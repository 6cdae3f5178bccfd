/**
 * Reproduces the fractal, land and regions of the Go package vu/synth, with its names and defaults.
 */

import { checkNumber, checkOptionNames } from '../../base/checks.ts'
import { referenceOf } from '../../compiler/reference.ts'
import type { Field, Node, Scalar } from '../../graph/field.ts'
import { compile } from '../../graph/lower.ts'
import {
  add,
  at,
  choose,
  component,
  constant,
  fbm,
  multiply,
  nearest,
  position,
  step,
  subtract,
  vector,
} from '../../nodes/index.ts'
import { goRandom, type Seed64 } from '../go-random.ts'
import { synthSimplex } from './source.ts'

export interface FractalOptions {
  readonly seed?: Seed64
  /** vu/synth's `F`. Default 0.5. */
  readonly frequency?: Scalar
  /** vu/synth's `G`. Default 0.55. */
  readonly gain?: Scalar
  /** vu/synth's `L`. Default 2. */
  readonly lacunarity?: Scalar
  /** vu/synth's `O`. Default 6. */
  readonly octaves?: number
}

/** Returns the fractal of vu/synth's `SimplexNoise.Gen2D`. */
export function simplexNoise(options: FractalOptions = {}): Field {
  checkOptionNames('synth.simplexNoise', options, [
    'seed',
    'frequency',
    'gain',
    'lacunarity',
    'octaves',
  ])
  const { seed, frequency = 0.5, gain = 0.55, lacunarity = 2, octaves = 6 } = options
  if (octaves <= 0) return constant(0)
  const settings = {
    frequency,
    lacunarity,
    octaves,
    persistence: gain,
    normalize: false,
    shift: false,
    reseed: false,
  }
  return multiply(fbm(synthSimplex({ seed }), settings), gain)
}

export interface LandOptions {
  readonly seed?: Seed64
  /** A tile's side, in samples. Default 256. */
  readonly size?: number
  readonly zoom?: number
  /**
   * The cube face, as for `Fill3D`: 0 to 5 for XPos, XNeg, YPos, YNeg, ZPos and ZNeg. Omit it for
   * the flat map of `Fill`.
   */
  readonly face?: number
}

/** Returns vu/synth's `Land` at one zoom level, as a field whose unit is one sample. */
export function land(options: LandOptions = {}): Field {
  checkOptionNames('synth.land', options, ['seed', 'size', 'zoom', 'face'])
  const zoom = checkNumber('synth.land: zoom', options.zoom ?? 0, { min: 0, max: 24, whole: true })
  const side =
    checkNumber('synth.land: size', options.size ?? 256, { min: 1, whole: true }) * 2 ** zoom
  const layered = (frequency: number): Field =>
    simplexNoise({ seed: options.seed, frequency, octaves: 6 + zoom })
  if (options.face === undefined) return layered(2 / side)
  const face = checkNumber('synth.land: face', options.face, { min: 0, max: 5, whole: true })
  const along: Scalar[] = [component(position()), component(position(), { axis: 'y' })]
  const [x, y, z] = along.toSpliced(face >> 1, 0, face % 2 ? 0 : side - 1)
  return at(layered(1 / side), vector(x, y, z))
}

/**
 * Returns a tile's `topo` array, as `Fill` or `Fill3D` computes it. `origin` is counted in samples.
 */
export function fill({
  origin = [0, 0],
  ...options
}: LandOptions & { readonly origin?: readonly [number, number] } = {}): number[][] {
  const { main, params } = compile(land(options) as Node, 2)
  const reference = referenceOf(main)
  const inputs = params.inputs({})
  const sample = (x: number, y: number): number => reference(inputs, x, y) as number
  const indices = [...Array(options.size ?? 256).keys()]
  return indices.map((x) => indices.toReversed().map((y) => sample(origin[0] + x, origin[1] + y)))
}

/**
 * vu/synth's `Regions`. At integer points, the value is the id of the nearest site, from 1. A tie
 * goes to the lowest id.
 */
export function regions(size: number, count: number, seed: Seed64): Field {
  checkNumber('synth.regions: size', size, { min: 1, whole: true })
  if (checkNumber('synth.regions: count', count, { max: 4096, whole: true }) <= 0)
    return constant(0)
  const random = goRandom(seed)
  const points = Array.from(
    { length: count },
    () => [random.intn(size), random.intn(size)] as const,
  )
  const [first, last] = [points, points.toReversed()].map((sites) =>
    nearest({ points: sites, metric: 'squared', output: 'index' }),
  )
  // Sites that share a cell give it the highest of their ids.
  const isAway = step(nearest({ points, metric: 'squared' }), { edge: 1e-6 })
  return choose(isAway, subtract(count, last), add(first, 1))
}
