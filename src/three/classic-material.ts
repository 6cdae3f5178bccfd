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

type ShaderParameters = WebGLProgramParametersWithUniforms

/** Inserts `code` after the `#include` of one of three.js's shader chunks. */
const after = (shader: string, chunk: string, code: string): string =>
  shader.replace(`#include <${chunk}>`, (line) => `${line}\n${code}`)

/**
 * Collects the code of one shader stage: `call` returns a call, and `head` the declarations that the
 * calls need. Functions that read one texture share its sampler.
 */
function stageOf({ uniforms }: ShaderParameters, samplers: Map<Texture, string>) {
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

/** Edits a material's shaders to raise the vertices and, if `isLit`, to set the normal and the colour. */
function edit(
  program: ShaderParameters,
  { height, slope, color, placement }: Land,
  isLit: boolean,
): void {
  const samplers = new Map<Texture, string>()
  const vertex = stageOf(program, samplers)
  const fragment = stageOf(program, samplers)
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

/** Each patched material's hooks from before it was patched. */
const originals = new WeakMap<Material, Hooks>()

/**
 * Makes a classic material draw the land. If it is a clone, `from` is its original, since cloning
 * drops the hooks.
 */
export function patchClassic<Kind extends Material>(
  material: Kind,
  land: Land,
  from: Material = material,
  isLit = true,
): Kind {
  const unpatched = originals.get(from) ?? from
  const { onBeforeCompile, customProgramCacheKey } = unpatched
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
