/** `noiseloom/gl`: draws and bakes fields with WebGL. */
export type { BakeOptions } from '../bake/job.ts'
export type { Heightmap } from '../bake/tally.ts'
export { createRenderer, type DrawOptions, type Renderer } from './renderer.ts'
export type { RenderTarget } from './targets.ts'
