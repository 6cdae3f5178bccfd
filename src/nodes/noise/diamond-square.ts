import { defineBuiltIn } from '../../graph/define.ts'
import type { Pixels } from '../../graph/pixels.ts'
import { sample } from '../images/sampling.ts'
import { randomAt } from '../shared/float64/lattice.ts'
import { SEED } from '../shared/lattice.ts'

/** Each level reads the one before, so it cannot be a function of the point. It is made here, and read as a picture. */
function heightsOf(side: number, roughness: number, seed: number): Pixels {
  const data = new Float64Array(side * side)
  const at = (x: number, y: number): number =>
    data[((y + side) % side) * side + ((x + side) % side)]
  for (let step = side, amplitude = 1; step > 1; step /= 2, amplitude *= roughness) {
    const half = step / 2
    const fill = (fromX: number, fromY: number, dx: number, dy: number): void => {
      for (let y = fromY; y < side; y += step) {
        for (let x = fromX; x < side; x += step) {
          const mean =
            (at(x + dx, y + dy) + at(x - dx, y - dy) + at(x + dy, y - dx) + at(x - dy, y + dx)) / 4
          // The place is counted in the finest grid there can be, so more levels only add detail.
          data[y * side + x] =
            mean + amplitude * randomAt((x * 4096) / side, (y * 4096) / side, seed)
        }
      }
    }
    fill(half, half, half, half)
    fill(half, 0, half, 0)
    fill(0, half, half, 0)
  }
  const greatest = data.reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1
  return { width: side, height: side, data: data.map((x) => x / greatest) }
}

const maps = new WeakMap<object, Pixels>()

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
    const pixels = maps.get(args) ?? heightsOf(2 ** levels, roughness, seed)
    maps.set(args, pixels)
    return sample(
      { pixels, bounds: [0, 0, period, period], interpolation: 'catmullRom', edges: 'repeat' },
      context,
      [-1, 1],
    )
  },
})
