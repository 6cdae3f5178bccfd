/** Decides which of a bake's named outputs are lengths, and so are multiplied by `scale`. */
import { checkLengths, isLengthOutput } from '../../graph/outputs.ts'
import { asLayer } from '../../nodes/terrain/layers.ts'
import { choicesOf, type Selection } from './selection.ts'

export interface LengthOptions {
  /** The named outputs that `scale` multiplies, besides `height`. Default: the graph file's list, or those made from an erosion's water. */
  readonly lengths?: readonly string[]
}

/** A selection, with the user's list of lengths from the options or the graph file, if there is one. */
export interface SelectionWithLengths extends Selection, LengthOptions {}

export function withLengths(
  selection: Selection,
  { lengths }: LengthOptions,
): SelectionWithLengths {
  const { main, all } = selection
  // A field's own list is about its own outputs, and not about other fields that it is baked beside.
  const listed = lengths === undefined && all === main.outputs ? main.lengths : lengths
  return listed === undefined
    ? selection
    : { ...selection, lengths: checkLengths(listed, choicesOf(selection)) }
}

/** The output `height` holds heights. If the graph has none of that name, every scalar does that is no layer. */
export function isHeights(name: string, selection: Selection): boolean {
  const choices = choicesOf(selection)
  return Object.hasOwn(choices, 'height')
    ? name === 'height'
    : choices[name].kind === 'scalar' && !asLayer(choices[name])
}

/** Whether an output is known to be a length, such as the depth of lakes. */
export const isLength = (name: string, selection: SelectionWithLengths): boolean =>
  isLengthOutput(name, choicesOf(selection), selection.lengths)

/** Whether `scale` multiplies an output. It always multiplies a single field, which has no name. */
export const isScaled = (name: string, selection: SelectionWithLengths): boolean =>
  !name || isLength(name, selection) || (!selection.lengths && isHeights(name, selection))
