/** The noise family: seeded random fields, most of them defined on a lattice of cells. */
export { cellular } from './cellular.ts'
export { diamondSquare } from './diamond-square.ts'
export { glslNoise } from './glsl-noise.ts'
export { openSimplex } from './open-simplex.ts'
export { perlin } from './perlin.ts'
export { simplex } from './simplex.ts'
export { value, white } from './value.ts'
