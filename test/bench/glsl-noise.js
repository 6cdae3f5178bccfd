/** What the shader benchmarks compare with. */
import { createRequire } from 'node:module'
import glslify from 'glslify'

/** The GLSL of one of glsl-noise's modules, such as `simplex/2d`. */
export const glslNoise = (path) =>
  glslify.file(createRequire(import.meta.url).resolve(`glsl-noise/${path}.glsl`))
