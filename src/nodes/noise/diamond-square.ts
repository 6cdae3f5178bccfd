/** The `diamondSquare` node: midpoint displacement, computed on the CPU and sampled as an image. */
import { defineBuiltIn } from '../../graph/define.ts'
import type { Pixels } from '../../graph/pixels.ts'
import { sample } from '../images/sampling.ts'
import { randomAt } from '../shared/float64/lattice.ts'
import { SEED } from '../shared/lattice.ts'

/**
 * Computes the whole grid. Each subdivision reads the previous one, so the heights cannot be a
 * function of the point alone.
 */
function heightsOf(side: number, roughness: number, seed: number): Pixels {
  const data = new Float64Array(side * side)
  const heightAt = (x: number, y: number): number =>
    data[((y + side) % side) * side + ((x + side) % side)]
  for (let step = side, amplitude = 1; step > 1; step /= 2, amplitude *= roughness) {
    const half = step / 2
    const fill = (fromX: number, fromY: number, dx: number, dy: number): void => {
      for (let y = fromY; y < side; y += step) {
        for (let x = fromX; x < side; x += step) {
          const mean =
            (heightAt(x + dx, y + dy) +
              heightAt(x - dx, y - dy) +
              heightAt(x + dy, y - dx) +
              heightAt(x - dy, y + dx)) /
            4
          // Hash the position on a fixed, finest grid, so that more subdivisions only add detail.
          data[y * side + x] =
            mean + amplitude * randomAt((x * 4096) / side, (y * 4096) / side, seed)
        }
      }
    }
    // The diamond step fills the squares' centres; the square step then fills their edges'
    // midpoints.
    fill(half, half, half, half)
    fill(half, 0, half, 0)
    fill(0, half, half, 0)
  }
  const greatest = data.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0) || 1
  return { width: side, height: side, data: data.map((x) => x / greatest) }
}

const heightCache = new WeakMap<object, Pixels>()

export const diamondSquare = defineBuiltIn({
  name: 'diamondSquare',
  description:
    'Midpoint displacement on a square that wraps, scaled to reach 1 or −1. It does not animate or reseed.',
  hints: { words: 'plasma midpoint' },
  inputs: [],
  options: {
    seed: { ...SEED, fixed: true },
    roughness: {
      default: 0.5,
      min: 0,
      max: 1,
      fixed: true,
      description: "Each level's displacement over the one before.",
    },
    levels: {
      default: 8,
      min: 1,
      max: 11,
      whole: true,
      fixed: true,
      description: 'It has 2 to this power points a side.',
    },
    period: { default: 4, min: 1e-9, fixed: true, description: "The square's side." },
  },
  examples: [{ levels: 5, roughness: 0.6 }],
  lower(args, context) {
    const { seed, roughness, levels, period } = args
    const pixels = heightCache.get(args) ?? heightsOf(2 ** levels, roughness, seed)
    heightCache.set(args, pixels)
    return sample(
      { pixels, bounds: [0, 0, period, period], interpolation: 'catmullRom', edges: 'repeat' },
      context,
      [-1, 1],
    )
  },
})
