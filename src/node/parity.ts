/** Measures baked samples against the float64 reference. */
import { sampler } from '../api/sampler.ts'
import { type Job, pointOf } from '../bake/job.ts'
import { type Bounds, type Field, nodesOf } from '../graph/field.ts'
import { range } from '../graph/range.ts'

/** Of the field's range: one step of a 16-bit file. */
export const TOLERANCE = 2 ** -16
const MOST_AT_JUMPS = 0.001
/** In samples: how near a jump must be for float32 to land on its other side. */
const JUMP_REACH = 2 ** -10

export interface Parity {
  /** The greatest error, as a share of the field's range. */
  readonly error: number
  readonly worst?: { readonly point: number[]; readonly expected: number; readonly actual: number }
  /** Samples left out because they lie at a declared jump. */
  readonly atJumps: number
  readonly passed: boolean
}

export function measureParity({ field, grid, settings }: Job, data: ArrayLike<number>): Parity {
  const sample = sampler(field as Field, settings)
  const at = (i: number, j: number): number => sample(...(pointOf(grid, i, j) as [number, number]))
  const indexOf = (place: number): [number, number] => [
    place % grid.width,
    Math.floor(place / grid.width),
  ]
  const expected = Array.from(data, (_, place) => at(...indexOf(place)))
  const [low, high] = range(field, { params: settings.params, time: settings.time })
  const span = Number.isFinite(high - low)
    ? high - low
    : expected.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  const mayJump = [...nodesOf(field)].some(({ type }) => type.jumps)

  /** Nothing held in float32 can do better than its own rounding. */
  const errorOf = (actual: number, wanted: number): number => {
    const excess = Math.abs(actual - wanted) - Math.abs(Math.fround(wanted) - wanted)
    return excess <= 0 ? 0 : excess / span || Infinity
  }
  /** A slope changes the value alike on both sides of a sample. A jump does not. */
  const isAtJump = (place: number, error: number): boolean => {
    const [i, j] = indexOf(place)
    const bend = (di: number, dj: number): number =>
      Math.abs(at(i + di, j + dj) + at(i - di, j - dj) - 2 * expected[place])
    return Math.max(bend(JUMP_REACH, 0), bend(0, JUMP_REACH)) > (error * span) / 2
  }

  let error = 0
  let worst: Parity['worst']
  let atJumps = 0
  for (const [place, wanted] of expected.entries()) {
    const here = errorOf(data[place], wanted)
    if (here > TOLERANCE && mayJump && isAtJump(place, here)) atJumps++
    else if (here > error) {
      error = here
      worst = { point: pointOf(grid, ...indexOf(place)), expected: wanted, actual: data[place] }
    }
  }
  return {
    error,
    worst,
    atJumps,
    passed: error <= TOLERANCE && atJumps <= MOST_AT_JUMPS * data.length,
  }
}

export interface Trial {
  readonly name: string
  readonly bounds: Bounds
  readonly time: number
}

/** The places and times at which parity is promised, for a grid of `size` samples over `bounds`. */
export function trialsOver([x0, y0, x1, y1]: Bounds, size: number): Trial[] {
  const [width, height] = [x1 - x0, y1 - y0]
  const moved = (x: number, y: number): Bounds => [
    x0 + x * width,
    y0 + y * height,
    x1 + x * width,
    y1 + y * height,
  ]
  return [
    { name: 'at home', bounds: moved(0, 0), time: 0 },
    { name: 'at negative coordinates', bounds: moved(-7.31, -3.87), time: 1.7 },
    { name: '10^9 samples out', bounds: moved(1e9 / size + 0.31, -1e9 / size + 0.13), time: 1.7 },
    { name: 'after 30 days', bounds: moved(0.013, 0.007), time: 30 * 86400 + 0.37 },
  ]
}
