import classic2 from 'glsl-noise/classic/2d.glsl'
import classic3 from 'glsl-noise/classic/3d.glsl'
import classic4 from 'glsl-noise/classic/4d.glsl'
import periodic2 from 'glsl-noise/periodic/2d.glsl'
import periodic3 from 'glsl-noise/periodic/3d.glsl'
import periodic4 from 'glsl-noise/periodic/4d.glsl'
import simplex2 from 'glsl-noise/simplex/2d.glsl'
import simplex3 from 'glsl-noise/simplex/3d.glsl'
import simplex4 from 'glsl-noise/simplex/4d.glsl'
import { call, named, resize } from '../compiler/build.ts'
import { sizeOf } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import { FREQUENCY, kernel, latticePoint } from './kernel.ts'
import { classic, periodic, simplex } from './reference/glsl-noise.ts'

// By dimension: the value if every corner had its most favourable gradient, and at least 1.
const CUBE_LIMITS = [1, 1.334, 1.724]
const SIMPLEX_LIMITS = [1, 1.039, 1.084]

const VARIANTS = {
  classic: { code: [classic2, classic3, classic4], reference: classic, limits: CUBE_LIMITS },
  periodic: { code: [periodic2, periodic3, periodic4], reference: periodic, limits: CUBE_LIMITS },
  simplex: { code: [simplex2, simplex3, simplex4], reference: simplex, limits: SIMPLEX_LIMITS },
}

export const glslNoise = defineNode({
  name: 'glslNoise',
  description:
    'The glsl-noise package, to match shaders built on it. It has no seed, and repeats every 289 cells.',
  inputs: [],
  options: {
    variant: {
      default: 'classic',
      choices: ['classic', 'simplex', 'periodic'],
      description: "The package's cnoise, snoise or pnoise.",
    },
    frequency: FREQUENCY,
    period: {
      default: 4,
      min: 1,
      max: 289,
      whole: true,
      description: 'Cells after which "periodic" repeats, on every axis.',
    },
  },
  examples: [{}, { variant: 'simplex' }, { variant: 'periodic', period: 3, frequency: 1.5 }],
  jumps: 'Its 3D and 4D simplex have small steps between cells.',
  lower({ variant, frequency, period }, context) {
    const point = latticePoint(frequency, context)
    const size = sizeOf(point.type)
    const { code, reference, limits } = VARIANTS[variant]
    const periods = variant === 'periodic' ? [resize(context.read(period), size, true)] : []
    return named(
      'noise',
      call(kernel(code[size - 2], reference, limits[size - 2]), point, ...periods),
    )
  },
})
