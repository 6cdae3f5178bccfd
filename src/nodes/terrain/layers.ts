/** The `layerWeight` node, which divides the terrain among materials in order of priority. */
import { apply, literal, mul, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { type Context, isNode, type Node, type Scalar } from '../../graph/field.ts'

/**
 * Returns the layer node that a field is, looking inside groups, or undefined if it is not a layer.
 */
export function asLayer(value: unknown): Node | undefined {
  if (!isNode(value)) return undefined
  if (value.type.expand) return asLayer(value.type.expand(value.args))
  return value.type.isLayer ? value : undefined
}

const share = (value: Scalar, { read }: Context): Expr => apply('clamp', read(value), 0, 1)

/** Returns the fraction that a layer and all those above it leave uncovered. */
function uncoveredBy(above: Scalar | undefined, context: Context): Expr {
  if (above === undefined) return literal(1)
  const args = asLayer(above)?.args as { mask: Scalar; above?: Scalar } | undefined
  if (!args) return sub(1, share(above, context))
  return named(
    'uncovered',
    mul(uncoveredBy(args.above, context), sub(1, share(args.mask, context))),
  )
}

const STEEP = { type: 'layerWeight', mask: { type: 'perlin' } }

export const layerWeight = defineBuiltIn({
  name: 'layerWeight',
  description:
    "A layer's share of the ground: its mask, of what the layers above leave uncovered. Give the last a mask of 1, and the weights sum to one.",
  hints: { words: 'mask splat texture weight material paint', isMask: true },
  inputs: [
    { name: 'mask', kind: 'scalar', description: 'Where it is wanted, from 0 to 1.' },
    {
      name: 'above',
      kind: 'scalar',
      optional: true,
      description: 'The layerWeight that has priority over it.',
    },
  ],
  options: {},
  examples: [{ mask: 1, above: { type: 'layerWeight', mask: { type: 'simplex' }, above: STEEP } }],
  unit: () => 'ratio',
  isLayer: true,
  lower: ({ mask, above }, context) => mul(share(mask, context), uncoveredBy(above, context)),
})
