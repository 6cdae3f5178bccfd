/** The terrain family: erosion, masks computed from heights, and material layers. */
export { erosion } from './erosion/index.ts'
export { gullies } from './gullies.ts'
export { layerWeight } from './layers.ts'
export { ambientOcclusion, curvature, shadow, slope } from './masks.ts'
