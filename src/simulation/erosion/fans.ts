/** Alluvial fans: where a steep stream comes out onto a plain, a cone of its sediment spreads from the valley's mouth. */
import type { Grid } from './grids.ts'
import type { Network } from './network.ts'
import { random } from './random.ts'
import type { Land } from './stream-power.ts'

interface Fan {
  readonly x: number
  readonly y: number
  readonly top: number
  /** The drop from one node to the next, at the apex. */
  readonly slope: number
  /** The fan's radius, in nodes. */
  readonly reach: number
}

/** The largest `Network.size` that makes a fan. A larger river makes a plain of its own. */
const MAX_STREAM_SIZE = 110

/** Finds a fan wherever a small river passes from its valley onto the plain. */
function fansOn(plain: Grid, { drainage, rise }: Land, rivers: Network, deposition: number): Fan[] {
  const { node, next, main, size, pace, x, y } = rivers
  const ground = drainage.ground.data
  const isOpen = (point: number): boolean =>
    plain.data[node[point]] > ground[node[point]] - rise * pace
  const fans: Fan[] = []
  for (let mouth = 0; mouth < rivers.count; mouth++) {
    if (next[mouth] < 0 || isOpen(mouth) || !isOpen(next[mouth]) || size[mouth] > MAX_STREAM_SIZE)
      continue
    const radius =
      Math.min(1.1 * size[mouth], 36) *
      pace *
      Math.sqrt(deposition) *
      (1 + 0.3 * random(node[mouth], 1))
    const slope = (45 * rise) / (size[mouth] + 50)
    const foot = plain.data[node[mouth]]
    // The apex is where the stream's bed meets the cone whose toe is one radius out.
    let apex = mouth
    let distance = 0
    const topAt = (): number => foot + 0.8 * slope * (radius + distance)
    while (main[apex] >= 0 && distance < radius && ground[node[apex]] < topAt()) {
      apex = main[apex]
      distance = Math.sqrt(
        (x[apex] - x[mouth]) * (x[apex] - x[mouth]) + (y[apex] - y[mouth]) * (y[apex] - y[mouth]),
      )
    }
    const top = Math.min(ground[node[apex]], topAt())
    const length = radius + distance
    if (top > foot)
      fans.push({
        x: x[apex],
        y: y[apex],
        top,
        slope: (top - foot) / (0.8 * length),
        reach: 1.2 * length,
      })
  }
  return fans
}

/** Raises the plain by the fans. `before` is a scratch buffer, for a copy of the plain. */
export function addFans(
  plain: Grid,
  land: Land,
  rivers: Network,
  deposition: number,
  before: Float32Array,
): void {
  const { width, height, data } = plain
  before.set(data)
  for (const { x, y, top, slope, reach } of fansOn(plain, land, rivers, deposition))
    for (let j = Math.max(0, Math.ceil(y - reach)); j < Math.min(height, y + reach); j++)
      for (let i = Math.max(0, Math.ceil(x - reach)); i < Math.min(width, x + reach); i++) {
        const distance = Math.sqrt((i - x) * (i - x) + (j - y) * (j - y))
        const node = j * width + i
        // The cone flattens towards its toe, and thins to nothing there, whatever the plain's
        // shape.
        const cone = top - slope * distance * (1 - (0.15 * distance) / reach)
        data[node] = Math.max(data[node], Math.min(cone, before[node] + slope * (reach - distance)))
      }
}
