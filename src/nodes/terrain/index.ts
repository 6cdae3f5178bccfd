export { layerWeight } from './layers.ts'
export { ambientOcclusion, curvature, shadow, slope } from './masks.ts'
