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
export { blocks, rectangles } from './blocks.ts'
export { cellular } from './cellular.ts'
export { blendColors, colorRamp, rgba, toColor, toVector } from './color.ts'
export { curve, terrace } from './curves.ts'
export { diamondSquare } from './diamond-square.ts'
export { affine, at, displace, rotate, scale, translate, warp } from './domain.ts'
export { metaballs, nearest, polygon } from './figures.ts'
export { convolve, morph } from './filters.ts'
export { pixelate, reflect, repeat } from './folds.ts'
export { fbm } from './fractal.ts'
export { glslNoise } from './glsl-noise.ts'
export { gradient, hillshade, normal } from './gradient.ts'
export { ifs } from './ifs.ts'
export { heightmap, image } from './images.ts'
export { billow, eroded, hybrid, pingPong, ridged } from './multifractals.ts'
export { openSimplex } from './open-simplex.ts'
export { checkerboard, cylinders, spheres } from './patterns.ts'
export { perlin } from './perlin.ts'
export { project } from './project.ts'
export { regions } from './regions.ts'
export { choose, select } from './select.ts'
export { blend, exponent, invert, remap, smoothstep, step } from './shaping.ts'
export { simplex } from './simplex.ts'
export { superformula, supershape } from './superformula.ts'
export { tileable } from './tileable.ts'
export { turbulence } from './turbulence.ts'
export { value, white } from './value.ts'
export { constant, position, time } from './values.ts'
export { angle, component, dot, length, normalize, vector } from './vectors.ts'
export { ease, floor, wave } from './waves.ts'
