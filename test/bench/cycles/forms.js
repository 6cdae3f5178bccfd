/** A subject's shader in each form, as the product writes it for hardware. */
import { toShader } from 'noiseloom'
import { planJob } from '#src/bake/plan/map.ts'
import { patchFunction } from '#src/engines/gpu-common/patch.ts'
import * as webgl from '#src/engines/webgl/bake-shader.ts'
import * as webgpu from '#src/engines/webgpu/bake-shader.ts'
import { compile } from '#src/graph/lower.ts'
import { spacingOf } from '#src/jobs/anchor-spacing.ts'
import { GLSL_300 } from '#src/languages/glsl300.ts'
import { writePicture } from '#src/renderers/webgl/painter.ts'
import { fragmentShader, SIZE } from './subjects.js'
import { boundsObserver, latticeRowObservers, observeWaves, WAVE_LANES } from './waves.js'

export const BASELINE = 'glsl-noise'

/** A desktop GPU, as WebGL 2 reports it. */
const HARDWARE = {
  renderer: 'AMD Radeon',
  isWebGL2: true,
  language: GLSL_300,
  uniformRows: 1008,
  varyingRows: 30,
  hasFloatTextures: true,
}
const FLOAT_ATTACHMENTS = 4
/** A wave of fragments is taken to be a square. */
const FRAGMENTS_ACROSS = Math.sqrt(WAVE_LANES)

const singleSample = (glsl) => ({ glsl, samples: 1, waves: [{ givens: [], share: 1 }] })

function planned(field, bounds) {
  const job = planJob(field, { width: SIZE, bounds, time: 0.37 })
  const compiled = compile(job.field, 2, job.settings)
  const inputs = compiled.params.inputs(job.settings)
  return { compiled, inputs, grid: job.grid, spacing: spacingOf(job) }
}

function patchObservers(bake, program, rows) {
  const patchFn = patchFunction(bake.compiled.main, program.shader, rows)
  return latticeRowObservers(patchFn, { ...bake, program })
}

function webglBake(bake) {
  const { program, patch, shader } = webgl.bakeShader(
    bake.compiled,
    webgl.anchorsPerDrawAt(bake.spacing),
    HARDWARE,
    FLOAT_ATTACHMENTS,
  )
  const { width, height, widened } = patch
  const observers = widened ? patchObservers(bake, program, height) : []
  const waves = observeWaves(observers, bake.grid, [width, height], FRAGMENTS_ACROSS)
  return { glsl: shader, samples: width * height, waves }
}

function webgpuBake(bake) {
  const anchoring = webgpu.anchoringOf(bake.spacing)
  const { program, patch, code } = webgpu.bakeShader(bake.compiled, anchoring)
  const [width, height] = patch
  const observers = [
    ...(width > 1 ? patchObservers(bake, program, height) : []),
    boundsObserver(bake.grid, patch),
  ]
  const across = Math.min(webgpu.WORKGROUP[0], WAVE_LANES)
  const waves = observeWaves(observers, bake.grid, patch, across)
  return { wgsl: code, samples: width * height, waves }
}

/** By form: the `glsl` or the `wgsl`, the `samples` of one invocation, and how its `waves` behave. */
export function formsOf({ field, bounds, baseline }) {
  const bake = planned(field, bounds)
  return {
    [BASELINE]: singleSample(fragmentShader(baseline)),
    snippet: singleSample(fragmentShader(toShader(field).code)),
    live: singleSample(writePicture(HARDWARE, bake.compiled).shader),
    'WebGL bake': webglBake(bake),
    'WebGPU bake': webgpuBake(bake),
  }
}
