/** Reproduces the npm package noisejs, and Decentraland's noise, which descends from it. */

import { defineBuiltIn } from '../graph/define.ts'
import { ownCells } from '../nodes/shared/fade.ts'
import { FREQUENCY } from '../nodes/shared/lattice.ts'
import { perlinKernel, simplexKernel } from './classic/kernels.ts'
import { Lookup, PERLIN_TABLE, perlin2, perlin3, simplex2, simplex3 } from './classic/reference.ts'
import { DIMENSIONS, tableSource } from './table-lattice.ts'

/** Returns the permutation table that noisejs derives from a seed. */
export function seededTable(seed: number): number[] {
  const whole = Math.floor(seed > 0 && seed < 1 ? seed * 65536 : seed)
  const low = whole & 255
  const high = ((whole >> 8) & 255) | (whole < 256 ? low : 0)
  return PERLIN_TABLE.map((byte, index) => byte ^ (index % 2 ? low : high))
}

let shared: Lookup | undefined

function sharedLookup(): Lookup {
  shared ??= new Lookup(seededTable(Math.random()))
  return shared
}

/**
 * A drop-in replacement for two libraries. The static methods are Decentraland's `Noise`: they
 * share one table, which is random until you seed it. An instance is noisejs's `Noise`.
 */
export class Noise {
  /** Seeds the shared table, at random if no seed is given. */
  static Init(seed?: number): void {
    Noise.seed(seed === undefined || Number.isNaN(seed) ? Math.random() : seed)
  }

  static seed(seed: number): void {
    shared = new Lookup(seededTable(seed))
  }

  static perlin2(x: number, y: number): number {
    return perlin2(sharedLookup(), x, y)
  }

  static perlin3(x: number, y: number, z: number): number {
    return perlin3(sharedLookup(), x, y, z)
  }

  static simplex2(x: number, y: number): number {
    return simplex2(sharedLookup(), x, y)
  }

  static simplex3(x: number, y: number, z: number): number {
    return simplex3(sharedLookup(), x, y, z, 0.6)
  }

  private lookup: Lookup

  constructor(seed = 0) {
    this.lookup = new Lookup(seededTable(seed))
  }

  seed(seed: number): void {
    this.lookup = new Lookup(seededTable(seed))
  }

  perlin2(x: number, y: number): number {
    return perlin2(this.lookup, x, y)
  }

  perlin3(x: number, y: number, z: number): number {
    return perlin3(this.lookup, x, y, z)
  }

  simplex2(x: number, y: number): number {
    return simplex2(this.lookup, x, y)
  }

  simplex3(x: number, y: number, z: number): number {
    return simplex3(this.lookup, x, y, z, 0.5)
  }
}

const OPTIONS = {
  seed: { default: 0, fixed: true, description: 'As for Noise.seed. There are 65,536 tables.' },
  frequency: FREQUENCY,
  dimensions: DIMENSIONS,
} as const

export const noisejsPerlin = defineBuiltIn({
  name: 'noisejsPerlin',
  description: 'perlin2 and perlin3 of noisejs and of Decentraland.',
  inputs: [],
  options: OPTIONS,
  examples: [{ seed: 42 }],
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 3, (dimensions) => perlinKernel(seededTable(args.seed), dimensions)),
})

export const noisejsSimplex = defineBuiltIn({
  name: 'noisejsSimplex',
  description: 'simplex2 and simplex3 of noisejs or of Decentraland.',
  inputs: [],
  options: {
    ...OPTIONS,
    variant: {
      default: 'noisejs',
      choices: ['noisejs', 'decentraland'],
      description: "They differ in 3D, where noisejs's spans only ±0.42.",
    },
  },
  examples: [{ seed: 0.5, variant: 'decentraland' }],
  jumps: "Decentraland's 3D simplex has small steps between cells.",
  cells: ownCells,
  lower: (args, context) =>
    tableSource(args, context, 3, (dimensions) =>
      simplexKernel(seededTable(args.seed), dimensions, {
        reach: args.variant === 'noisejs' ? 0.5 : 0.6,
      }),
    ),
})
