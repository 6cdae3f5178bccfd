/** `noiseloom/webgpu`: draws and bakes fields with WebGPU. */

export type { Volume, VolumeOptions } from './bake/volumes.ts'
export { createRenderer, type DrawOptions, type Renderer } from './engines/webgpu/renderer.ts'
export type { RenderTarget } from './engines/webgpu/targets.ts'
