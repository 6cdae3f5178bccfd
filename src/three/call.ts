/** A call of a bound field, as a node of three.js. Its own `glslFn` cannot be handed a texture. */
import { code, nodeObject, texture } from 'three/tsl'
import { Node, type NodeBuilder, WebGPUCoordinateSystem } from 'three/webgpu'
import { GLSL_300 } from '../languages/glsl300.ts'
import { WGSL } from '../languages/wgsl.ts'
import { type Binding, type Source, unfailing } from './binding.ts'

/** One node for each text, so that a shader holds it once. */
const includes = new WeakMap<Source, Node>()

class CallNode extends Node {
  readonly point: Node
  readonly table: Node
  readonly #binding: Binding

  constructor(binding: Binding, point: Node, refresh: () => void) {
    super(binding.type)
    this.point = point
    this.table = texture(binding.table).onObjectUpdate(unfailing(refresh))
    this.#binding = binding
  }

  override generate(builder: NodeBuilder): string {
    const isWgsl = builder.renderer.coordinateSystem === WebGPUCoordinateSystem
    const source = this.#binding.source(isWgsl ? WGSL : GLSL_300)
    const include = includes.get(source) ?? code(source.code)
    includes.set(source, include)
    include.build(builder)
    const textures = [this.table, ...source.textures.map((one) => texture(one))]
    const args = [
      this.point.build(builder),
      ...textures.map((one) => one.build(builder, 'property')),
    ]
    return `${this.#binding.name}(${args.join(', ')})`
  }
}

/** `refresh` runs before each draw. */
export const callBinding = <Type>(binding: Binding, point: Node, refresh: () => void): Node<Type> =>
  nodeObject(new CallNode(binding, point, refresh)) as never
