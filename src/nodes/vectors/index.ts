export { angle, component, dot, length, normalize, vector } from './vectors.ts'
