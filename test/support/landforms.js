/** Figures that tell land from noise, for a square map. They share no code with the simulation. */

const WAYS = [-1, 0, 1]
  .flatMap((dy) => [-1, 0, 1].map((dx) => [dx, dy]))
  .filter(([dx, dy]) => dx || dy)

function neighboursOf(cell, side) {
  const [x, y] = [cell % side, Math.floor(cell / side)]
  return WAYS.filter(
    ([dx, dy]) => x + dx >= 0 && x + dx < side && y + dy >= 0 && y + dy < side,
  ).map(([dx, dy]) => cell + dx + dy * side)
}

const isEdge = (cell, side) => cell < side || cell >= side * (side - 1) || (cell + 1) % side < 2

/**
 * Raises the water from the lowest cell to the highest, joining basins as they meet. Gives the level to
 * which each cell would fill before it spilled to the edge, or to a cell below `sea`.
 */
export function spillLevels(heights, side, sea = -Infinity) {
  const levels = new Float32Array(heights.length).fill(Number.NaN)
  const isUnder = new Uint8Array(heights.length)
  for (const cell of Uint32Array.from(heights.keys()).sort((a, b) => heights[a] - heights[b])) {
    isUnder[cell] = 1
    const spills =
      isEdge(cell, side) ||
      heights[cell] < sea ||
      neighboursOf(cell, side).some((other) => levels[other] <= Infinity)
    if (!spills) continue
    levels[cell] = heights[cell]
    const basin = [cell]
    for (const member of basin)
      for (const other of neighboursOf(member, side))
        if (isUnder[other] && Number.isNaN(levels[other])) {
          levels[other] = heights[cell]
          basin.push(other)
        }
  }
  return levels
}

const share = (list, isSo) => list.filter(isSo).length / list.length

/** Each cell's steepest fall, and how many cells drain through it. */
function streamsOf(levels, side) {
  const [areas, slopes] = [new Float32Array(levels.length).fill(1), new Float32Array(levels.length)]
  for (const cell of Uint32Array.from(levels.keys()).sort((a, b) => levels[b] - levels[a])) {
    let lowest
    for (const other of neighboursOf(cell, side)) {
      const isDiagonal = ![1, side].includes(Math.abs(other - cell))
      const slope = (levels[cell] - levels[other]) / (isDiagonal ? Math.SQRT2 : 1)
      if (slope > slopes[cell]) [slopes[cell], lowest] = [slope, other]
    }
    if (lowest !== undefined) areas[lowest] += areas[cell]
  }
  return { areas, slopes }
}

/** θ in slope ∝ area^−θ, between small streams and those that drain 32 times as much. */
function concavityOf({ areas, slopes }) {
  const [small, large] = [100, 3200].map((least) => {
    const found = slopes.filter((_, cell) => areas[cell] >= least && areas[cell] < 3 * least)
    return found.reduce((a, b) => a + b) / found.length
  })
  return Math.log(small / large) / Math.log(32)
}

/** The larger of the fourth and eighth harmonics of the slopes' directions. */
function gridBiasOf(heights, side) {
  const sums = [0, 0, 0]
  for (let y = 2; y < side - 2; y++)
    for (let cell = y * side + 2; cell < (y + 1) * side - 2; cell++) {
      const [dx, dy] = [1, side].map(
        (step) =>
          8 * (heights[cell + step] - heights[cell - step]) -
          (heights[cell + 2 * step] - heights[cell - 2 * step]),
      )
      for (const order of [0, 1, 2])
        sums[order] += Math.hypot(dx, dy) * Math.cos(4 * order * Math.atan2(dy, dx))
    }
  return Math.max(Math.abs(sums[1]), Math.abs(sums[2])) / sums[0]
}

/** The share of cells that have higher land, eight cells off, on six or seven of their eight sides. */
function valleysOf(heights, side) {
  const inner = [...heights.keys()].filter(
    (cell) => cell % 7 === 0 && [cell % side, cell / side].every((at) => at >= 8 && at < side - 8),
  )
  return share(inner, (cell) =>
    [6, 7].includes(
      WAYS.filter(([dx, dy]) => heights[cell + 8 * (dx + dy * side)] > heights[cell]).length,
    ),
  )
}

export function landformsOf(heights, side, spacing) {
  const levels = spillLevels(heights, side)
  return {
    levels,
    depressions: share(levels, (level, cell) => level - heights[cell] > 1e-4 * spacing),
    concavity: concavityOf(streamsOf(levels, side)),
    valleys: valleysOf(heights, side),
    gridBias: gridBiasOf(heights, side),
  }
}

/** The root mean square of the change in the means of 8×8 blocks. */
export function driftOf(before, after, side) {
  const means = new Float64Array(64)
  for (const [cell, height] of after.entries())
    means[8 * Math.floor((8 * cell) / side ** 2) + Math.floor((8 * (cell % side)) / side)] +=
      (64 * (height - before[cell])) / side ** 2
  return Math.sqrt(means.reduce((sum, mean) => sum + mean ** 2, 0) / 64)
}

/** The cells of each patch in which `isIn` holds. */
export function patchesOf(side, isIn) {
  const [seen, patches] = [new Set(), []]
  for (let start = 0; start < side * side; start++) {
    if (seen.has(start) || !isIn(start)) continue
    const patch = new Set([start])
    for (const cell of patch)
      for (const other of neighboursOf(cell, side)) if (isIn(other)) patch.add(other)
    for (const cell of patch) seen.add(cell)
    patches.push([...patch])
  }
  return patches
}

export { isEdge, neighboursOf }
