/**
 * Grids of heights, with filters and resampling. A node here is a point of a grid. When a grid is
 * doubled, every second node of the result coincides with a node of the original.
 */

export interface Shape {
  readonly width: number
  readonly height: number
}

export interface Grid extends Shape {
  readonly data: Float32Array
}

export const gridOf = ({ width, height }: Shape): Grid => ({
  width,
  height,
  data: new Float32Array(width * height),
})

export const copyOf = (grid: Grid): Grid => ({ ...grid, data: grid.data.slice() })

/**
 * Clamps with comparisons, which is faster than `Math.min` and `Math.max`: they must handle NaN and
 * −0.
 */
export function clamp(value: number, min: number, max: number): number {
  if (value < min) return min
  if (value > max) return max
  return value
}

export const smoothstep = (from: number, to: number, value: number): number => {
  const t = clamp((value - from) / (to - from), 0, 1)
  return t * t * (3 - 2 * t)
}

/** Halves the resolution: keeps every second node, after a 3×3 tent filter. */
export function halved({ width, height, data }: Grid): Grid {
  const half = gridOf({ width: (width + 1) >> 1, height: (height + 1) >> 1 })
  for (let y = 0, to = 0; y < height; y += 2) {
    const row = y * width
    const up = y > 0 && y < height - 1 ? width : 0
    for (let x = 0; x < width; x += 2) {
      const node = row + x
      const left = x > 0 && x < width - 1 ? 1 : 0
      const sides = data[node - left] + data[node + left] + data[node - up] + data[node + up]
      const corners =
        data[node - up - left] +
        data[node - up + left] +
        data[node + up - left] +
        data[node + up + left]
      half.data[to++] = (4 * data[node] + 2 * sides + corners) / 16
    }
  }
  return half
}

/** Doubles the resolution by cubic B-spline subdivision, which is smooth and never overshoots. */
export function doubled({ width, height, data }: Grid): Grid {
  const twice = gridOf({ width: 2 * width - 1, height: 2 * height - 1 })
  const line = new Float64Array(width)
  for (let y = 0, to = 0; y < twice.height; y++) {
    const row = (y >> 1) * width
    const up = y > 0 && y < twice.height - 1 ? width : 0
    for (let x = 0, node = row; x < width; x++, node++)
      line[x] =
        y & 1
          ? (data[node] + data[node + width]) / 2
          : (data[node - up] + 6 * data[node] + data[node + up]) / 8
    twice.data[to++] = line[0]
    for (let x = 1; x < width; x++) {
      twice.data[to++] = (line[x - 1] + line[x]) / 2
      twice.data[to++] = x < width - 1 ? (line[x - 1] + 6 * line[x] + line[x + 1]) / 8 : line[x]
    }
  }
  return twice
}

/**
 * Halves or doubles a grid until it has this width. If it already does, it is returned uncopied.
 */
export function resampled(grid: Grid, width: number): Grid {
  if (grid.width === width) return grid
  return resampled(grid.width > width ? halved(grid) : doubled(grid), width)
}

/**
 * Blurs in place. In each pass, every node passes `share` of its value to each neighbour, along the
 * rows and then down the columns.
 */
export function blur({ width, height, data }: Grid, passes: number, share = 0.25): void {
  const above = new Float32Array(width)
  for (let pass = 0; pass < passes; pass++) {
    for (let row = 0; row < data.length; row += width)
      for (let node = row + 1, before = data[row]; node < row + width - 1; node++) {
        const value = data[node]
        data[node] = value + share * (before - 2 * value + data[node + 1])
        before = value
      }
    above.set(data.subarray(0, width))
    for (let y = 1, node = width; y < height - 1; y++)
      for (let x = 0; x < width; x++, node++) {
        const value = data[node]
        data[node] = value + share * (above[x] - 2 * value + data[node + width])
        above[x] = value
      }
  }
}

/** The pole of the cubic B-spline's recursive prefilter. */
const POLE = Math.sqrt(3) - 2

/**
 * Replaces a grid, in place, with the control points of the cubic B-spline that passes through
 * every node. This is the inverse of a `blur` whose share is 1/6.
 */
export function toControlPoints({ width, data }: Grid): void {
  const { length } = data
  const keep = 1 - POLE
  for (let row = 0; row < length; row += width) {
    for (let node = row + 1, sum = data[row]; node < row + width; node++)
      data[node] = sum = keep * data[node] + POLE * sum
    for (let node = row + width - 2, sum = data[node + 1]; node >= row; node--)
      data[node] = sum = keep * data[node] + POLE * sum
  }
  for (let node = width; node < length; node++)
    data[node] = keep * data[node] + POLE * data[node - width]
  for (let node = length - width - 1; node >= 0; node--)
    data[node] = keep * data[node] + POLE * data[node + width]
}

const catmullRom = (a: number, b: number, c: number, d: number, t: number): number =>
  b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))

/**
 * Samples a grid between its nodes, by Catmull-Rom interpolation. Coordinates are clamped to the
 * edges.
 */
export function cubicAt({ width, height, data }: Grid, across: number, down: number): number {
  const x = clamp(across, 0, width - 1)
  const y = clamp(down, 0, height - 1)
  const i = Math.min(x | 0, width - 2)
  const j = Math.min(y | 0, height - 2)
  const t = x - i
  const left = i > 0 ? 1 : 0
  const right = i < width - 2 ? 2 : 1
  const b = j * width + i
  const a = j > 0 ? b - width : b
  const c = b + width
  const d = j < height - 2 ? c + width : c
  return catmullRom(
    catmullRom(data[a - left], data[a], data[a + 1], data[a + right], t),
    catmullRom(data[b - left], data[b], data[b + 1], data[b + right], t),
    catmullRom(data[c - left], data[c], data[c + 1], data[c + right], t),
    catmullRom(data[d - left], data[d], data[d + 1], data[d + right], t),
    y - j,
  )
}
