/** Endless landscapes. Each is made to be seen over a few units, with its sea, if any, at 0. */
import type { Field } from '../graph/field.ts'
import { param } from '../graph/params.ts'
import * as n from '../nodes/index.ts'
import { SEED } from '../nodes/shared/lattice.ts'

/** The number of blocks of eight seeds among all 2³² seeds. */
const BLOCKS = 2 ** 29

/**
 * Returns a function that makes the seed of each source from the preset's `seed` param. Each value of
 * the param gets a block of eight seeds, so that neighbouring values share no noise. Once the blocks
 * run out they are reused, shifted by one, so the first seed is always distinct.
 */
export function seeds(): (offset: number) => { seed: Field } {
  const seed = param('seed', 0, { min: SEED.min, max: SEED.max })
  const block = n.multiply(n.mod(seed, BLOCKS, { name: 'seedBlock' }), 8, { name: 'blockStart' })
  const lap = n.floor(n.divide(seed, BLOCKS, { name: 'seedLaps' }), { name: 'seedLap' })
  const first = n.add(block, lap, { name: 'firstSeed' })
  return (offset) => ({ seed: n.add(first, offset) })
}

export function mountains(): Field {
  const seed = seeds()
  const turn = n.rotate(n.position(), { angle: 37 })
  const crests = n.ridged(n.simplex(seed(0)), turn, {
    octaves: 9,
    frequency: 0.6,
    persistence: 0.48,
    gain: 2.2,
    name: 'crests',
  })
  const worn = n.eroded(n.perlin(seed(1)), turn, {
    octaves: 9,
    frequency: 1.3,
    persistence: 0.52,
    name: 'worn',
  })
  const uplift = n.remap(n.simplex({ ...seed(2), frequency: 0.25 }), {
    toLower: 0.6,
    toUpper: 1,
    name: 'uplift',
  })
  const peaks = n.multiply(n.remap(n.exponent(crests, { exponent: 1.15 })), uplift, {
    name: 'peaks',
  })
  return n.turbulence(n.add(peaks, n.scaleBias(worn, { scale: 0.3, bias: 0.06 })), {
    ...seed(3),
    amount: 0.03,
    frequency: 1.5,
    name: 'mountains',
  })
}

export function canyons(): Field {
  const seed = seeds()
  const rivers = n.abs(
    n.fbm(n.simplex(seed(0)), { octaves: 9, frequency: 0.5, persistence: 0.42 }),
    { name: 'rivers' },
  )
  const gullies = n.ridged(n.perlin(seed(1)), { octaves: 5, frequency: 4, name: 'gullies' })
  const walls = n.curve(
    n.subtract(rivers, n.multiply(gullies, n.multiply(n.min(rivers, 0.1), 0.3))),
    {
      points: [
        [0, -0.03],
        [0.012, 0.01],
        [0.05, 0.07],
        [0.2, 0.55],
        [0.27, 0.62],
        [1, 0.7],
      ],
      name: 'walls',
    },
  )
  const strata = n.terrace(walls, {
    levels: [-0.03, 0.03, 0.15, 0.3, 0.42, 0.6, 0.7],
    invert: true,
    name: 'strata',
  })
  return n.add(strata, n.multiply(n.fbm(n.simplex(seed(2)), { octaves: 5, frequency: 6 }), 0.004), {
    name: 'canyons',
  })
}

export function dunes(): Field {
  const seed = seeds()
  const downwind = n.rotate(n.component(n.position()), { angle: 25, name: 'downwind' })
  const wander = n.fbm(n.simplex(seed(0)), {
    octaves: 3,
    frequency: 0.7,
    persistence: 0.3,
    name: 'wander',
  })
  // A long slope faces the wind, and a short one falls away behind the crest.
  const row = (frequency: number, drift: Field): Field =>
    n.curve(n.mod(n.add(n.multiply(downwind, frequency), drift), 1), {
      points: [
        [0, 0],
        [0.15, 0.08],
        [0.68, 0.95],
        [0.72, 1],
        [0.76, 0.85],
        [0.95, 0.04],
        [1, 0],
      ],
    })
  const size = n.remap(n.simplex({ ...seed(1), frequency: 0.9 }), {
    toLower: 0.03,
    toUpper: 0.16,
    name: 'size',
  })
  const large = n.multiply(row(2.2, n.multiply(wander, 0.75)), size, { name: 'large' })
  const small = n.multiply(
    row(11, n.multiply(n.fbm(n.simplex(seed(2)), { octaves: 2, frequency: 2 }), 1.2)),
    0.003,
    { name: 'small' },
  )
  return n.add(n.add(large, small), n.scaleBias(wander, { scale: 0.04, bias: 0.05 }), {
    name: 'dunes',
  })
}

export function archipelago(): Field {
  const seed = seeds()
  const banks = n.simplex({ ...seed(0), frequency: 0.3, name: 'banks' })
  const cones = n.invert(n.cellular({ ...seed(1), frequency: 1.6 }), { name: 'cones' })
  const relief = n.fbm(n.simplex(seed(2)), {
    octaves: 9,
    frequency: 1.7,
    persistence: 0.52,
    name: 'relief',
  })
  const lift = n.add(
    n.add(n.multiply(banks, 0.25), n.multiply(cones, 0.3)),
    n.multiply(relief, 0.45),
    { name: 'lift' },
  )
  const shelved = n.curve(lift, {
    points: [
      [-1, -0.4],
      [-0.15, -0.2],
      [0.08, -0.03],
      [0.2, 0.015],
      [0.4, 0.15],
      [1, 0.7],
    ],
    name: 'shelved',
  })
  return n.turbulence(shelved, {
    ...seed(3),
    amount: 0.07,
    frequency: 1.2,
    progressive: true,
    name: 'archipelago',
  })
}

export function clouds(): Field {
  const seed = seeds()
  const cover = n.fbm(n.simplex(seed(0)), { octaves: 3, frequency: 0.4, name: 'cover' })
  const puffs = n.billow(n.perlin(seed(1)), {
    octaves: 7,
    frequency: 1.6,
    persistence: 0.56,
    name: 'puffs',
  })
  const vapour = n.turbulence(n.add(cover, n.multiply(puffs, 0.9)), {
    ...seed(2),
    amount: 0.04,
    frequency: 2,
    name: 'vapour',
  })
  const thickness = n.smoothstep(n.add(vapour, param('cover', 0, { min: -1, max: 1 })), {
    lower: -0.6,
    upper: 0.35,
  })
  return n.animate(thickness, { speed: 0.03, name: 'clouds' })
}

export function hills(): Field {
  const seed = seeds()
  const lumps = n.billow(n.perlin(seed(0)), {
    octaves: 4,
    frequency: 0.6,
    lacunarity: 3,
    persistence: 0.25,
    name: 'lumps',
  })
  const peaks = n.ridged(n.simplex(seed(1)), { frequency: 0.9, name: 'peaks' })
  const rolling = n.diamondSquare({ seed: 3, roughness: 0.52, levels: 9, name: 'rolling' })
  const high = n.smoothstep(rolling, { lower: 0, upper: 0.9 })
  return n.add(
    n.add(n.multiply(rolling, 0.4), n.scaleBias(lumps, { scale: 0.25, bias: 0.48 })),
    n.multiply(n.multiply(n.remap(peaks), high), 0.4),
    { name: 'hills' },
  )
}

/** A field with no middle or edge, for a sphere of radius 1. */
export function planet(): Field {
  const seed = seeds()
  const continents = n.add(
    n.fbm(n.simplex(seed(0)), { octaves: 16, frequency: 0.9, persistence: 0.53 }),
    -0.06,
    { name: 'continents' },
  )
  const ranges = n.remap(n.ridged(n.simplex(seed(1)), { octaves: 12, frequency: 2.5 }), {
    name: 'ranges',
  })
  const inland = n.smoothstep(continents, { upper: 0.35 })
  return n.add(n.multiply(continents, 0.5), n.multiply(n.multiply(ranges, inland), 0.45), {
    name: 'planet',
  })
}

/** A supershape, whose point is a longitude and a latitude. */
export function starfruit(): Field<'vector'> {
  const [longitude, latitude] = (['x', 'y'] as const).map((axis) =>
    n.component(n.position(), { axis }),
  )
  return n.supershape(longitude, latitude, {
    m: param('lobes', 5),
    n1: 2,
    n2: 6,
    n3: 6,
    name: 'starfruit',
  })
}
