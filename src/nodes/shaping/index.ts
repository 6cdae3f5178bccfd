export { curve, terrace } from './curves.ts'
export { choose, select } from './select.ts'
export { blend, exponent, invert, remap, smoothstep, step } from './shaping.ts'
export { ease, floor, wave } from './waves.ts'
