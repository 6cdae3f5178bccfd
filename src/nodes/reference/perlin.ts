/** Perlin noise in float64. Each scale is just under one over the greatest possible value. */
import { blendCube, fade } from './cells.ts'
import { contrast, corner4, lineWord, slope2, slope3 } from './lattice.ts'

const lerp = (a: number, b: number, t: number): number => a + (b - a) * t

export function perlin2(x: number, y: number, seed: number): number {
  const i = Math.floor(x)
  const j = Math.floor(y)
  const dx = x - i
  const dy = y - j
  const left = lineWord(0, i, seed)
  const right = lineWord(0, i + 1, seed)
  let sum = 0
  for (let b = 0; b < 2; b++) {
    const row = lineWord(1, j + b, seed)
    const near = slope2(Math.imul(left, row), dx, dy - b)
    const far = slope2(Math.imul(right, row), dx - 1, dy - b)
    sum += fade(b ? dy : 1 - dy) * lerp(near, far, fade(dx))
  }
  return 1.868 * sum
}

export function perlin3(x: number, y: number, z: number, seed: number): number {
  const i = Math.floor(x)
  const j = Math.floor(y)
  const k = Math.floor(z)
  const left = lineWord(0, i, seed)
  const right = lineWord(0, i + 1, seed)
  let sum = 0
  for (let edge = 0; edge < 4; edge++) {
    const row = j + (edge & 1)
    const layer = k + (edge >> 1)
    const rest = Math.imul(lineWord(1, row, seed), lineWord(2, layer, seed))
    const near = slope3(Math.imul(left, rest), x - i, y - row, z - layer)
    const far = slope3(Math.imul(right, rest), x - i - 1, y - row, z - layer)
    const weight = fade(1 - Math.abs(y - row)) * fade(1 - Math.abs(z - layer))
    sum += weight * lerp(near, far, fade(x - i))
  }
  return contrast(0.9659 * sum)
}

export function perlin4(x: number, y: number, z: number, w: number, seed: number): number {
  return contrast(0.934 * blendCube([x, y, z, w], corner4(seed)))
}
