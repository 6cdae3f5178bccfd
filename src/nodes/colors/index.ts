export { blendColors, colorRamp, rgba, toColor, toVector } from './color.ts'
