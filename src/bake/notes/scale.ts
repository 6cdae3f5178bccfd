/** Says which named outputs `scale` left as they were, since a length among them would be silently too small. */
import { asLayer } from '../../nodes/terrain/layers.ts'
import type { Output } from '../plan/index.ts'
import type { LengthOptions, SelectionWithLengths } from '../plan/lengths.ts'

/** `unscaled` are the outputs that `scale` does not multiply. */
export function scaleNotes(
  unscaled: readonly Pick<Output, 'name' | 'source' | 'rounding'>[],
  selection: SelectionWithLengths,
  { scale = 1 }: { readonly scale?: number },
): string[] {
  // A user who has listed the lengths knows which they are.
  if (scale === 1 || selection.lengths) return []
  const names = unscaled
    .filter(
      ({ name, source, rounding }) =>
        name && source.kind === 'scalar' && !rounding && !asLayer(source),
    )
    .map(({ name }) => name)
  return names.length > 0
    ? [
        `--scale multiplies only heights and other lengths, and not ${names.join(', ')}. To choose, list every output that is a length in --lengths.`,
      ]
    : []
}

export const unusedLengthsNotes = ({ lengths }: LengthOptions, isNamed: boolean): string[] =>
  lengths && !isNamed ? ['No named outputs are baked, so --lengths had no effect.'] : []
