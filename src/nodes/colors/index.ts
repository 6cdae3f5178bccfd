/** The colour family: nodes that build, blend and convert RGBA colours. */
export { blendColors, colorRamp, rgba, toColor, toVector } from './color.ts'
