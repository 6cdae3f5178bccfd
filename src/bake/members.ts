/** Which fields a bake has to make, and with which of the user's options. */

import { InputError, show } from '../compiler/errors.ts'
import { type Field, type FieldKind, isNode, type Node, ungroupedNodesOf } from '../graph/field.ts'
import { checkOutputs, type Outputs } from '../graph/outputs.ts'
import { checkChoice, checkField, isPlainObject } from '../graph/validate.ts'
import { asLayer } from '../nodes/terrain/layers.ts'
import type { Cut } from './cut.ts'
import { formatOf } from './encoding.ts'
import type { PlanOptions } from './options.ts'
import { withOwnGrid } from './own-samples.ts'
import type { Rounding } from './parts.ts'
import { withSuffixes } from './paths.ts'

export type Bakeable = Field<FieldKind> | Readonly<Record<string, Field<FieldKind>>>

/** One output, before it is planned. */
export interface Member {
  /** A bake of one field has one, with no name. */
  readonly name: string
  readonly source: Node
  readonly options: PlanOptions
  readonly rounding?: Rounding
  readonly cut?: Cut
}

export interface Selection {
  /** What a bake of one map would take. Its bounds and its samples are those of all. */
  readonly main: Node
  /** Nothing, if one map is asked for. */
  readonly named?: Outputs
  /** The outputs that there are to choose from. */
  readonly all?: Outputs
}

export function select(fields: Bakeable, wanted: PlanOptions['outputs']): Selection {
  const isSeveral = isPlainObject(fields) && Object.values(fields).some(isNode)
  const all = isSeveral
    ? checkOutputs(fields)
    : (checkField('bake', fields).outputs as Outputs | undefined)
  const candidates = isSeveral
    ? [all?.height ?? [], Object.values(all ?? {})].flat()
    : [fields as Node]
  const placed = candidates.map(withOwnGrid)
  const main = placed.find(({ bounds }) => bounds) ?? placed[0]
  if (wanted === undefined) return { main, all, named: isSeveral ? all : undefined }
  const choices = all ?? { [main.kind === 'color' ? 'color' : 'height']: main }
  if (wanted === 'all') return { main, all, named: choices }
  if (!Array.isArray(wanted) || wanted.length === 0)
    throw new InputError(
      `outputs must be "all" or some names, such as height,color, not ${show(wanted)}.`,
    )
  const names = wanted.map((name) => checkChoice('output', name, Object.keys(choices)))
  return { main, all, named: Object.fromEntries(names.map((name) => [name, choices[name]])) }
}

/** The options that are about heights, taken out. */
export const forOtherMaps = (options: PlanOptions): PlanOptions => ({
  ...options,
  scale: undefined,
  range: undefined,
  normals: undefined,
})

/** Whether the layers leave no ground uncovered: one has a mask of 1, and all above it are here too. */
export function coverAll(layers: readonly Node[]): boolean {
  const present = new Set(layers.map((layer) => asLayer(layer)?.args))
  const hasAll = (args: Node['args'] | undefined): boolean =>
    !!args && present.has(args) && (args.above === undefined || hasAll(asLayer(args.above)?.args))
  return [...present].some((args) => args?.mask === 1 && hasAll(args))
}

/** The output `height` holds heights. If the graph has none of that name, every scalar does that is no layer. */
export const isHeights = (name: string, { named = {}, all = named }: Selection): boolean =>
  Object.hasOwn(all, 'height')
    ? name === 'height'
    : all[name].kind === 'scalar' && !asLayer(all[name])

/** The depth of lakes is a length too, and so is a multiple of it. */
export function isDepth(field: unknown): boolean {
  const [top] = isNode(field) ? ungroupedNodesOf(field) : []
  if (top?.type.name === 'multiply') return isDepth(top.args.a) || isDepth(top.args.b)
  return top?.type.name === 'erosion' && top.args.output === 'water'
}

/** Each named output in the format that was asked for. */
export function plainMembers(selection: Selection, options: PlanOptions): Member[] {
  const { main, named } = selection
  if (!named) return [{ name: '', source: main, options }]
  const { output, depth = 16 } = options
  const format = formatOf(options)
  const fitted = options.range === 'fit' ? 'fit' : undefined
  const layers = Object.values(named).filter(asLayer)
  const top = format === 'r16' ? 65535 : format === 'png' ? 2 ** depth - 1 : undefined
  const rounding = top && layers.length > 1 ? { top, isWhole: coverAll(layers) } : undefined
  return Object.entries(named).map(([name, source]): Member => {
    const own = {
      ...options,
      output: typeof output === 'string' ? withSuffixes(output, [name]) : output,
    }
    if (isHeights(name, selection)) return { name, source, options: own }
    if (isDepth(source))
      return {
        name,
        source,
        options: { ...forOtherMaps(own), scale: options.scale, range: fitted },
      }
    if (!asLayer(source))
      return {
        name,
        source,
        options: { ...forOtherMaps(own), range: fitted },
      }
    return { name, source, options: { ...forOtherMaps(own), range: [0, 1] }, rounding }
  })
}
