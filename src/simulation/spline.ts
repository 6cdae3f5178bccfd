/**
 * Computes the control points of the cubic B-spline that passes through every sample of a grid. Its
 * curvature is continuous, so lighting shows no trace of the grid. The recursive filter is Unser's.
 */

export type Edges = 'clamp' | 'repeat' | 'mirror'

const POLE = Math.sqrt(3) - 2
/**
 * The samples of padding at each end of a line. The pole to this power is below float32's rounding
 * error.
 */
const REACH = 14

/**
 * Returns the extra control points on each side. A clamped edge continues its slope, which takes
 * one.
 */
export const marginOf = (edges: Edges): number => (edges === 'clamp' ? 1 : 0)

/**
 * Returns the sample at an `index` outside the line, according to `edges`. `span` is `count`, or
 * one less if the last sample lies on the far edge.
 */
function beyond(
  line: Float64Array,
  count: number,
  span: number,
  edges: Edges,
  index: number,
): number {
  const sampleAt = (inner: number): number => line[REACH + inner]
  if (edges === 'clamp') {
    const edge = index < 0 ? 0 : count - 1
    return count > 1 ? 2 * sampleAt(edge) - sampleAt(2 * edge - index) : sampleAt(0)
  }
  const period = edges === 'repeat' ? span : 2 * span
  const wrapped = ((index % period) + period) % period
  return sampleAt(Math.min(wrapped < count ? wrapped : count + span - 1 - wrapped, count - 1))
}

/**
 * Pads a line, then filters it forwards and backwards in place. `line` holds the samples from index
 * `REACH`, with `REACH` spare elements at each end.
 */
function filter(line: Float64Array, count: number, span: number, edges: Edges): void {
  for (let step = 1; step <= REACH; step++)
    for (const index of [-step, count - 1 + step])
      line[REACH + index] = beyond(line, count, span, edges, index)
  const last = line.length - 1
  line[0] /= 1 - POLE
  for (let position = 1; position <= last; position++) line[position] += POLE * line[position - 1]
  line[last] /= 1 - POLE
  for (let position = last - 1; position >= 0; position--)
    line[position] += POLE * line[position + 1]
}

const GAIN = (1 - POLE) ** 2

/**
 * Fills `points` with control points, filtering the rows and then the columns. `points` has
 * `channels` interleaved channels, and a margin (`marginOf`) on every side. `sampleAt` takes an
 * index into the interleaved samples.
 */
export function fillControlPoints(
  points: Float32Array,
  sampleAt: (index: number) => number,
  counts: readonly number[],
  spans: readonly number[],
  channels: number,
  edges: Edges,
): void {
  const [width, height] = counts
  const margin = marginOf(edges)
  const across = width + 2 * margin
  const [row, column] = counts.map((count) => new Float64Array(count + 2 * REACH))
  for (let channel = 0; channel < channels; channel++) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++)
        row[REACH + x] = sampleAt((y * width + x) * channels + channel)
      filter(row, width, spans[0], edges)
      for (let x = 0; x < across; x++)
        points[((y + margin) * across + x) * channels + channel] = GAIN * row[REACH - margin + x]
    }
    for (let x = 0; x < across; x++) {
      const columnStart = x * channels + channel
      for (let y = 0; y < height; y++)
        column[REACH + y] = points[columnStart + (y + margin) * across * channels]
      filter(column, height, spans[1], edges)
      for (let y = 0; y < height + 2 * margin; y++)
        points[columnStart + y * across * channels] = GAIN * column[REACH - margin + y]
    }
  }
}
