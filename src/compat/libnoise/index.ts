export { billow, perlin, ridgedMulti, rotatePoint, turbulence } from './modules.ts'
export { normalMap, render } from './renderers.ts'
