/**
 * The control points of the cubic B-spline that passes through every sample of a grid. Its curvature
 * has no jumps, so lighting shows no trace of the grid. The recursive filter is Unser's.
 */

export type Edges = 'clamp' | 'repeat' | 'mirror'

const POLE = Math.sqrt(3) - 2
/** The pole to this power is below float32's rounding. */
const REACH = 14

/** Beyond a clamped edge a slope goes on, so the spline needs one more point there. */
export const marginOf = (edges: Edges): number => (edges === 'clamp' ? 1 : 0)

/** `span` is one less than the count where the last sample lies on the far edge. */
function beyond(
  line: Float64Array,
  count: number,
  span: number,
  edges: Edges,
  index: number,
): number {
  const at = (inner: number): number => line[REACH + inner]
  if (edges === 'clamp') {
    const edge = index < 0 ? 0 : count - 1
    return count > 1 ? 2 * at(edge) - at(2 * edge - index) : at(0)
  }
  const period = edges === 'repeat' ? span : 2 * span
  const wrapped = ((index % period) + period) % period
  return at(Math.min(wrapped < count ? wrapped : count + span - 1 - wrapped, count - 1))
}

/** `line` holds the samples from `REACH` on, with as much room on either side. */
function filter(line: Float64Array, count: number, span: number, edges: Edges): void {
  for (let step = 1; step <= REACH; step++)
    for (const index of [-step, count - 1 + step])
      line[REACH + index] = beyond(line, count, span, edges, index)
  const last = line.length - 1
  line[0] /= 1 - POLE
  for (let at = 1; at <= last; at++) line[at] += POLE * line[at - 1]
  line[last] /= 1 - POLE
  for (let at = last - 1; at >= 0; at--) line[at] += POLE * line[at + 1]
}

const GAIN = (1 - POLE) ** 2

/** Fills `points`, which has the margin on every side, and so many channels. `sampleAt` takes a number's index. */
export function fillControlPoints(
  points: Float32Array,
  sampleAt: (index: number) => number,
  counts: readonly number[],
  spans: readonly number[],
  channels: number,
  edges: Edges,
): void {
  const [[width, height], margin] = [counts, marginOf(edges)]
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
      const at = x * channels + channel
      for (let y = 0; y < height; y++)
        column[REACH + y] = points[at + (y + margin) * across * channels]
      filter(column, height, spans[1], edges)
      for (let y = 0; y < height + 2 * margin; y++)
        points[at + y * across * channels] = GAIN * column[REACH - margin + y]
    }
  }
}
