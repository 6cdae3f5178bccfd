/** Fields read from pixels. */
import {
  add,
  apply,
  call,
  componentsOf,
  construct,
  literal,
  mul,
  named,
  resize,
  sub,
  swizzle,
} from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import type { Context } from '../../graph/field.ts'
import { listOf } from '../../graph/lists.ts'
import { type Pixels, pixelsAs, resourceOf } from '../../graph/pixels.ts'
import { eased } from '../shared/hashing.ts'
import { resourceReader } from '../shared/readers.ts'

const pixelsOption = (view: 'colors' | 'values') => ({
  default: { width: 1, height: 1, data: [0] } as Pixels,
  data: pixelsAs(view),
  description: 'The picture.',
})

const OPTIONS = {
  bounds: {
    default: null as readonly number[] | null,
    data: listOf({ number: 'number' }, 4, 4),
    description:
      'Where it lies, as for a bake: pixel (0, 0) is at x0, y0. By default a pixel is a unit.',
  },
  interpolation: {
    default: 'linear',
    choices: ['nearest', 'linear', 'cubic', 'quintic', 'catmullRom'],
    description:
      'Cubic and quintic ease between two pixels. Catmull-Rom passes smoothly through four.',
  },
  edges: {
    default: 'clamp',
    choices: ['clamp', 'repeat', 'mirror'],
    description: 'What lies beyond it.',
  },
} as const

interface Args {
  readonly pixels: Pixels
  readonly bounds: readonly number[] | null
  readonly interpolation: (typeof OPTIONS.interpolation.choices)[number]
  readonly edges: (typeof OPTIONS.edges.choices)[number]
}

const readers = new WeakMap<Pixels, Fn>()

function readerOf(pixels: Pixels): Fn {
  if (!readers.has(pixels)) readers.set(pixels, resourceReader('pixel', resourceOf(pixels)))
  return readers.get(pixels) as Fn
}

/** A whole index, brought inside `count`. `span` is one less where the last pixel lies on the far edge, and so stands for the first of the next copy. */
function inside(index: Expr, count: number, span: number, edges: Args['edges']): Expr {
  const wrapped = apply('mod', add(index, 0.5), edges === 'repeat' ? span : 2 * span)
  const mirror = (count + span) / 2
  const folded = edges === 'repeat' ? wrapped : sub(mirror, apply('abs', sub(wrapped, mirror)))
  return apply('clamp', edges === 'clamp' ? index : apply('floor', folded), 0, count - 1)
}

function catmullRom([a, b, c, d]: Expr[], t: Expr, limits?: [number, number]): Expr {
  const cubic = add(mul(sub(b, c), 3), sub(d, a))
  const square = sub(sub(add(a, c), mul(b, 2)), cubic)
  const value = add(b, mul(mul(t, 0.5), add(sub(c, a), mul(t, add(square, mul(t, cubic))))))
  return limits ? apply('clamp', value, ...limits) : value
}

/** Columns are blended first. `limits` holds the overshoot of Catmull-Rom. */
export function sample(
  { pixels, bounds, interpolation, edges }: Args,
  context: Context,
  limits?: [number, number],
): Expr {
  const counts = [pixels.width, pixels.height]
  const spans = counts.map((count) => (bounds && pixels.inclusive ? count - 1 || 1 : count))
  const [x0, y0, x1, y1] = bounds ?? [0, 0, ...counts]
  const repeats = { clamp: 0, repeat: 1, mirror: 2 }[edges]
  context.wrap?.tiling?.fit(context, [(x1 - x0) * repeats, (y1 - y0) * repeats])
  const scaled = mul(
    sub(resize(context.point, 2), literal([x0, y0])),
    literal([spans[0] / (x1 - x0), spans[1] / (y1 - y0)]),
  )
  const at = named('at', add(scaled, interpolation === 'nearest' ? 0.5 : 0))
  const reach = { nearest: [0], catmullRom: [-1, 0, 1, 2] }[interpolation as string] ?? [0, 1]
  const [columns, rows] = componentsOf(apply('floor', at)).map((index, axis) =>
    reach.map((ahead) =>
      named(axis ? 'row' : 'column', inside(add(index, ahead), counts[axis], spans[axis], edges)),
    ),
  )
  const [across, down] = componentsOf(named('f', apply('fract', at)))
  function blend(values: Expr[], t: Expr): Expr {
    if (interpolation === 'nearest') return values[0]
    if (interpolation === 'catmullRom') return catmullRom(values, t, limits)
    return apply('mix', ...values, interpolation === 'linear' ? t : eased(t, interpolation))
  }
  return blend(
    columns.map((column) =>
      named(
        'blended',
        blend(
          rows.map((row) => call(readerOf(pixels), construct(column, row))),
          down,
        ),
      ),
    ),
    across,
  )
}

const checkArea = ({ bounds }: Args): string | undefined =>
  bounds && (bounds[0] === bounds[2] || bounds[1] === bounds[3])
    ? 'bounds have no area. Make x1 differ from x0, and y1 from y0.'
    : undefined

const SWATCH = {
  width: 3,
  height: 2,
  data: [1, 0.3, 0, 0.1, 0.5, 1, 1, 1, 0.4, 0, 0.2, 0.1, 0.8, 0, 0.6, 0.3, 0.9, 0.5],
}

export const image = defineBuiltIn({
  name: 'image',
  description: 'The colours of a picture.',
  inputs: [],
  options: { pixels: pixelsOption('colors'), ...OPTIONS },
  kind: 'color',
  examples: [
    { pixels: SWATCH, edges: 'repeat', interpolation: 'catmullRom' },
    { pixels: SWATCH, bounds: [0, 0, 2, 1], edges: 'mirror', interpolation: 'nearest' },
  ],
  jumps: 'The nearest pixel changes at once.',
  check: checkArea,
  lower(args, context) {
    const value = sample(args, context, [0, 1])
    const channels = componentsOf(value).length
    const color = swizzle(value, channels < 3 ? [0, 0, 0] : [0, 1, 2])
    return construct(color, channels % 2 ? 1 : swizzle(value, [channels - 1]))
  },
})

export const heightmap = defineBuiltIn({
  name: 'heightmap',
  description: 'The heights in a grid of numbers, or in the first channel of a picture.',
  inputs: [],
  options: { pixels: pixelsOption('values'), ...OPTIONS },
  examples: [
    {
      pixels: { width: 6, height: 3, data: SWATCH.data },
      bounds: [-1, -1, 3, 2],
      interpolation: 'cubic',
    },
  ],
  jumps: 'The nearest pixel changes at once.',
  check: checkArea,
  lower: (args, context) => swizzle(sample(args, context), [0]),
})
