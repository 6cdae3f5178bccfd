/** The image family: fields that interpolate a grid of pixels. */
export { heightmap, image } from './images.ts'
