export { convolve, morph } from './filters.ts'
export { gradient, hillshade, normal } from './gradient.ts'
