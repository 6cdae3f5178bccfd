/** `noiseloom/gl`: draws and bakes fields with WebGL. */

export type { BakeOptions } from './bake/plan/options.ts'
export type { Heightmap } from './bake/run/arrays.ts'
export { createRenderer, type DrawOptions, type Renderer } from './renderers/webgl/renderer.ts'
export type { RenderTarget } from './renderers/webgl/targets.ts'
