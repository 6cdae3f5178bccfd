/** `noiseloom/three`: fields in three.js, as node functions and as terrain. */

export { applyTerrain, type Terrain, type TerrainOptions } from './three/terrain.ts'
export { type FieldFunction, type TSLOptions, toTSL } from './three/tsl.ts'
