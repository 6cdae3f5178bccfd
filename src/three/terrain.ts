/**
 * `applyTerrain`. `land` binds the heights, their slopes and a colour; `classic-material` and
 * `node-material` put those into a material, one for each of three.js's renderers. This file joins
 * them to a mesh.
 */
import { type Material, type Mesh, Vector3 } from 'three'
import type { NodeMaterial } from 'three/webgpu'
import { checkNumber, checkOptionNames } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { sampler } from '../engines/reference/sampler.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind, Node } from '../graph/field.ts'
import { groundOf } from '../graph/ground.ts'
import { programInputs } from '../graph/lower.ts'
import { unfailing } from './binding.ts'
import { patchClassic, shadowMaterials } from './classic-material.ts'
import { type ControlOptions, type Controls, controlsOf, settingsOf } from './controls.ts'
import { Land } from './land.ts'
import { terrainNodes } from './node-material.ts'
import { checkOrigin } from './tsl.ts'

export interface TerrainOptions extends ControlOptions {
  /**
   * A colour field, which multiplies the material's own colour. Default: the field's output `color`,
   * if it has one. Pass `null` for none.
   */
  readonly color?: Field<FieldKind> | null
  /** The scene's units per unit of the field, both across and up. Default 1. */
  readonly scale?: number
  /** The field's point at the scene's origin. Change its numbers to move the land under the scene. */
  readonly origin?: readonly number[]
  /** Keeps the land exact however far the mesh is from the scene's origin. */
  readonly precise?: boolean
  /** Fades what is finer than a pixel out of the normals and the colour, so that distant land does not shimmer. */
  readonly fade?: boolean
}

export interface Terrain extends Controls {
  /** Returns the land's y at a place in the scene, assuming that the mesh is flat. */
  heightAt(x: number, z: number): number
}

const OPTIONS = ['color', 'scale', 'origin', 'precise', 'fade', 'params', 'time']

type OriginalProperties = Pick<Material, 'onBeforeRender'> & Pick<NodeMaterial, 'colorNode'>

/** The original properties of each material that has been made terrain. */
const originals = new WeakMap<Material, OriginalProperties>()

function materialOf(mesh: Mesh): Material {
  if (!mesh?.isMesh) throw new InputError(`applyTerrain needs a Mesh first, not ${show(mesh)}.`)
  const { material } = mesh
  if (Array.isArray(material))
    throw new InputError('applyTerrain needs a mesh with one material, not a list.')
  if (!('isShaderMaterial' in material)) return material
  throw new InputError(
    'applyTerrain needs a mesh with one of the built-in materials, or a node material. For a ShaderMaterial, use toShader.',
  )
}

function checkKind(name: string, value: unknown, kind: FieldKind): Node {
  const field = checkField(`applyTerrain's ${name}`, value)
  if (field.kind === kind) return field
  const remedy = kind === 'color' ? 'Paint it with colorRamp' : 'Give a colour as the option color'
  throw new InputError(
    `applyTerrain's ${name} must be a ${kind} field, not a ${field.kind} one. ${remedy}.`,
  )
}

/**
 * Raises a mesh along the scene's y by a field that lies over its x and z, with exact normals,
 * shadows and colour. It changes the mesh's material, or a copy if that is terrain already.
 */
export function applyTerrain(mesh: Mesh, field: Field, options: TerrainOptions = {}): Terrain {
  const meshMaterial = materialOf(mesh)
  const height = checkKind('height', field, 'scalar')
  checkOptionNames('applyTerrain', options, OPTIONS)
  const { color: paint = height.outputs?.color, origin = [0, 0], precise, fade } = options
  const color = paint ? checkKind('color', paint, 'color') : undefined
  const up = checkNumber('scale', options.scale ?? 1, { min: 1e-12 })
  // Georeferenced land has its heights in metres, and so has the scene.
  const across = [...(groundOf(height)?.metres ?? [1, 1])].map((metres) => 1 / (metres * up))
  const pointAt = (x: number, z: number): number[] =>
    [x, z].map((place, axis) => checkOrigin(origin)[axis] + place * across[axis])

  const controls = controlsOf(color ? [height, color] : [height], options)
  const land = new Land(
    { height, color, fade },
    controls,
    { across, up, isPrecise: !!precise },
    () => {
      const { elements } = mesh.matrixWorld
      return precise ? pointAt(elements[12], elements[14]) : pointAt(0, 0)
    },
  )

  const material = originals.has(meshMaterial) ? meshMaterial.clone() : meshMaterial
  const { onBeforeRender, colorNode = null } =
    originals.get(meshMaterial) ?? (meshMaterial as NodeMaterial)
  originals.set(material, { onBeforeRender, colorNode })
  Object.assign(material, terrainNodes(land, colorNode), { needsUpdate: true })
  // WebGPURenderer tells classic materials apart by their text properties, and not by their nodes.
  if (!('isNodeMaterial' in material))
    Object.assign(patchClassic(material, land, meshMaterial), { terrainId: land.height.table.uuid })
  // The geometry's own bounds are those of the flat mesh.
  Object.assign(mesh, { material, frustumCulled: false, castShadow: true, receiveShadow: true })
  Object.assign(mesh, shadowMaterials(land))
  material.onBeforeRender = (...args) => {
    onBeforeRender.apply(material, args)
    unfailing(land.refresh)()
  }
  const { onBeforeShadow } = mesh
  mesh.onBeforeShadow = (...args) => {
    onBeforeShadow.apply(mesh, args)
    unfailing(land.refresh)()
  }

  const { list } = programInputs(height)
  return {
    ...controls,
    heightAt: (x, z) =>
      mesh.getWorldPosition(new Vector3()).y +
      up *
        sampler(
          height as Field,
          settingsOf(controls, list),
        )(...(pointAt(x, z) as [number, number])),
  }
}
