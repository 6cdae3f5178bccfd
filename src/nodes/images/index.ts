export { heightmap, image } from './images.ts'
