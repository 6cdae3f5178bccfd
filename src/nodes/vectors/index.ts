/** The vector family: nodes that build, split and measure vectors. */
export { angle, component, dot, length, normalize, vector } from './vectors.ts'
