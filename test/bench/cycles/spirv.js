/** Translates GLSL and WGSL into SPIR-V, which is what Mesa's AMD compiler takes. */
import { fileURLToPath } from 'node:url'
import { findDawn, setupsFor } from '#src/platform/dawn/drivers.ts'
import { MissingTool, run } from './programs.js'

/** Writes a GLSL ES 3.00 shader to `path`. `stage` is `vert` or `frag`. */
export function writeGlsl(path, glsl, stage) {
  // These let Vulkan take GLSL that has loose uniforms, and no bindings or locations.
  const relaxed = ['-R', '--auto-map-bindings', '--auto-map-locations']
  run('glslangValidator', ['-V', ...relaxed, '--stdin', '-S', stage, '-o', path], {
    input: glsl.replace('#version 300 es', '#version 450'),
  })
}

/** Writes SPIR-V assembly to `path`. */
export function writeAssembly(path, assembly) {
  const [, version] = /^; Version: (\S+)/m.exec(assembly)
  run('spirv-as', ['--target-env', `spv${version}`, '-o', path, '-'], { input: assembly })
}

/**
 * Returns the SPIR-V assembly that Dawn, Chromium's WebGPU, makes of each compute shader. Dawn runs on
 * SwiftShader, since it crashes on an AMD driver that has no GPU.
 */
export async function assemblyOfWgsl(shaders) {
  if (!findDawn()) throw new MissingTool('the package webgpu')
  const { value: setup } = await setupsFor({ driver: 'swiftshader' }).next()
  if (!setup) throw new MissingTool('a browser with SwiftShader')
  const output = run(
    process.execPath,
    [fileURLToPath(new URL('dawn-process.js', import.meta.url))],
    {
      input: JSON.stringify(shaders),
      env: { ...process.env, ...setup.env },
    },
  )
  const dumps = output.match(/^; SPIR-V\n(?:(?:;| *%| *Op).*\n|\n)+/gm) ?? []
  if (dumps.length !== shaders.length)
    throw new Error(`Dawn printed ${dumps.length} modules of SPIR-V for ${shaders.length} shaders.`)
  return dumps
}
