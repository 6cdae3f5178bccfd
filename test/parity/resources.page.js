import { heightmap } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'
import { fortyTables, ripples } from './resources.js'

/** A renderer, and the programs that it has linked. */
function watched(version) {
  const gl = document.createElement('canvas').getContext(version)
  const programs = []
  const link = gl.linkProgram.bind(gl)
  gl.linkProgram = (program) => {
    programs.push(program)
    link(program)
  }
  return { gl, programs, renderer: createRenderer(gl) }
}

export async function bakeForty(version, options) {
  const { gl, programs, renderer } = watched(version)
  const { data } = await renderer.bake(fortyTables(), options)
  const program = programs.at(-1)
  const samplers = Array.from(
    { length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) },
    (_, index) => gl.getActiveUniform(program, index),
  ).filter(({ type }) => type === gl.SAMPLER_2D).length
  renderer.dispose()
  return { data: [...data], samplers }
}

export async function swapImage(version) {
  const { programs, renderer } = watched(version)
  const results = []
  for (const turn of [0, 1]) {
    const field = heightmap({ pixels: ripples(20, Float32Array, turn) })
    const { data } = await renderer.bake(field, { width: 16 })
    results.push({ data: [...data], links: programs.splice(0).length })
  }
  renderer.dispose()
  return results
}
