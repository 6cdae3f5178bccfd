/** Decides what differs from one output of a bake to the next: its file, its grid, and how its values are scaled. */

import { withSuffixes } from '../../base/file-names.ts'
import type { Node } from '../../graph/field.ts'
import type { Rounding } from '../../jobs/parts.ts'
import { asLayer } from '../../nodes/terrain/layers.ts'
import { isHeights, isScaled, type SelectionWithLengths } from '../plan/lengths.ts'
import { sourcesOf } from '../plan/selection.ts'
import type { Cut } from './cut.ts'
import { formatOf } from './encoding.ts'
import type { FilePlanOptions } from './options.ts'

/** The options that say where an output's samples lie. */
export type Extent = Pick<FilePlanOptions, 'width' | 'height' | 'bounds' | 'inclusive'>

/** The options that say what an output's values become. */
export type Treatment = Pick<FilePlanOptions, 'scale' | 'normals' | 'range' | 'depth'>

/** One output, before it is planned. */
export interface OutputSpec extends Treatment {
  /** Empty, if a single field is baked. */
  readonly name: string
  readonly source: Node
  readonly extent: Extent
  /** The path of its file, or the stream. Undefined for an array. */
  readonly output: FilePlanOptions['output']
  readonly rounding?: Rounding
  readonly cut?: Cut
}

/** Whether the layers leave no ground uncovered: one has a mask of 1, and all above it are here too. */
export function coverAll(layers: readonly Node[]): boolean {
  const present = new Set(layers.map((layer) => asLayer(layer)?.args))
  const hasAll = (args: Node['args'] | undefined): boolean =>
    !!args && present.has(args) && (args.above === undefined || hasAll(asLayer(args.above)?.args))
  return [...present].some((args) => args?.mask === 1 && hasAll(args))
}

/** In an integer file, the weights of two or more layers are rounded together. */
function roundingOf(
  { named = {} }: SelectionWithLengths,
  options: FilePlanOptions,
): Rounding | undefined {
  const format = formatOf(options)
  const layers = Object.values(named).filter(asLayer)
  const top = format === 'r16' ? 65535 : format === 'png' ? 2 ** (options.depth ?? 16) - 1 : 0
  return top && layers.length > 1 ? { top, isWhole: coverAll(layers) } : undefined
}

/** Returns each output in the format that was asked for. `range` and `normals` are meant for the heights alone. */
export function plainSpecs(
  selection: SelectionWithLengths,
  options: FilePlanOptions,
  extent: Extent,
): OutputSpec[] {
  const { output, range, normals, depth } = options
  const rounding = roundingOf(selection, options)
  return sourcesOf(selection).map(({ name, source }): OutputSpec => {
    const scale = isScaled(name, selection) ? options.scale : undefined
    const path = typeof output === 'string' ? withSuffixes(output, [name]) : output
    const spec = { name, source, extent, output: path, scale, depth }
    if (!name || isHeights(name, selection)) return { ...spec, range, normals }
    if (asLayer(source)) return { ...spec, range: [0, 1], rounding }
    return { ...spec, range: range === 'fit' ? 'fit' : undefined }
  })
}
