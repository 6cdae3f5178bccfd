/** Grids of heights, and the ways between a coarse one and one of half its spacing. Their nodes coincide. */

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

/** Faster than `Math.min` and `Math.max`, which must mind NaN and −0. */
export function clamp(value: number, least: number, most: number): number {
  if (value < least) return least
  if (value > most) return most
  return value
}

export const smoothstep = (from: number, to: number, value: number): number => {
  const t = clamp((value - from) / (to - from), 0, 1)
  return t * t * (3 - 2 * t)
}

/** Every second node, with a tent's weights on its neighbours. */
export function halved({ width, height, data }: Grid): Grid {
  const half = gridOf({ width: (width + 1) >> 1, height: (height + 1) >> 1 })
  for (let y = 0, to = 0; y < height; y += 2) {
    const row = y * width
    const up = y > 0 && y < height - 1 ? width : 0
    for (let x = 0; x < width; x += 2) {
      const at = row + x
      const left = x > 0 && x < width - 1 ? 1 : 0
      const sides = data[at - left] + data[at + left] + data[at - up] + data[at + up]
      const corners =
        data[at - up - left] + data[at - up + left] + data[at + up - left] + data[at + up + left]
      half.data[to++] = (4 * data[at] + 2 * sides + corners) / 16
    }
  }
  return half
}

/** The subdivision of a cubic B-spline, which is smooth and never overshoots. */
export function doubled({ width, height, data }: Grid): Grid {
  const twice = gridOf({ width: 2 * width - 1, height: 2 * height - 1 })
  const line = new Float64Array(width)
  for (let y = 0, to = 0; y < twice.height; y++) {
    const row = (y >> 1) * width
    const up = y > 0 && y < twice.height - 1 ? width : 0
    for (let x = 0, at = row; x < width; x++, at++)
      line[x] =
        y & 1
          ? (data[at] + data[at + width]) / 2
          : (data[at - up] + 6 * data[at] + data[at + up]) / 8
    twice.data[to++] = line[0]
    for (let x = 1; x < width; x++) {
      twice.data[to++] = (line[x - 1] + line[x]) / 2
      twice.data[to++] = x < width - 1 ? (line[x - 1] + 6 * line[x] + line[x + 1]) / 8 : line[x]
    }
  }
  return twice
}

/** The same grid at another level, by its width. At its own, it is no copy. */
export function resampled(grid: Grid, width: number): Grid {
  if (grid.width === width) return grid
  return resampled(grid.width > width ? halved(grid) : doubled(grid), width)
}

/** In place: each node gives this share to each neighbour, along the rows and then down the columns. */
export function blur({ width, height, data }: Grid, passes: number, share = 0.25): void {
  const above = new Float32Array(width)
  for (let pass = 0; pass < passes; pass++) {
    for (let row = 0; row < data.length; row += width)
      for (let at = row + 1, before = data[row]; at < row + width - 1; at++) {
        const own = data[at]
        data[at] = own + share * (before - 2 * own + data[at + 1])
        before = own
      }
    above.set(data.subarray(0, width))
    for (let y = 1, at = width; y < height - 1; y++)
      for (let x = 0; x < width; x++, at++) {
        const own = data[at]
        data[at] = own + share * (above[x] - 2 * own + data[at + width])
        above[x] = own
      }
  }
}

const POLE = Math.sqrt(3) - 2

/** In place: the control points of the cubic B-spline that passes through every node. It undoes a blur by a sixth. */
export function toControlPoints({ width, data }: Grid): void {
  const { length } = data
  const keep = 1 - POLE
  for (let row = 0; row < length; row += width) {
    for (let at = row + 1, sum = data[row]; at < row + width; at++)
      data[at] = sum = keep * data[at] + POLE * sum
    for (let at = row + width - 2, sum = data[at + 1]; at >= row; at--)
      data[at] = sum = keep * data[at] + POLE * sum
  }
  for (let at = width; at < length; at++) data[at] = keep * data[at] + POLE * data[at - width]
  for (let at = length - width - 1; at >= 0; at--)
    data[at] = keep * data[at] + POLE * data[at + width]
}

const catmullRom = (a: number, b: number, c: number, d: number, t: number): number =>
  b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))

/** Between the nodes, through them all. Beyond the edge it is as on the edge. */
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
