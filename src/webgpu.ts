/** `noiseloom/webgpu`: draws and bakes fields with WebGPU. */

export type { VolumeOptions } from './bake/plan/options.ts'
export type { Volume } from './bake/run/arrays.ts'
export { createRenderer, type DrawOptions, type Renderer } from './renderers/webgpu/renderer.ts'
export type { RenderTarget } from './renderers/webgpu/targets.ts'
