/** Makes the rivers meander across their plains, and carves their beds. */
import { LEAST_FALL } from './drainage.ts'
import { clamp, cubicAt, smoothstep } from './grids.ts'
import { LEAST_SIZE, type Network, smoothAlong } from './network.ts'
import { random } from './random.ts'
import type { Land } from './stream-power.ts'

/**
 * Approximates sin(2π × turns) with basic arithmetic, since `Math.sin` differs between JavaScript
 * engines.
 */
function wave(turns: number): number {
  const x = 2 * (turns - Math.floor(turns)) - 1
  const parabola = 4 * x * (Math.abs(x) - 1)
  return parabola * (0.775 + 0.225 * Math.abs(parabola))
}

/** Returns smooth 1D noise in [-1, 1]. */
function drift(along: number, salt: number): number {
  const cell = Math.floor(along)
  return (
    random(cell, salt) +
    smoothstep(0, 1, along - cell) * (random(cell + 1, salt) - random(cell, salt))
  )
}

/**
 * Moves each river point sideways, as far as flat ground allows. A larger river makes longer loops.
 */
export function meander({ drainage, rise }: Land, rivers: Network, salt: number): void {
  const { count, x, y, next, main, size, node, pace } = rivers
  const { ground } = drainage
  // The smoothed centre line, about which the river swings.
  const midX = x.slice()
  const midY = y.slice()
  // From 0 to 1: how free each point is to move.
  const mobility = new Float64Array(count)
  // The meander's phase at each point.
  const turns = new Float64Array(count)
  const alongX = new Float64Array(count)
  const alongY = new Float64Array(count)
  const passes = Math.ceil(24 * pace * Math.min(pace, 2))
  for (const values of [midX, midY]) smoothAlong(rivers, values, passes)
  const lengthOf = (point: number): number => (11 + 0.05 * size[point]) * pace

  // Going upstream, advance the phase, and measure how flat the banks and the bed are.
  for (let point = count - 1; point >= 0; point--) {
    const below = next[point]
    const above = main[point] < 0 ? point : main[point]
    if (below < 0) continue
    const dx = midX[below] - midX[above]
    const dy = midY[below] - midY[above]
    const step = Math.sqrt(dx * dx + dy * dy) + 1e-9
    const length = lengthOf(point)
    const start = main[below] === point ? turns[below] : 1000 * random(point, salt)
    turns[point] = start + (step / 2 / length) * (1 + 0.55 * drift(1.3 * start, salt))
    alongX[point] = dx / step
    alongY[point] = dy / step
    const asideX = -0.25 * length * alongY[point]
    const asideY = 0.25 * length * alongX[point]
    const bank = Math.max(
      cubicAt(ground, x[point] + asideX, y[point] + asideY),
      cubicAt(ground, x[point] - asideX, y[point] - asideY),
    )
    const steepness = (bank - ground.data[node[point]]) / (0.25 * length * rise)
    const fall = (ground.data[node[above]] - ground.data[node[below]]) / (2 * rise)
    mobility[point] =
      (1 - smoothstep(0.15, 0.6, steepness)) *
      (1 - smoothstep(0.08, 0.3, fall)) *
      smoothstep(3, 7, length)
  }
  smoothAlong(rivers, mobility, passes >> 1)

  // Swing each point across the centre line, and along it at twice the frequency to round the
  // loops.
  for (let point = count - 1; point >= 0; point--) {
    const reach =
      mobility[point] * lengthOf(point) * 0.22 * (1 + 0.8 * drift(0.9 * turns[point], salt + 1))
    const aside = reach * wave(turns[point])
    const ahead = -0.36 * reach * wave(2 * turns[point])
    x[point] = clamp(
      x[point] +
        mobility[point] * (midX[point] - x[point]) -
        aside * alongY[point] -
        ahead * alongX[point],
      0,
      ground.width - 1,
    )
    y[point] = clamp(
      y[point] +
        mobility[point] * (midY[point] - y[point]) +
        aside * alongX[point] -
        ahead * alongY[point],
      0,
      ground.height - 1,
    )
  }
  for (const values of [x, y]) smoothAlong(rivers, values, Math.ceil(2 * pace))
}

/**
 * Returns the height of the bed at each point. It descends all the way, and crosses a lake at the
 * lake's surface.
 */
function bedsOf(
  { drainage, rise }: Land,
  { count, x, y, node, next, main, size, pace }: Network,
): Float64Array {
  const { ground, surface, sea } = drainage
  const beds = new Float64Array(count)
  const fall = Math.max(4 * LEAST_FALL, 0.004 * rise)
  const isAfloat = (point: number): boolean =>
    surface[node[point]] > ground.data[node[point]] + rise * pace
  for (let point = 0; point < count; point++) {
    const depth = (0.9 * rise * pace * (size[point] - LEAST_SIZE)) / (size[point] + 80)
    const localBed = isAfloat(point)
      ? surface[node[point]]
      : cubicAt(ground, x[point], y[point]) - depth
    beds[point] =
      main[point] < 0
        ? localBed
        : Math.min(localBed, beds[main[point]] - (isAfloat(point) ? 0 : fall))
  }
  for (let point = count - 1; point >= 0; point--)
    beds[point] =
      next[point] < 0
        ? Math.max(beds[point], sea + fall)
        : Math.max(beds[point], beds[next[point]] + LEAST_FALL)
  return beds
}

/**
 * Carves the rivers' beds into the ground. Also draws the rivers into `flow`, and marks in `calm`
 * where added detail could dam them.
 */
export function carve(land: Land, rivers: Network, flow: Float32Array, calm: Float32Array): void {
  const { count, x, y, next, size, pace } = rivers
  const { mask } = land
  const { width, height, data } = land.drainage.ground
  const beds = bedsOf(land, rivers)
  const falls = beds.map((bed, point) =>
    next[point] < 0 ? 0 : (bed - beds[next[point]]) / land.rise,
  )
  smoothAlong(rivers, falls, 8)
  for (let point = 0; point < count; point++) {
    const below = next[point]
    if (below < 0) continue
    const x0 = x[point]
    const y0 = y[point]
    const dx = x[below] - x[point]
    const dy = y[below] - y[point]
    const halfWidth = Math.max(0.72, (0.3 + 0.003 * size[point]) * pace)
    // A steep stream already has a V-shaped valley, and needs no bed.
    const gentle =
      smoothstep(LEAST_SIZE, 2.5 * LEAST_SIZE, size[point]) *
      (1 - smoothstep(0.2, 0.6, falls[point]))
    const stillness = 1 - 0.4 * smoothstep(0.6, 1.2, falls[point])
    const reach = halfWidth + (gentle > 0 ? 2.5 : 1.1)
    const strength = Math.sqrt(Math.min(size[point] / 1024, 1))
    const right = Math.min(width - 1, Math.max(x0, x0 + dx) + reach)
    const bottom = Math.min(height - 1, Math.max(y0, y0 + dy) + reach)
    // Visit the nodes near this segment, and cut each down towards the channel's cross-section.
    for (let j = Math.max(0, Math.ceil(Math.min(y0, y0 + dy) - reach)); j <= bottom; j++)
      for (let i = Math.max(0, Math.ceil(Math.min(x0, x0 + dx) - reach)); i <= right; i++) {
        const along = clamp(((i - x0) * dx + (j - y0) * dy) / (dx * dx + dy * dy + 1e-9), 0, 1)
        const distance = Math.sqrt(
          (i - x0 - along * dx) * (i - x0 - along * dx) +
            (j - y0 - along * dy) * (j - y0 - along * dy),
        )
        if (distance > reach) continue
        const node = j * width + i
        const ashore = Math.max(0, distance - halfWidth)
        const cut =
          data[node] -
          (beds[point] +
            along * (beds[below] - beds[point]) +
            land.rise * ashore * (0.15 + 0.5 * ashore))
        const near = 1 - smoothstep(1, 2.5, ashore)
        if (cut > 0) data[node] -= cut * near * gentle * (mask ? smoothstep(0, 0.5, mask[node]) : 1)
        flow[node] = Math.max(
          flow[node],
          strength * (1 - smoothstep(halfWidth - 0.3, halfWidth + 1.1, distance)),
        )
        calm[node] = Math.max(calm[node], stillness * (1 - smoothstep(0, 1, ashore)))
      }
  }
}
