/** Terrain for WebGLRenderer, whose materials are changed by editing their shaders' text. */
import {
  type Material,
  MeshDepthMaterial,
  MeshDistanceMaterial,
  type Texture,
  type WebGLProgramParametersWithUniforms,
} from 'three'
import { GLSL_300 } from '../languages/glsl300.ts'
import { floatLiteral } from '../languages/literals.ts'
import type { Binding } from './binding.ts'
import type { Land } from './land.ts'

type Program = WebGLProgramParametersWithUniforms

const after = (shader: string, chunk: string, code: string): string =>
  shader.replace(`#include <${chunk}>`, (line) => `${line}\n${code}`)

/** Writes calls for one stage, and then all that they need. Functions that read one texture share its sampler. */
function stageOf({ uniforms }: Program, samplers: Map<Texture, string>) {
  const parts = new Set<string>()
  function samplerOf(texture: Texture): string {
    const id = samplers.get(texture) ?? `terrainMap${samplers.size}`
    samplers.set(texture, id)
    uniforms[id] = { value: texture }
    parts.add(`uniform highp sampler2D ${id};`)
    return id
  }
  return {
    call(binding: Binding, point: string): string {
      const { code, textures } = binding.source(GLSL_300)
      parts.add(code)
      return `${binding.name}(${[point, ...[binding.table, ...textures].map(samplerOf)].join(', ')})`
    },
    head: (): string => `varying highp vec2 vTerrainPoint;\n${[...parts].join('\n')}\n`,
  }
}

function edit(program: Program, { height, slope, color, placement }: Land, isLit: boolean): void {
  const samplers = new Map<Texture, string>()
  const [vertex, fragment] = [stageOf(program, samplers), stageOf(program, samplers)]
  const across = `vec2(${placement.across.map(floatLiteral).join(', ')})`
  const raise = `mat4 terrainMatrix = modelMatrix;
#ifdef USE_INSTANCING
terrainMatrix *= instanceMatrix;
#endif
${placement.isPrecise ? 'terrainMatrix[3] -= modelMatrix[3];' : ''}
vTerrainPoint = (terrainMatrix * vec4(transformed, 1.0)).xz * ${across};
transformed += inverse(mat3(terrainMatrix))[1] * ${floatLiteral(placement.up)} * ${vertex.call(height, 'vTerrainPoint')};`
  program.vertexShader = vertex.head() + after(program.vertexShader, 'begin_vertex', raise)
  if (!isLit) return

  const pixel = 'vec3(vTerrainPoint, max(length(dFdx(vTerrainPoint)), length(dFdy(vTerrainPoint))))'
  const light = `#ifndef FLAT_SHADED
vec2 terrainSlope = ${fragment.call(slope, pixel)};
normal = normalize(mat3(viewMatrix) * vec3(-terrainSlope.x, 1.0, -terrainSlope.y));
#ifdef DOUBLE_SIDED
normal *= faceDirection;
#endif
nonPerturbedNormal = normal;
#if defined(USE_NORMALMAP_TANGENTSPACE)
tbn[2] = normal;
#endif
#endif`
  const paint = color ? `diffuseColor *= sRGBTransferEOTF(${fragment.call(color, pixel)});` : ''
  program.fragmentShader =
    fragment.head() +
    after(after(program.fragmentShader, 'normal_fragment_begin', light), 'color_fragment', paint)
}

type Hooks = Pick<Material, 'onBeforeCompile' | 'customProgramCacheKey'>

/** What a material did before it was terrain. */
const originals = new WeakMap<Material, Hooks>()

/** `from` is the material that it is a copy of, whose hooks a copy lacks. */
export function patchClassic<Kind extends Material>(
  material: Kind,
  land: Land,
  from: Material = material,
  isLit = true,
): Kind {
  const own = originals.get(from) ?? from
  const { onBeforeCompile, customProgramCacheKey } = own
  originals.set(material, { onBeforeCompile, customProgramCacheKey })
  material.onBeforeCompile = (program, renderer) => {
    onBeforeCompile.call(material, program, renderer)
    edit(program, land, isLit)
  }
  const key = JSON.stringify([
    land.bindings.map(({ name }) => name),
    land.placement,
    `${onBeforeCompile}`,
  ])
  material.customProgramCacheKey = () => key + customProgramCacheKey.call(material)
  return material
}

/** WebGLRenderer draws shadows with materials of their own. */
export const shadowMaterials = (land: Land) => ({
  customDepthMaterial: patchClassic(new MeshDepthMaterial(), land, undefined, false),
  customDistanceMaterial: patchClassic(new MeshDistanceMaterial(), land, undefined, false),
})
