/** Perlin noise in float64. Each scale is just under one over the greatest possible value. */
import { blendCube, EASES } from './cells.ts'
import { contrast, hashOf, lineWord, slope2, slope3, slope4 } from './lattice.ts'

/** The scale factors, indexed by dimensions − 2 and then by quality. */
const SCALES = [
  [1.777, 1.839, 1.868],
  [0.941, 0.958, 0.9659],
  [0.888, 0.919, 0.934],
]

const lerp = (a: number, b: number, t: number): number => a + (b - a) * t

export function perlin2(
  x: number,
  y: number,
  seed: number,
  periodX: number,
  periodY: number,
  quality: number,
): number {
  const ease = EASES[quality]
  const i = Math.floor(x)
  const j = Math.floor(y)
  const dx = x - i
  const dy = y - j
  const left = lineWord(0, i, seed, periodX)
  const right = lineWord(0, i + 1, seed, periodX)
  let sum = 0
  for (let b = 0; b < 2; b++) {
    const row = lineWord(1, j + b, seed, periodY)
    const near = slope2(Math.imul(left, row), dx, dy - b)
    const far = slope2(Math.imul(right, row), dx - 1, dy - b)
    sum += ease(b ? dy : 1 - dy) * lerp(near, far, ease(dx))
  }
  return SCALES[0][quality] * sum
}

export function perlin3(
  x: number,
  y: number,
  z: number,
  seed: number,
  periodX: number,
  periodY: number,
  periodZ: number,
  quality: number,
): number {
  const ease = EASES[quality]
  const i = Math.floor(x)
  const j = Math.floor(y)
  const k = Math.floor(z)
  const left = lineWord(0, i, seed, periodX)
  const right = lineWord(0, i + 1, seed, periodX)
  let sum = 0
  for (let edge = 0; edge < 4; edge++) {
    const row = j + (edge & 1)
    const slice = k + (edge >> 1)
    const rest = Math.imul(lineWord(1, row, seed, periodY), lineWord(2, slice, seed, periodZ))
    const near = slope3(Math.imul(left, rest), x - i, y - row, z - slice)
    const far = slope3(Math.imul(right, rest), x - i - 1, y - row, z - slice)
    const weight = ease(1 - Math.abs(y - row)) * ease(1 - Math.abs(z - slice))
    sum += weight * lerp(near, far, ease(x - i))
  }
  return contrast(SCALES[1][quality] * sum)
}

export function perlin4(...args: number[]): number {
  const point = args.slice(0, 4)
  const seed = args[4]
  const periods = args.slice(5, 9)
  const quality = args[9]
  const sum = blendCube(
    point,
    (vertex, d) => slope4(hashOf(vertex, seed, periods), d),
    EASES[quality],
  )
  return contrast(SCALES[2][quality] * sum)
}
