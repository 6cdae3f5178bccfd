/** `noiseloom/node`: bakes fields to arrays, streams and files, on any engine. */
export { type BakeReport, bake, type NodeBakeOptions as BakeOptions } from './bake.ts'
export { createBaker } from './engines/cpu.ts'
export { readImage } from './read-image.ts'
export {
  bakeTile,
  bakeTiles,
  type TileOptions,
  type TileSetReport,
} from './tiles/index.ts'
export type { TileSetOptions } from './tiles/set.ts'
