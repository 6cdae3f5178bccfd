/** The `island` preset. */

import type { Field } from '../graph/field.ts'
import {
  abs,
  add,
  clamp,
  fbm,
  length,
  multiply,
  position,
  scaleBias,
  select,
  simplex,
  subtract,
  warp,
} from '../nodes/index.ts'

import { seeds } from './landscapes.ts'

/** Builds an island that lies within [-1, 1]², in an endless sea. Sea level is 0. */
export function island(): Field {
  const seed = seeds()
  const noise = (offset: number): Field => simplex(seed(offset))
  const square = (field: Field): Field => multiply(field, field)

  const dome = clamp(scaleBias(length(position()), { scale: -1.45, bias: 1 }), {
    lower: -0.75,
    upper: 0.6,
    name: 'dome',
  })
  const bays = fbm(noise(0), { octaves: 10, frequency: 1.3, persistence: 0.5, name: 'bays' })
  const land = add(dome, multiply(bays, 0.75), { name: 'land' })

  const crests = square(subtract(1, abs(noise(1))))
  const ranges = fbm(crests, { octaves: 2, frequency: 1.15, name: 'ranges' })
  const spurs = fbm(subtract(1, abs(noise(2))), {
    octaves: 8,
    frequency: 4.2,
    persistence: 0.44,
    name: 'spurs',
  })
  const rugged = multiply(scaleBias(ranges, { scale: 0.85, bias: 0.15 }), square(spurs), {
    name: 'rugged',
  })
  const inland = select(0, 1, land, { lower: 0.36, upper: 9, falloff: 0.44, name: 'inland' })

  const shape = add(multiply(land, 0.2), multiply(multiply(rugged, inland), 0.75), {
    name: 'shape',
  })
  const drift = (offset: number): Field => fbm(noise(offset), { octaves: 4, frequency: 3.5 })
  return warp(shape, drift(3), drift(4), { amount: 0.018, name: 'island' })
}
