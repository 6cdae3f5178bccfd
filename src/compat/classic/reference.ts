/**
 * Perlin's improved noise and Gustavson's simplex, over a permutation table, in float64. On a cell's
 * face, rounding decides which cell a point is in. So the cell and the first offset are computed in
 * the same order as in the original libraries.
 */

/** The permutation that Ken Perlin published in 2002. */
export const PERLIN_TABLE = [
  151, 160, 137, 91, 90, 15, 131, 13, 201, 95, 96, 53, 194, 233, 7, 225, 140, 36, 103, 30, 69, 142,
  8, 99, 37, 240, 21, 10, 23, 190, 6, 148, 247, 120, 234, 75, 0, 26, 197, 62, 94, 252, 219, 203,
  117, 35, 11, 32, 57, 177, 33, 88, 237, 149, 56, 87, 174, 20, 125, 136, 171, 168, 68, 175, 74, 165,
  71, 134, 139, 48, 27, 166, 77, 146, 158, 231, 83, 111, 229, 122, 60, 211, 133, 230, 220, 105, 92,
  41, 55, 46, 245, 40, 244, 102, 143, 54, 65, 25, 63, 161, 1, 216, 80, 73, 209, 76, 132, 187, 208,
  89, 18, 169, 200, 196, 135, 130, 116, 188, 159, 86, 164, 100, 109, 198, 173, 186, 3, 64, 52, 217,
  226, 250, 124, 123, 5, 202, 38, 147, 118, 126, 255, 82, 85, 212, 207, 206, 59, 227, 47, 16, 58,
  17, 182, 189, 28, 42, 223, 183, 170, 213, 119, 248, 152, 2, 44, 154, 163, 70, 221, 153, 101, 155,
  167, 43, 172, 9, 129, 22, 39, 253, 19, 98, 108, 110, 79, 113, 224, 232, 178, 185, 112, 104, 218,
  246, 97, 228, 251, 34, 242, 193, 238, 210, 144, 12, 191, 179, 162, 241, 81, 51, 145, 235, 249, 14,
  239, 107, 49, 192, 214, 31, 181, 199, 106, 157, 184, 84, 204, 176, 115, 121, 50, 45, 127, 4, 150,
  254, 138, 236, 205, 93, 222, 114, 67, 29, 24, 72, 243, 141, 128, 195, 78, 66, 215, 61, 156, 180,
]

/** Maps a byte to one of twelve gradients: the midpoints of a cube's edges. */
export function edgeGradient(byte: number): number[] {
  const n = byte % 12
  return [n & 1 ? -1 : 1, n & 2 ? -1 : 1].toSpliced(2 - (n >> 2), 0, 0)
}

/** A permutation table, doubled so that sums need no wrapping, with each entry's gradient. */
export class Lookup {
  readonly bytes = new Uint8Array(512)
  readonly gradients = new Float64Array(4 * 512)

  constructor(
    table: ArrayLike<number>,
    gradientOf: (byte: number) => readonly number[] = edgeGradient,
  ) {
    for (let entry = 0; entry < 512; entry++) {
      this.bytes[entry] = table[entry & 255]
      this.gradients.set(gradientOf(table[entry & 255]), 4 * entry)
    }
  }
}

// The factors between the plane and the lattice of triangles.
const SKEW = 0.5 * (Math.sqrt(3) - 1)
const UNSKEW = (3 - Math.sqrt(3)) / 6

const fade = (t: number): number => t * t * t * (t * (t * 6 - 15) + 10)
const lerp = (a: number, b: number, t: number): number => a + (b - a) * t
/** The dot product of an entry's gradient and the offset from its corner. */
const slope2 = (g: Float64Array, entry: number, x: number, y: number): number =>
  g[4 * entry] * x + g[4 * entry + 1] * y
const slope3 = (g: Float64Array, entry: number, x: number, y: number, z: number): number =>
  g[4 * entry] * x + g[4 * entry + 1] * y + g[4 * entry + 2] * z

/**
 * Returns 16 × max(remainder, 0)⁴. Adding the absolute value clamps with no branch to mispredict.
 */
function falloff(remainder: number): number {
  const doubled = remainder + Math.abs(remainder)
  return doubled * doubled * (doubled * doubled)
}

export function perlin2({ bytes, gradients: g }: Lookup, px: number, py: number): number {
  const cellX = Math.floor(px)
  const cellY = Math.floor(py)
  const x = px - cellX
  const y = py - cellY
  const low = (cellX & 255) + bytes[cellY & 255]
  const high = (cellX & 255) + bytes[(cellY & 255) + 1]
  const u = fade(x)
  return lerp(
    lerp(slope2(g, low, x, y), slope2(g, low + 1, x - 1, y), u),
    lerp(slope2(g, high, x, y - 1), slope2(g, high + 1, x - 1, y - 1), u),
    fade(y),
  )
}

export function perlin3(
  { bytes, gradients: g }: Lookup,
  px: number,
  py: number,
  pz: number,
): number {
  const cellX = Math.floor(px)
  const cellY = Math.floor(py)
  const cellZ = Math.floor(pz)
  const x = px - cellX
  const y = py - cellY
  const u = fade(x)
  const v = fade(y)
  const w = fade(pz - cellZ)
  let sum = 0
  for (let slice = 0; slice < 2; slice++) {
    const z = pz - cellZ - slice
    const row = (cellY & 255) + bytes[(cellZ & 255) + slice]
    const low = (cellX & 255) + bytes[row]
    const high = (cellX & 255) + bytes[row + 1]
    const near = lerp(slope3(g, low, x, y, z), slope3(g, low + 1, x - 1, y, z), u)
    const far = lerp(slope3(g, high, x, y - 1, z), slope3(g, high + 1, x - 1, y - 1, z), u)
    sum += (slice ? w : 1 - w) * lerp(near, far, v)
  }
  return sum
}

/** One corner's contribution to 2D simplex noise, times 16. */
const share2 = (g: Float64Array, entry: number, x: number, y: number): number =>
  falloff(0.5 - x * x - y * y) * slope2(g, entry, x, y)

export function simplex2({ bytes, gradients: g }: Lookup, px: number, py: number): number {
  const skew = (px + py) * SKEW
  const cellX = Math.floor(px + skew)
  const cellY = Math.floor(py + skew)
  const x = px - cellX + (cellX + cellY) * UNSKEW
  const y = py - cellY + (cellX + cellY) * UNSKEW
  const i = cellX & 255
  const j = cellY & 255
  const east = +(x > y)
  const middle = share2(g, i + east + bytes[j + 1 - east], x - east + UNSKEW, y + east - 1 + UNSKEW)
  // The usual scale is 70, but `falloff` has already multiplied by 16.
  return (
    4.375 *
    (share2(g, i + bytes[j], x, y) +
      middle +
      share2(g, i + 1 + bytes[j + 1], x - 1 + 2 * UNSKEW, y - 1 + 2 * UNSKEW))
  )
}

/** One corner's contribution to 3D simplex noise. `reach` is its squared radius. */
function share3(
  g: Float64Array,
  entry: number,
  x: number,
  y: number,
  z: number,
  reach: number,
): number {
  const remainder = reach - x * x - y * y - z * z
  return remainder < 0
    ? 0
    : remainder *
        remainder *
        (remainder * remainder) *
        (g[4 * entry] * x + g[4 * entry + 1] * y + g[4 * entry + 2] * z)
}

/**
 * With `regroups`, the first offset is computed as simplex-noise does it, p − (cell − shear), which
 * rounds differently.
 */
export function simplex3(
  { bytes, gradients: g }: Lookup,
  px: number,
  py: number,
  pz: number,
  reach: number,
  regroups = false,
): number {
  const skew = (px + py + pz) * (1 / 3)
  const i = Math.floor(px + skew)
  const j = Math.floor(py + skew)
  const k = Math.floor(pz + skew)
  const shear = (i + j + k) * (1 / 6)
  const x0 = regroups ? px - (i - shear) : px - i + shear
  const y0 = regroups ? py - (j - shear) : py - j + shear
  const z0 = regroups ? pz - (k - shear) : pz - k + shear
  // Rank the axes: count how many of the other offsets are larger.
  const aheadOfX = +(y0 > x0) + +(z0 > x0)
  const aheadOfY = +(x0 >= y0) + +(z0 > y0)
  // The second corner is a step along the leading axis, and the third along all but the last.
  const a = +(aheadOfX < 1)
  const b = +(aheadOfY < 1)
  const d = +(aheadOfX < 2)
  const e = +(aheadOfY < 2)
  const c = 1 - a - b
  const f = 2 - d - e
  const u = i & 255
  const v = j & 255
  const w = k & 255
  return (
    32 *
    (share3(g, u + bytes[v + bytes[w]], x0, y0, z0, reach) +
      share3(
        g,
        u + a + bytes[v + b + bytes[w + c]],
        x0 - a + 1 / 6,
        y0 - b + 1 / 6,
        z0 - c + 1 / 6,
        reach,
      ) +
      share3(
        g,
        u + d + bytes[v + e + bytes[w + f]],
        x0 - d + 1 / 3,
        y0 - e + 1 / 3,
        z0 - f + 1 / 3,
        reach,
      ) +
      share3(g, u + 1 + bytes[v + 1 + bytes[w + 1]], x0 - 0.5, y0 - 0.5, z0 - 0.5, reach))
  )
}

export function simplex4({ bytes, gradients: g }: Lookup, ...point: number[]): number {
  const total = (values: number[]): number => values.reduce((a, b) => a + b)
  const unskew = (5 - Math.sqrt(5)) / 20
  const cell = point.map((x) => Math.floor(x + total(point) * ((Math.sqrt(5) - 1) / 4)))
  const first = point.map((x, axis) => x - (cell[axis] - total(cell) * unskew))
  // `ahead` counts, for each axis, the axes with a larger offset. The simplex's corners step along
  // the axes in that order.
  const ahead = first.map(
    (x, axis) =>
      first.filter((other, otherAxis) => (otherAxis > axis ? other >= x : other > x)).length,
  )
  const shares = [0, 1, 2, 3, 4].map((step) => {
    const offset = first.map((x, axis) => x - +(step > ahead[axis]) + step * unskew)
    const entry = cell
      .map((x, axis) => (x & 255) + +(step > ahead[axis]))
      .reduceRight((index, x) => x + bytes[index])
    return (
      falloff(0.6 - total(offset.map((d) => d * d))) *
      total(offset.map((d, axis) => d * g[4 * entry + axis]))
    )
  })
  return (27 / 16) * total(shares)
}
