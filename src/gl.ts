/** `noiseloom/gl`: draws and bakes fields with WebGL. */

export type { Heightmap } from './bake/collect.ts'
export type { BakeOptions } from './bake/job.ts'
export { createRenderer, type DrawOptions, type Renderer } from './engines/webgl/renderer.ts'
export type { RenderTarget } from './engines/webgl/targets.ts'
