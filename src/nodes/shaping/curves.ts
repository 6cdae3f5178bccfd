/** Nodes that reshape values through a list of points. */
import { add, apply, div, literal, mul, named, sub } from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { listOf } from '../../graph/lists.ts'
import { SOURCE } from '../arithmetic/arithmetic.ts'
import { eachComponent } from './shaping.ts'

type Point = readonly [input: number, output: number]
/** The slopes at a segment's start and end, as the rise over the segment's whole length. */
type Slopes = readonly [start: number, end: number]

const MAX_POINTS = 256

function checkDistinct(name: string, values: readonly number[]): string | undefined {
  const duplicate = values.find((value, index) => values.indexOf(value) !== index)
  return duplicate === undefined
    ? undefined
    : `${name} has ${duplicate} twice. Remove one, or move it.`
}

/**
 * Evaluates cubic Hermite segments through `points`, constant beyond the ends. It sums every
 * segment's rise up to `value`, so it needs no search.
 */
function spline(
  value: Expr,
  points: readonly Point[],
  slopesOf: (segment: number) => Slopes,
): Expr {
  let sum = literal(points[0][1])
  const extremes = points.map(([, output]) => output)
  for (const [segment, [to, end]] of points.slice(1).entries()) {
    const [from, start] = points[segment]
    const [a, endSlope] = slopesOf(segment)
    // Over t in [0, 1], the segment rises by at + bt² + ct³.
    const b = 3 * (end - start) - 2 * a - endSlope
    const c = a + endSlope - 2 * (end - start)
    const t = named('t', apply('clamp', div(sub(value, from), to - from), 0, 1))
    const bend = Math.abs(c) > 1e-14 ? add(mul(t, c), b) : literal(b)
    sum = add(sum, mul(t, Math.abs(b) + Math.abs(c) > 1e-14 ? add(mul(t, bend), a) : a))
    // Collect the extremes: the roots of the slope a + 2bt + 3ct², in a form that also holds for c
    // = 0.
    const roots = [1, -1].map((sign) => a / (sign * Math.sqrt(b * b - 3 * a * c) - b))
    for (const x of [...roots, -b / (1.5 * c)])
      if (x > 0 && x < 1) extremes.push(start + x * (a + x * (b + x * c)))
  }
  // The clamp changes no value; it tells the range pass bounds that it cannot infer.
  return apply('clamp', sum, Math.min(...extremes), Math.max(...extremes))
}

/** The slope at a point by Fritsch and Butland's rule, which never overshoots. */
function monotoneSlope(points: readonly Point[], index: number): number {
  const [before, after] = [index - 1, index].map((first) => {
    const [a, b] = [points[first], points[first + 1]]
    return a && b ? (b[1] - a[1]) / (b[0] - a[0]) : undefined
  })
  if (before === undefined || after === undefined) return before ?? (after as number)
  return before * after > 0 ? (2 * before * after) / (before + after) : 0
}

export const curve = defineBuiltIn({
  name: 'curve',
  description: 'Maps values through a curve. Beyond its ends it is level.',
  hints: { words: 'levels curves spline transfer shaper' },
  inputs: [SOURCE],
  options: {
    points: {
      default: [
        [-1, -1],
        [1, 1],
      ] as readonly Point[],
      data: listOf({ input: 'number', output: 'number' }, 2, MAX_POINTS),
      description: 'What the curve passes through, in any order.',
      hints: { holds: 'curve', levelOf: 'source' },
    },
    interpolation: {
      default: 'monotone',
      choices: ['monotone', 'linear', 'cardinal'],
      description:
        'Monotone is smooth and never overshoots. Cardinal ignores the spacing of the inputs.',
    },
    tension: {
      default: 0.5,
      fixed: true,
      description: "Scales a cardinal curve's slopes: 0.5 is Catmull-Rom, and 1 is libnoise.",
      hints: { span: [0, 1], isRare: true },
    },
  },
  examples: ['monotone', 'linear', 'cardinal'].map((interpolation) => ({
    source: { type: 'perlin' },
    points: [
      [-1, -1],
      [-0.2, -0.1],
      [0.1, 0],
      [0.5, 0.9],
      [1, 0.4],
    ],
    interpolation,
  })),
  check: ({ points }) =>
    checkDistinct(
      'points',
      points.map(([input]) => input),
    ),
  lower({ source, points: unsorted, interpolation, tension }, { read }) {
    const points = unsorted.toSorted(([a], [b]) => a - b)
    const output = (index: number): number =>
      points[Math.max(0, Math.min(index, points.length - 1))][1]
    function slopeAt(segment: number, index: number): number {
      if (interpolation === 'linear') return output(segment + 1) - output(segment)
      if (interpolation === 'cardinal') return tension * (output(index + 1) - output(index - 1))
      return monotoneSlope(points, index) * (points[segment + 1][0] - points[segment][0])
    }
    return eachComponent(read(source), (value) =>
      spline(value, points, (segment) => [
        slopeAt(segment, segment),
        slopeAt(segment, segment + 1),
      ]),
    )
  },
})

export const terrace = defineBuiltIn({
  name: 'terrace',
  description: 'Cuts slopes into shelves that start level and steepen towards the next.',
  hints: { words: 'steps strata plateau stratify mesa' },
  inputs: [SOURCE],
  options: {
    levels: {
      default: [-1, -0.5, 0, 0.5, 1] as readonly number[],
      data: listOf({ number: 'number' }, 2, MAX_POINTS),
      description: 'The height of each shelf. Values beyond them are clamped.',
      hints: { levelOf: 'source' },
    },
    invert: { default: false, description: 'Starts steep and ends level instead.' },
  },
  examples: [
    { source: { type: 'perlin' } },
    { source: { type: 'perlin' }, levels: [-0.8, 0, 0.3, 0.9], invert: true },
  ],
  check: ({ levels }) => checkDistinct('levels', levels),
  lower({ source, levels, invert }, { read }) {
    const points = levels.toSorted((a, b) => a - b).map((level): Point => [level, level])
    return eachComponent(read(source), (value) =>
      spline(value, points, (segment) => {
        const steep = 2 * (points[segment + 1][0] - points[segment][0])
        return invert ? [steep, 0] : [0, steep]
      }),
    )
  },
})
