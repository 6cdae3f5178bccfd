/** The catalogue. A node exported here is in the library, graph files, docs and parity suite. */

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
} from './arithmetic/arithmetic.ts'
export { blendColors, colorRamp, rgba, toColor, toVector } from './colors/color.ts'
export { convolve, morph } from './filters/filters.ts'
export { gradient, hillshade, normal } from './filters/gradient.ts'
export { fbm } from './fractals/fbm.ts'
export { billow, eroded, hybrid, pingPong, ridged } from './fractals/multifractals.ts'
export { heightmap, image } from './images/images.ts'
export { constant, position, time } from './inputs/values.ts'
export { cellular } from './noise/cellular.ts'
export { diamondSquare } from './noise/diamond-square.ts'
export { glslNoise } from './noise/glsl-noise.ts'
export { openSimplex } from './noise/open-simplex.ts'
export { perlin } from './noise/perlin.ts'
export { simplex } from './noise/simplex.ts'
export { value, white } from './noise/value.ts'
export { blocks, rectangles } from './patterns/blocks.ts'
export { metaballs, nearest, polygon } from './patterns/figures.ts'
export { ifs } from './patterns/ifs.ts'
export { checkerboard, cylinders, spheres } from './patterns/patterns.ts'
export { regions } from './patterns/regions.ts'
export { superformula, supershape } from './patterns/superformula.ts'
export { curve, terrace } from './shaping/curves.ts'
export { choose, select } from './shaping/select.ts'
export { blend, exponent, invert, remap, smoothstep, step } from './shaping/shaping.ts'
export { ease, floor, wave } from './shaping/waves.ts'
export { animate } from './transforms/animate.ts'
export { pixelate, reflect, repeat } from './transforms/folds.ts'
export { affine, at, displace, rotate, scale, translate, warp } from './transforms/maps.ts'
export { project } from './transforms/project.ts'
export { tileable } from './transforms/tileable.ts'
export { turbulence } from './transforms/turbulence.ts'
export { angle, component, dot, length, normalize, vector } from './vectors/vectors.ts'
