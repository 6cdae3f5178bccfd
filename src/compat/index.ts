/** `noiseloom/compat`: other libraries' own numbers, as ordinary fields. */
export * as libnoise from './libnoise/index.ts'
export { libnoiseGradient, libnoiseValue, libnoiseVoronoi } from './libnoise/sources.ts'
