/**
 * The fields that the views draw. Graphs that differ only in their params' values get the same
 * field objects, so their compiled shaders are reused.
 */
import { type GraphJSON, toJSON } from 'noiseloom'
import { type AnyField, fieldOf, fieldWithoutImages, type NodeAddress } from './graph.ts'
import { withSliderParams } from './slider-params.ts'
import type { PaintRole, ViewGraph } from './view-graph.ts'
import type { World } from './world.ts'

/** A field, with the values of its params. */
export interface BoundField {
  readonly field: AnyField
  readonly params: Record<string, number>
}

export interface ViewFields {
  readonly land: BoundField
  /** The land with its lakes filled. */
  readonly surface?: BoundField
  readonly paint?: BoundField & { readonly role: PaintRole }
}

export interface ViewContent extends ViewFields {
  /** The land's guaranteed range. */
  readonly limits: readonly [number, number]
  readonly world: World & { readonly exaggeration: number }
  /** The land is the selected node, and not the graph's output. */
  readonly isPreview: boolean
  /**
   * Equal for contents that look the same, even if they differ in which numbers are params. The
   * terrain is rebuilt only when it changes.
   */
  readonly identity: string
}

/**
 * The size of the cache of fields: enough for a coarse and a full erosion, with and without a
 * preview.
 */
const MAX_CACHED_FIELDS = 4
const cachedFields = new Map<string, AnyField>()

/** A replacer for `JSON.stringify` that makes the order of keys irrelevant. */
const sortKeys = (_: string, value: unknown): unknown =>
  value?.constructor === Object ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)) : value

function build(graph: GraphJSON, role?: PaintRole): ViewFields {
  const withoutImages = fieldWithoutImages(graph)
  const { params: used = {}, ...rest } = toJSON(withoutImages)
  const shape = JSON.stringify(
    [rest, Object.entries(used).map(([name, { min, max }]) => [name, min, max])],
    sortKeys,
  )
  const whole = cachedFields.get(shape) ?? fieldOf(graph)
  cachedFields.delete(shape)
  cachedFields.set(shape, whole)
  for (const old of cachedFields.keys())
    if (cachedFields.size > MAX_CACHED_FIELDS) cachedFields.delete(old)

  function boundField(name: string): BoundField | undefined {
    const field = whole.outputs?.[name]
    const standIn = withoutImages.outputs?.[name]
    if (!field || !standIn) return undefined
    const params = Object.entries(toJSON(standIn).params ?? {})
    return { field, params: Object.fromEntries(params.map(([key, { value }]) => [key, value])) }
  }
  const [land, surface, paint] = ['land', 'surface', 'paint'].map(boundField)
  const isHeights = land?.field.kind === 'scalar'
  return {
    land: land as BoundField,
    surface: isHeights ? surface : undefined,
    paint: isHeights || role === 'draped' ? paint && role && { ...paint, role } : undefined,
  }
}

/** Loads the fields, with params for the numbers of the `tuned` nodes where that is possible. */
export function viewFieldsOf(
  { graph, role }: ViewGraph,
  tuned: readonly NodeAddress[],
): ViewFields {
  try {
    return build(withSliderParams(graph, tuned), role)
  } catch {
    // Some nodes, such as tileable, refuse params. If the graph is wrong in another way, this
    // throws again.
    return build(graph, role)
  }
}
