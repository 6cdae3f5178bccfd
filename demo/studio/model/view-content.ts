/** The fields that the views draw. Those of the same shape stay the same objects, whose shaders are kept. */
import { type GraphJSON, toJSON } from 'noiseloom'
import { type AnyField, fieldOf, outlineOf, type Place } from './graph.ts'
import { withParams } from './slider-params.ts'
import type { Layered, PaintRole } from './view-graph.ts'
import type { World } from './world.ts'

export interface Layer {
  readonly field: AnyField
  readonly params: Record<string, number>
}

export interface Layers {
  readonly land: Layer
  /** The land with its lakes filled. */
  readonly surface?: Layer
  readonly paint?: Layer & { readonly role: PaintRole }
}

export interface Live extends Layers {
  /** The land's guaranteed range. */
  readonly limits: readonly [number, number]
  readonly world: World & { readonly exaggeration: number }
  /** It is a selected node, and not the output. */
  readonly isPreview: boolean
  /** Two with the same identity look the same, whichever of their numbers are params. */
  readonly identity: string
}

/** Enough for a coarse and a full erosion, with and without a preview. */
const MOST_KEPT = 4
const kept = new Map<string, AnyField>()

const sorted = (_: string, value: unknown): unknown =>
  value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value

function build(graph: GraphJSON, role?: PaintRole): Layers {
  const outline = outlineOf(graph)
  const { params: used = {}, ...rest } = toJSON(outline)
  const shape = JSON.stringify(
    [rest, Object.entries(used).map(([name, { min, max }]) => [name, min, max])],
    sorted,
  )
  const whole = kept.get(shape) ?? fieldOf(graph)
  kept.delete(shape)
  kept.set(shape, whole)
  for (const old of kept.keys()) if (kept.size > MOST_KEPT) kept.delete(old)

  function layer(name: string): Layer | undefined {
    const [field, standIn] = [whole.outputs?.[name], outline.outputs?.[name]]
    if (!field || !standIn) return undefined
    const params = Object.entries(toJSON(standIn).params ?? {})
    return { field, params: Object.fromEntries(params.map(([key, { value }]) => [key, value])) }
  }
  const [land, surface, paint] = ['land', 'surface', 'paint'].map(layer)
  const isHeights = land?.field.kind === 'scalar'
  return {
    land: land as Layer,
    surface: isHeights ? surface : undefined,
    paint: isHeights || role === 'draped' ? paint && role && { ...paint, role } : undefined,
  }
}

export function layersOf({ graph, role }: Layered, tuned: readonly Place[]): Layers {
  try {
    return build(withParams(graph, tuned), role)
  } catch {
    // Some nodes, such as tileable, need plain numbers. A real fault is thrown again here.
    return build(graph, role)
  }
}
