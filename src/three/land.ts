/** What a terrain's shaders read, whichever kind of material they belong to. */
import { resize, swizzle } from '../compiler/build.ts'
import { createNode } from '../graph/define.ts'
import type { Field, Node, NodeType, Value } from '../graph/field.ts'
import { gradient } from '../nodes/filters/gradient.ts'
import { Binding } from './binding.ts'
import type { Controls } from './controls.ts'

/**
 * A node that reads its source at the point's x and y. The point's z carries the size of the pixel,
 * which differs for each pixel.
 */
const SHADED: NodeType = {
  name: 'shaded',
  description: '',
  inputs: [{ name: 'source', kind: 'any', description: '' }],
  options: { fade: { default: false, description: '' } },
  examples: [],
  lower: ({ source, fade }, { read, point, wrap }) =>
    read(source as Value, {
      point: resize(point, 2),
      footprint: fade ? swizzle(point, [2]) : undefined,
      wrap,
    }),
}

export interface Placement {
  /** The field's units per unit of the scene, along x and z. */
  readonly across: readonly number[]
  /** The scene's units per unit of height. */
  readonly up: number
  /** Whether points are offsets from the mesh, and not from the scene's origin. */
  readonly isPrecise: boolean
}

export class Land {
  readonly height: Binding
  readonly slope: Binding
  readonly color?: Binding
  readonly placement: Placement
  /** Brings the tables up to date. */
  readonly refresh: () => void

  constructor(
    { height, color, fade }: { height: Node; color?: Node; fade?: boolean },
    controls: Controls,
    placement: Placement,
    origin: () => readonly number[],
  ) {
    const shading = (source: unknown): Binding =>
      new Binding(createNode(SHADED, { source, fade }), 3, controls)
    this.placement = placement
    this.height = new Binding(height, 2, controls)
    this.slope = shading(gradient(height as Field))
    this.color = color && shading(color)
    this.refresh = () => {
      const point = origin()
      for (const binding of this.bindings) binding.update(point)
    }
    this.refresh()
  }

  get bindings(): Binding[] {
    return [this.height, this.slope, this.color ?? []].flat()
  }
}
