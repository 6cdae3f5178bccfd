/** Terrain for WebGPURenderer, which takes these nodes from classic materials too. */
import {
  cameraViewMatrix,
  Fn,
  faceDirection,
  materialColor,
  materialNormal,
  modelWorldMatrix,
  modelWorldMatrixInverse,
  normalFlat,
  normalViewGeometry,
  positionLocal,
  sRGBTransferEOTF,
  vec2,
  vec3,
  vec4,
} from 'three/tsl'
import { DoubleSide, type MeshPhysicalNodeMaterial, type Node as ShaderNode } from 'three/webgpu'
import type { Binding } from './binding.ts'
import { callBinding } from './call.ts'
import type { Land } from './land.ts'

type Nodes = Partial<
  Pick<
    MeshPhysicalNodeMaterial,
    'positionNode' | 'normalNode' | 'colorNode' | 'clearcoatNormalNode'
  >
>

/**
 * Returns the nodes that make a material draw the land. `baseColor` is the material's own colour node,
 * if it has one.
 */
export function terrainNodes(
  { height, slope, color, placement, refresh }: Land,
  baseColor: Nodes['colorNode'],
): Nodes {
  const point = modelWorldMatrix
    .mul(vec4(positionLocal, placement.isPrecise ? 0 : 1))
    .xz.mul(vec2(placement.across[0], placement.across[1]))
  const pixel = vec3(point, point.dFdx().length().max(point.dFdy().length()))
  const call = <Type>(binding: Binding, where: ShaderNode): ShaderNode<Type> =>
    callBinding(binding, where, refresh)

  const up = modelWorldMatrixInverse.mul(vec4(0, placement.up, 0, 0)).xyz
  const rise = call<'vec2'>(slope, pixel).negate().toVar()
  const normal = cameraViewMatrix.mul(vec4(rise.x, 1, rise.y, 0)).xyz.normalize()
  const facing = (direction: ShaderNode<'vec3'>): ShaderNode<'vec3'> =>
    Fn(({ material }) =>
      material?.side === DoubleSide ? direction.mul(faceDirection) : direction,
    )()
  const paint = color && call<'vec4'>(color, pixel).toVar()
  return {
    positionNode: positionLocal.add(up.mul(call<'float'>(height, point))),
    normalNode: Fn(({ material }) => {
      const { flatShading, normalMap, bumpMap } = material as MeshPhysicalNodeMaterial
      if (flatShading) return materialNormal
      // A map tilts the land's normal as it would have tilted the flat mesh's.
      const tilt = normalMap || bumpMap ? materialNormal.sub(facing(normalViewGeometry)) : 0
      return facing(normal).add(tilt).normalize()
    })(),
    clearcoatNormalNode: Fn(({ material }) =>
      (material as MeshPhysicalNodeMaterial).flatShading ? normalFlat : facing(normal),
    )(),
    colorNode: paint
      ? vec4(sRGBTransferEOTF(paint.rgb) as ShaderNode<'vec3'>, paint.a).mul(
          vec4((baseColor ?? materialColor) as ShaderNode<'vec4'>),
        )
      : baseColor,
  }
}
