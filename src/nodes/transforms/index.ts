/** The transform family: nodes that read their source at another point, time or wrap. */
export { animate } from './animate.ts'
export { affine, at, displace, rotate, scale, translate, warp } from './coordinates.ts'
export { pixelate, reflect, repeat } from './folds.ts'
export { project } from './project.ts'
export { tileable } from './tileable.ts'
export { turbulence } from './turbulence.ts'
