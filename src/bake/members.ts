/** Which fields a bake has to make, and with which of the user's options. */

import { InputError, show } from '../compiler/errors.ts'
import { type Field, type FieldKind, isNode, type Node } from '../graph/field.ts'
import { checkLengths, checkOutputs, isLengthOutput, type Outputs } from '../graph/outputs.ts'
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
  /** The outputs that the user says are lengths, in the options or in the graph file. */
  readonly lengths?: readonly string[]
}

export function select(
  fields: Bakeable,
  options: Pick<PlanOptions, 'outputs' | 'lengths'>,
): Selection {
  const isSeveral = isPlainObject(fields) && Object.values(fields).some(isNode)
  const all = isSeveral
    ? checkOutputs(fields)
    : (checkField('bake', fields).outputs as Outputs | undefined)
  const candidates = isSeveral
    ? [all?.height ?? [], Object.values(all ?? {})].flat()
    : [fields as Node]
  const placed = candidates.map(withOwnGrid)
  const main = placed.find(({ bounds }) => bounds) ?? placed[0]
  const choices = all ?? { [main.kind === 'color' ? 'color' : 'height']: main }
  const { outputs: wanted, lengths: listed = isSeveral ? undefined : main.lengths } = options
  const lengths = listed === undefined ? undefined : checkLengths(listed, choices)
  if (wanted === undefined) return { main, all, lengths, named: isSeveral ? all : undefined }
  if (wanted === 'all') return { main, all, lengths, named: choices }
  if (!Array.isArray(wanted) || wanted.length === 0)
    throw new InputError(
      `outputs must be "all" or some names, such as height,color, not ${show(wanted)}.`,
    )
  const names = wanted.map((name) => checkChoice('output', name, Object.keys(choices)))
  return {
    main,
    all,
    lengths,
    named: Object.fromEntries(names.map((name) => [name, choices[name]])),
  }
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

/** Whether an output is a length, such as the depth of lakes, so that `scale` multiplies it. */
export const isLength = (name: string, { named = {}, all = named, lengths }: Selection): boolean =>
  isLengthOutput(name, all, lengths)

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
    if (isHeights(name, selection)) {
      const isLeftOut = selection.lengths && !isLength(name, selection)
      return { name, source, options: isLeftOut ? { ...own, scale: undefined } : own }
    }
    if (isLength(name, selection))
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
