// The `libnoise` namespace: libnoise's modules and renderers, built from nodes.

export { billow, perlin, ridgedMulti, rotatePoint, turbulence } from './modules.ts'
export { normalMap, render } from './renderers.ts'
