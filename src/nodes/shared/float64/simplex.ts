/** Simplex noise in float64. Each scale is just under one over the greatest possible value. */
import { type Corner, skew, sumSimplex } from './cells.ts'
import { contrast, hashOf, lineWord, slope2, slope3, slope4 } from './lattice.ts'

/** max(0, ½ − distance²), written with abs to spare a branch that cannot be predicted. */
function falloff(distanceSquared: number): number {
  const inside = 0.5 - distanceSquared
  return (inside + Math.abs(inside)) / 2
}

export function simplex3(x: number, y: number, z: number, seed: number): number {
  const u = x + (x + y + z) / 3
  const v = y + (x + y + z) / 3
  const w = z + (x + y + z) / 3
  const i = Math.floor(u)
  const j = Math.floor(v)
  const k = Math.floor(w)
  const xOverY = Number(u - i >= v - j)
  const xOverZ = Number(u - i >= w - k)
  const yOverZ = Number(v - j >= w - k)
  let sum = 0
  for (let step = 0; step < 4; step++) {
    // An axis is crossed once more steps are taken than there are axes ahead of it.
    const a = i + Number(step > 2 - xOverY - xOverZ)
    const b = j + Number(step > 1 + xOverY - yOverZ)
    const c = k + Number(step > xOverZ + yOverZ)
    const shear = (u - a + (v - b) + (w - c)) / 6
    const dx = u - a - shear
    const dy = v - b - shear
    const dz = w - c - shear
    const hash = Math.imul(
      Math.imul(lineWord(0, a, seed), lineWord(1, b, seed)),
      lineWord(2, c, seed),
    )
    const t = falloff(dx * dx + dy * dy + dz * dz)
    sum += t * t * t * slope3(hash, dx, dy, dz)
  }
  return contrast(31.25 * sum)
}

export function simplex4(x: number, y: number, z: number, w: number, seed: number): number {
  const corner: Corner = (vertex, offset) => slope4(hashOf(vertex, seed), offset)
  return contrast(33.61 * sumSimplex(skew([x, y, z, w]), 0.5, 3, corner))
}

/** Simplex noise on a lattice that is aligned with the axes, so that it can repeat. */
export function wrappingSimplex2(x: number, y: number, seed: number, ...periods: number[]): number {
  const doubled = periods.map((period) => 2 * period)
  const corner: Corner = ([i, j], [dx, dy]) => slope2(hashOf([2 * i - j, j], seed, doubled), dx, dy)
  return 102.33 * sumSimplex([x + y, 2 * y], 0.5, 4, corner)
}

export function wrappingSimplex3(
  x: number,
  y: number,
  z: number,
  seed: number,
  ...periods: number[]
): number {
  const doubled = periods.map((period) => 2 * period)
  const corner: Corner = ([i, j, k], [dx, dy, dz]) =>
    slope3(hashOf([j + k - i, i + k - j, i + j - k], seed, doubled), dx, dy, dz)
  return contrast(31.25 * sumSimplex([y + z, x + z, x + y], 0.5, 3, corner))
}
