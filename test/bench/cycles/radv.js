/** Compiles shaders with RADV, Mesa's Vulkan driver for AMD. Told a family, it needs no GPU. */
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { FAMILIES, USUAL_FAMILY } from './families.js'
import { MissingTool, run } from './programs.js'
import { writeAssembly, writeGlsl } from './spirv.js'

const MANIFESTS = '/usr/share/vulkan/icd.d'
/** A pipeline with a fragment shader needs some vertex shader. */
const VERTEX_SHADER = `#version 300 es
void main() { gl_Position = vec4(gl_VertexIndex & 1, gl_VertexIndex >> 1, 0, 1); }`

function findManifest() {
  const names = existsSync(MANIFESTS) ? readdirSync(MANIFESTS) : []
  const name = names.find((name) => /^radeon_icd\.(?!i686)/.test(name))
  if (!name) throw new MissingTool("Mesa's Vulkan driver for AMD")
  return join(MANIFESTS, name)
}

function start(family, folder) {
  const manifest = findManifest()
  if (!existsSync('/usr/include/vulkan/vulkan.h')) throw new MissingTool('vulkan.h')
  const program = join(folder, 'radv')
  const vertexFile = join(folder, 'vertex.spv')
  const shaderFile = join(folder, 'shader.spv')
  run('gcc', [fileURLToPath(new URL('radv.c', import.meta.url)), '-o', program, '-lvulkan'])
  writeGlsl(vertexFile, VERTEX_SHADER, 'vert')
  const env = {
    ...process.env,
    RADV_FORCE_FAMILY: family,
    VK_ICD_FILENAMES: manifest,
    VK_DRIVER_FILES: manifest,
    MESA_SHADER_CACHE_DISABLE: 'true',
    XDG_RUNTIME_DIR: folder,
  }

  // The driver does not start for a family that it does not know.
  const mesa = run(program, [], { env: { ...env, RADV_FORCE_FAMILY: USUAL_FAMILY } }).trim()
  const { architecture, leastMesa } = FAMILIES[family]
  if (Number.parseInt(mesa, 10) < leastMesa)
    throw new Error(
      `Mesa ${mesa} is too old for ${architecture}, which Mesa 22 prices as RDNA2. Use Mesa ${leastMesa} or later for ${family}.`,
    )

  /** Takes a fragment shader's `glsl`, or a compute shader's SPIR-V `assembly`. */
  function compile({ glsl, assembly }) {
    if (glsl) writeGlsl(shaderFile, glsl, 'frag')
    else writeAssembly(shaderFile, assembly)
    const output = run(program, glsl ? [shaderFile, vertexFile] : [shaderFile], { env })
    const lineEnd = output.indexOf('\n')
    const statistics = JSON.parse(output.slice(0, lineEnd))
    function statistic(name) {
      if (name in statistics) return statistics[name]
      throw new Error(`Mesa ${mesa} reports no "${name}", only: ${Object.keys(statistics)}.`)
    }
    return {
      listing: output.slice(lineEnd + 1),
      lanes: statistic('Lanes'),
      registers: statistic('VGPRs'),
      spills: statistic('Spilled VGPRs') + statistic('Spilled SGPRs'),
      // The compiler's own cycles, in our unit: a wave of 64 goes through the 32 lanes of the ALU twice.
      // It holds only where there is no loop, since the compiler guesses at iterations.
      estimate: statistic('Inverse Throughput') / 2,
    }
  }
  return { mesa, family, compile }
}

/** Returns `{ mesa, family, compile, close }`, where `mesa` is the version. */
export function openRadv(family) {
  if (!Object.hasOwn(FAMILIES, family))
    throw new Error(`No family "${family}". Use: ${Object.keys(FAMILIES).join(', ')}`)
  const folder = mkdtempSync(join(tmpdir(), 'noiseloom-cycles-'))
  const close = () => rmSync(folder, { recursive: true })
  try {
    return { ...start(family, folder), close }
  } catch (error) {
    close()
    throw error
  }
}
