/**
 * Fills the holes in a grid of heights with a smooth membrane, by solving Laplace's equation.
 * Relaxation alone would need as many sweeps as the square of a hole's width, so each grid starts
 * from a coarser one's result.
 */
type Heights = Float32Array | Float64Array

/** The most cell updates to spend on one grid, though it always gets `MIN_SWEEPS` sweeps. */
const BUDGET = 1e8
const MIN_SWEEPS = 24
const MAX_SWEEPS = 400

/**
 * Halves the resolution. A coarse cell is known only if all four of its parts are: the mean of
 * fewer would lie off its centre, and tilt the membrane. Partial means are used only if too little
 * would otherwise be left.
 */
function halved(heights: Heights, width: number, height: number): Float32Array {
  const across = Math.ceil(width / 2)
  const down = Math.ceil(height / 2)
  const [whole, partial] = [0, 1].map(() => new Float32Array(across * down))
  let hasWhole = false
  for (let y = 0; y < down; y++)
    for (let x = 0; x < across; x++) {
      let sum = 0
      let count = 0
      for (let part = 0; part < 4; part++) {
        const value =
          heights[
            Math.min(2 * y + (part >> 1), height - 1) * width +
              Math.min(2 * x + (part & 1), width - 1)
          ]
        if (Number.isNaN(value)) continue
        sum += value
        count++
      }
      partial[y * across + x] = sum / count
      whole[y * across + x] = count === 4 ? sum / 4 : Number.NaN
      hasWhole ||= count === 4
    }
  return hasWhole && !isSparse(whole, partial) ? whole : partial
}

/**
 * Tests whether the known samples are so scattered that keeping only whole cells would lose most of
 * them.
 */
function isSparse(whole: Float32Array, partial: Float32Array): boolean {
  const known = (cells: Float32Array): number => cells.length - voidsIn(cells).length
  return 2 * known(whole) < known(partial)
}

function voidsIn(heights: Heights): Int32Array {
  let count = 0
  for (let cell = 0; cell < heights.length; cell++) if (Number.isNaN(heights[cell])) count++
  const voids = new Int32Array(count)
  for (let cell = 0, found = 0; found < count; cell++)
    if (Number.isNaN(heights[cell])) voids[found++] = cell
  return voids
}

/** Runs one sweep of successive over-relaxation over the voids. */
function relax(heights: Heights, width: number, voids: Int32Array, overshoot: number): void {
  const lastRow = heights.length - width
  for (let index = 0; index < voids.length; index++) {
    const cell = voids[index]
    const x = cell % width
    const around =
      heights[x > 0 ? cell - 1 : cell] +
      heights[x < width - 1 ? cell + 1 : cell] +
      heights[cell >= width ? cell - width : cell] +
      heights[cell < lastRow ? cell + width : cell]
    heights[cell] += overshoot * (around / 4 - heights[cell])
  }
}

/**
 * Fills the voids (NaNs) in place, and returns how many there were. At least one height must be
 * known.
 */
export function fillVoids(heights: Heights, width: number): number {
  const voids = voidsIn(heights)
  if (voids.length === 0) return 0
  const height = heights.length / width
  const across = Math.ceil(width / 2)
  const coarse = halved(heights, width, height)
  fillVoids(coarse, across)
  for (const cell of voids)
    heights[cell] = coarse[(Math.floor(cell / width) >> 1) * across + ((cell % width) >> 1)]
  const sweeps = Math.max(MIN_SWEEPS, Math.min(MAX_SWEEPS, BUDGET / voids.length))
  // Over-relaxation spreads a change faster. Plain sweeps before and after it smooth out its
  // ripples.
  for (let sweep = 0; sweep < sweeps; sweep++)
    relax(heights, width, voids, sweep < 4 || sweep >= sweeps - 6 ? 1 : 2 - 40 / (sweeps + 40))
  return voids.length
}
