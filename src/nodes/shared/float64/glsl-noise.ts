/**
 * glsl-noise in float64. It hashes a lattice point to one of 289 gradients. Some of those sit
 * exactly on a fold, where rounding picks the side, so choosing a gradient is done in float32.
 */
import { blendCube, type Corner, modulo, skew, sumSimplex } from './cells.ts'

type Gradient = (hash: number) => number[]

const toFloat32 = Math.fround
const fract = (x: number): number => x - Math.floor(x)
const seventh = (x: number): number => toFloat32(x * toFloat32(1 / 7))

const diamond: Gradient = (hash) => {
  const along = (2 * (hash % 41)) / 41 - 1
  return [along - Math.floor(along + 0.5), Math.abs(along) - 0.5]
}

/** Completes a point of a cross-polytope, folding x and y over where the last component is not above 0. */
function unfold(components: number[], radius: number, fold: number): number[] {
  const last = components.reduce((rest, c) => toFloat32(rest - Math.abs(c)), radius)
  const moved = components.map((c, axis) =>
    last <= 0 && axis < 2 ? c - (c < 0 ? -fold : fold) : c,
  )
  return [...moved, last]
}

const classic3: Gradient = (hash) =>
  unfold([fract(seventh(hash)), toFloat32(fract(seventh(Math.floor(hash / 7))) - 0.5)], 0.5, 0.5)

const classic4: Gradient = (hash) => {
  const z = toFloat32(Math.floor(hash / 49) * toFloat32(1 / 6))
  const turns = [seventh(hash), seventh(Math.floor(hash / 7)), z]
  return unfold(
    turns.map((turn) => toFloat32(fract(turn) - 0.5)),
    0.75,
    0.5,
  )
}

const simplex3: Gradient = (hash) => {
  const grid = [Math.floor((hash % 49) / 7), hash % 7]
  return unfold(
    grid.map((k) => toFloat32(2 * seventh(k) + toFloat32(0.5 / 7 - 1))),
    1,
    1,
  )
}

const simplex4: Gradient = (hash) => {
  const inCube = [294, 49, 7].map(
    (size) => Math.floor(toFloat32(fract(toFloat32(hash * toFloat32(1 / size))) * 7)) / 7 - 1,
  )
  const w = inCube.reduce((rest, c) => rest - Math.abs(c), 1.5)
  return [...inCube.map((c) => (w < 0 ? c + 1 : c)), w]
}

/**
 * Returns the package's contribution of a corner. `order` lists the axes in the order that they are
 * hashed.
 */
function cornerOf(gradientOf: Gradient, order: number[], periods?: number[]): Corner {
  return (vertex, offset) => {
    const hash = order.reduce((sum, axis) => {
      const x = sum + modulo(periods ? modulo(vertex[axis], periods[axis]) : vertex[axis], 289)
      return ((34 * x + 1) * x) % 289
    }, 0)
    const gradient = gradientOf(hash)
    const dot = (other: number[]): number =>
      gradient.reduce((sum, g, axis) => sum + g * other[axis], 0)
    // The package normalises the gradient with a linear approximation of the inverse square root.
    return (1.79284291400159 - 0.85373472095314 * dot(gradient)) * dot(offset)
  }
}

function cube(point: number[], periods?: number[]): number {
  const gradientOf = [diamond, classic3, classic4][point.length - 2]
  const corner = cornerOf(gradientOf, [...point.keys()], periods)
  return (point.length === 2 ? 2.3 : 2.2) * blendCube(point, corner)
}

export const classic = (...point: number[]): number => cube(point)

export const periodic = (...pointThenPeriods: number[]): number => {
  const dimensions = pointThenPeriods.length / 2
  return cube(pointThenPeriods.slice(0, dimensions), pointThenPeriods.slice(dimensions))
}

/** On a cell's diagonal, the package's 3D simplex visits the first and the last corner twice. */
const tiedPath = ([x, y, z]: number[]): number[][] | undefined =>
  x === y && y === z
    ? [
        [0, 0, 0],
        [0, 0, 0],
        [1, 1, 1],
        [1, 1, 1],
      ]
    : undefined

export function simplex(...point: number[]): number {
  const variant = point.length - 2
  const corner = cornerOf([diamond, simplex3, simplex4][variant], [...point.keys()].reverse())
  const path = variant === 1 ? tiedPath : undefined
  return [130, 42, 49][variant] * sumSimplex(skew(point), variant ? 0.6 : 0.5, 4, corner, path)
}
