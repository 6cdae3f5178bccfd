/** The shaping family: nodes that remap, blend or select values without moving the point. */
export { curve, terrace } from './curves.ts'
export { choose, select } from './select.ts'
export { blend, exponent, invert, remap, smoothstep, step } from './shaping.ts'
export { ease, floor, wave } from './waves.ts'
