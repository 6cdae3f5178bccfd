/** `noiseloom/node`: bakes fields to arrays, streams and files, on any engine. */

export { type BakeReport, bake, type NodeBakeOptions as BakeOptions } from './platform/bake.ts'
export { createBaker } from './platform/index.ts'
export { loadHeightmap, readImage } from './platform/read-image.ts'
export {
  bakeTile,
  bakeTiles,
  type TileOptions,
  type TileSetOptions,
  type TileSetReport,
} from './platform/tiles/index.ts'
