/** A three.js node that calls a bound field. three.js's own `glslFn` cannot be passed a texture. */
import { code, nodeObject, texture } from 'three/tsl'
import { Node, type NodeBuilder, WebGPUCoordinateSystem } from 'three/webgpu'
import { GLSL_300 } from '../languages/glsl300.ts'
import { WGSL } from '../languages/wgsl.ts'
import { type Binding, type ShaderSource, unfailing } from './binding.ts'

/** One code node for each source, so that a shader includes the source only once. */
const includes = new WeakMap<ShaderSource, Node>()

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
    const textures = [this.table, ...source.textures.map((item) => texture(item))]
    const args = [
      this.point.build(builder),
      ...textures.map((item) => item.build(builder, 'property')),
    ]
    return `${this.#binding.name}(${args.join(', ')})`
  }
}

/** Returns a node that calls `binding` at `point`. `refresh` runs before each draw. */
export const callBinding = <Type>(binding: Binding, point: Node, refresh: () => void): Node<Type> =>
  nodeObject(new CallNode(binding, point, refresh)) as never
