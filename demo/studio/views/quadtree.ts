/**
 * Chooses the terrain's detail. A square near the eye is replaced by its four quarters, once their
 * patches are ready.
 */
import type { Landscape, Square } from './landscape.ts'
import { dot, length, plus, type Vector } from './vectors.ts'

export interface Eye {
  readonly position: Vector
  readonly forward: Vector
  readonly right: Vector
  readonly up: Vector
  /** The eye's height above the surface. */
  readonly clearance: number
}

/** How far the eye sees over the plane. */
export const HORIZON = 2.6
const ROOT_SIZE = 2
const SMALLEST_SQUARE = 2 ** -7
const MAX_CACHED_PATCHES = 700

const nameOf = ({ face, u, v, size }: Square): string => `${face} ${u} ${v} ${size}`

export class Quadtree<Drawable extends { destroy(): void }> {
  readonly landscape: Landscape
  private readonly patches = new Map<string, Drawable>()

  constructor(landscape: Landscape) {
    this.landscape = landscape
  }

  /**
   * Returns the patches to draw, nearest first, and the squares that still need one, largest first.
   * A square is split if the eye is within `reach` times its size. `isCovered` says that the view
   * has no holes.
   */
  choose(eye: Eye, reach: number): { shown: Drawable[]; wanted: Square[]; isCovered: boolean } {
    const shown: [number, Drawable][] = []
    const wanted: Square[] = []
    const lookUp = (square: Square): Drawable | undefined => {
      const patch = this.patches.get(nameOf(square))
      if (!patch) wanted.push(square)
      else if (this.patches.delete(nameOf(square))) this.patches.set(nameOf(square), patch)
      return patch
    }
    const visit = (square: Square, patch: Drawable): void => {
      const distance = this.distanceTo(square, eye)
      const size = square.size / 2
      const isNear = size >= SMALLEST_SQUARE && distance < reach * square.size
      const quarters = (isNear ? [0, 1, 2, 3] : [])
        .map((corner) => ({
          ...square,
          size,
          u: square.u + (corner & 1) * size,
          v: square.v + (corner >> 1) * size,
        }))
        .filter((quarter) => this.distanceTo(quarter, eye) < Infinity)
      const patches = quarters.map(lookUp)
      if (!isNear || patches.includes(undefined)) shown.push([distance, patch])
      else
        for (const [index, quarter] of quarters.entries())
          visit(quarter, patches[index] as Drawable)
    }
    for (const root of this.roots(eye).filter(
      (square) => this.distanceTo(square, eye) < Infinity,
    )) {
      const patch = lookUp(root)
      if (patch) visit(root, patch)
    }
    wanted.sort((a, b) => b.size - a.size || this.distanceTo(a, eye) - this.distanceTo(b, eye))
    return {
      shown: shown.sort(([a], [b]) => a - b).map(([, patch]) => patch),
      wanted,
      isCovered: wanted[0]?.size !== this.roots(eye)[0].size,
    }
  }

  add(square: Square, patch: Drawable): void {
    this.patches.set(nameOf(square), patch)
    this.keepNewest(MAX_CACHED_PATCHES)
  }

  keepNewest(count: number): void {
    for (const [name, patch] of this.patches) {
      if (this.patches.size <= count) break
      patch.destroy()
      this.patches.delete(name)
    }
  }

  private roots({ position }: Eye): Square[] {
    if (this.landscape.isGlobe)
      return [0, 1, 2, 3, 4, 5].map((face) => ({ face, u: -1, v: -1, size: ROOT_SIZE }))
    if (this.landscape.isClipped) return [{ face: 0, u: -0.5, v: -0.5, size: 1 }]
    const [u, v] = [position[0], position[2]].map(
      (part) => Math.round(part / ROOT_SIZE) * ROOT_SIZE - 1,
    )
    return Array.from({ length: 25 }, (_, index) => ({
      face: 0,
      u: u + ((index % 5) - 2) * ROOT_SIZE,
      v: v + (Math.floor(index / 5) - 2) * ROOT_SIZE,
      size: ROOT_SIZE,
    }))
  }

  /** The distance from the eye to a square, or Infinity if the square is out of sight. */
  private distanceTo({ face, u, v, size }: Square, { position, forward, clearance }: Eye): number {
    const { isGlobe, top } = this.landscape
    const middle = this.landscape.baseOf(face, u + size / 2, v + size / 2)
    const fromEye = plus(middle, position, -1)
    const radius = size * 0.71
    const along = Math.max(
      (isGlobe ? length(fromEye) : Math.hypot(fromEye[0], fromEye[2])) - radius,
      0,
    )
    const isBeyond = isGlobe
      ? dot(middle, position) < 0.8 - radius * length(position)
      : along > HORIZON && !this.landscape.isClipped
    const isAside = dot(fromEye, forward) + 1.5 * (radius + top) < 0.55 * length(fromEye)
    return isBeyond || isAside
      ? Infinity
      : isGlobe
        ? Math.max(along, clearance)
        : Math.hypot(along, clearance)
  }
}
