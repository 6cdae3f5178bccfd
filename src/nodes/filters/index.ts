/** The filter family: nodes that depend on their source's slope or neighbourhood. */
export { convolve, morph } from './filters.ts'
export { gradient, hillshade, normal } from './gradient.ts'
