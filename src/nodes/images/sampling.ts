/** Builds the expressions that interpolate an image's pixels. */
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
} from '../../compiler/build.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import { allocateNumbers, fullScale, rangesOf } from '../../compiler/resource.ts'
import type { Context } from '../../graph/field.ts'
import { type Pixels, resourceOf } from '../../graph/pixels.ts'
import { type Edges, fillControlPoints, marginOf } from '../../simulation/spline.ts'
import { eased } from '../shared/hashing.ts'
import { resourceReader } from '../shared/readers.ts'
import { bSpline } from '../shared/splines.ts'

export const INTERPOLATIONS = [
  'nearest',
  'linear',
  'cubic',
  'quintic',
  'catmullRom',
  'spline',
] as const

export interface Picture {
  readonly pixels: Pixels
  readonly bounds: readonly number[] | null
  readonly interpolation: (typeof INTERPOLATIONS)[number]
  readonly edges: Edges
}

/** Returns the width and height of the bounds, in pixel steps. */
export const spansOf = ({ pixels, bounds }: Picture): number[] =>
  [pixels.width, pixels.height].map((count) =>
    bounds && pixels.inclusive ? count - 1 || 1 : count,
  )

export const boundsOf = ({ pixels, bounds }: Picture): readonly number[] =>
  bounds ?? [0, 0, pixels.width, pixels.height]

const readers = new WeakMap<Pixels, Fn>()

function readerOf(pixels: Pixels): Fn {
  if (!readers.has(pixels)) readers.set(pixels, resourceReader('pixel', resourceOf(pixels)))
  return readers.get(pixels) as Fn
}

interface Spline {
  readonly reader: Fn
  /** The least and the greatest sample of each channel. */
  readonly limits: number[][]
}

const splines = new WeakMap<object, Record<string, Spline>>()

/**
 * Returns a reader of the B-spline control points that interpolate the pixels. The result is
 * cached.
 */
function splineOf(picture: Picture): Spline {
  const { pixels, edges } = picture
  const counts = [pixels.width, pixels.height]
  const spans = spansOf(picture)
  const known = splines.get(pixels.data) ?? {}
  splines.set(pixels.data, known)
  const key = `${counts} ${spans} ${edges}`
  if (!known[key]) {
    const resource = resourceOf(pixels)
    const { data, channels } = resource
    const [width, height] = counts.map((count) => count + 2 * marginOf(edges))
    const points = allocateNumbers(Float32Array, width * height * channels)
    const scale = fullScale(data)
    fillControlPoints(points, (index) => data[index] / scale, counts, spans, channels, edges)
    const ranges = rangesOf(resource)
    known[key] = {
      reader: resourceReader('point', { ...resource, width, height, data: points }),
      limits: [0, 1].map((end) => ranges.map((range) => range[end])),
    }
  }
  return known[key]
}

/**
 * Maps an integer index into [0, count) by the edge mode. `span` is `count` − 1 if the last pixel
 * lies on the far edge, where it coincides with the first pixel of the next copy.
 */
function wrapIndex(index: Expr, count: number, span: number, edges: Edges): Expr {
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

/**
 * Interpolates the picture at the context's point: down each column, then across. `limits` clamps
 * the overshoot of Catmull-Rom.
 */
export function sample(picture: Picture, context: Context, limits?: [number, number]): Expr {
  const { pixels, interpolation, edges } = picture
  const spline = interpolation === 'spline' ? splineOf(picture) : undefined
  const margin = spline ? marginOf(edges) : 0
  const counts = [pixels.width, pixels.height].map((count) => count + 2 * margin)
  const spans = spansOf(picture)
  const [x0, y0, x1, y1] = boundsOf(picture)
  const repeats = { clamp: 0, repeat: 1, mirror: 2 }[edges]
  context.wrap?.fit(context, [(x1 - x0) * repeats, (y1 - y0) * repeats])
  const scaled = mul(
    sub(resize(context.point, 2), literal([x0, y0])),
    literal([spans[0] / (x1 - x0), spans[1] / (y1 - y0)]),
  )
  const pixelPoint = named('at', add(scaled, interpolation === 'nearest' ? 0.5 : margin))
  const isWide = spline || interpolation === 'catmullRom'
  const taps = isWide ? [-1, 0, 1, 2] : interpolation === 'nearest' ? [0] : [0, 1]
  const [columns, rows] = componentsOf(apply('floor', pixelPoint)).map((index, axis) =>
    taps.map((ahead) =>
      named(
        axis ? 'row' : 'column',
        wrapIndex(add(index, ahead), counts[axis], spans[axis], edges),
      ),
    ),
  )
  const [across, down] = componentsOf(named('f', apply('fract', pixelPoint)))
  function blend(values: Expr[], t: Expr): Expr {
    if (interpolation === 'nearest') return values[0]
    if (interpolation === 'spline') return bSpline(values, t)
    if (interpolation === 'catmullRom') return catmullRom(values, t, limits)
    return apply('mix', ...values, interpolation === 'linear' ? t : eased(t, interpolation))
  }
  const reader = spline?.reader ?? readerOf(pixels)
  const value = blend(
    columns.map((column) =>
      named(
        'blended',
        blend(
          rows.map((row) => call(reader, construct(column, row))),
          down,
        ),
      ),
    ),
    across,
  )
  return spline ? apply('clamp', value, ...spline.limits.map((end) => literal(end))) : value
}
