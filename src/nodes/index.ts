/** The catalogue. A node exported here is in the library, graph files, docs and parity suite. */
export { animate } from './animate.ts'
export {
  abs,
  add,
  clamp,
  divide,
  max,
  min,
  mod,
  multiply,
  power,
  scaleBias,
  subtract,
} from './arithmetic.ts'
export { cellular } from './cellular.ts'
export { colorRamp, rgba } from './color.ts'
export { curve, terrace } from './curves.ts'
export { affine, at, displace, project, rotate, scale, translate, warp } from './domain.ts'
export { fbm } from './fractal.ts'
export { glslNoise } from './glsl-noise.ts'
export { gradient, hillshade, normal } from './gradient.ts'
export { billow, eroded, hybrid, pingPong, ridged } from './multifractals.ts'
export { openSimplex } from './open-simplex.ts'
export { checkerboard, cylinders, spheres } from './patterns.ts'
export { perlin } from './perlin.ts'
export { select } from './select.ts'
export { blend, exponent, invert, remap, smoothstep, step } from './shaping.ts'
export { simplex } from './simplex.ts'
export { tileable } from './tileable.ts'
export { turbulence } from './turbulence.ts'
export { value, white } from './value.ts'
export { constant, position, time } from './values.ts'
export { component, length, vector } from './vectors.ts'
