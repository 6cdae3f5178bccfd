/**
 * `noiseloom/compat`: other libraries' own numbers and files, as ordinary fields. A library's noise is
 * a node with that library's hash and tables. Its other modules, and its files, become graphs of the
 * usual nodes, so they run on every engine and export to every language.
 */
export { goRandom } from './go-random.ts'
export * as libnoise from './libnoise/index.ts'
export { libnoiseGradient, libnoiseValue, libnoiseVoronoi } from './libnoise/sources.ts'
export { modelerNoise } from './noise-modeler/noise.ts'
export { fromNoiseModeler } from './noise-modeler/read.ts'
export { Noise, noisejsPerlin, noisejsSimplex } from './noisejs.ts'
export { noiseyOpenSimplex, noiseyPerlin, noiseySelect } from './noisey/nodes.ts'
export { fromNoisey } from './noisey/read.ts'
export { toNoisey } from './noisey/write.ts'
export { fromSimplexNoise, simplexNoise } from './simplex-noise.ts'
export * as synth from './synth/index.ts'
export { synthSimplex } from './synth/source.ts'
