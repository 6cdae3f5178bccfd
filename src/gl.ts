/** `noiseloom/gl`: draws and bakes fields with WebGL. */

export type { BakeOptions } from './bake/plan/options.ts'
export type { Heightmap } from './bake/run/arrays.ts'
export { createRenderer, type DrawOptions, type Renderer } from './engines/webgl/renderer.ts'
export type { RenderTarget } from './engines/webgl/targets.ts'
