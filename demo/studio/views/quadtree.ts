/** Levels of detail: squares near the eye are cut in four, once their quarters have been made. */
import type { Ground, Square } from './landscape.ts'
import { dot, length, plus, type Vector } from './vectors.ts'

export interface Eye {
  readonly position: Vector
  readonly forward: Vector
  readonly right: Vector
  readonly up: Vector
  /** Its height above the ground below it. */
  readonly clearance: number
}

/** How far one can see over the plain. */
export const HORIZON = 2.6
const [ROOT_SIZE, SMALLEST, MOST_KEPT] = [2, 2 ** -7, 700]

const nameOf = ({ face, u, v, size }: Square): string => `${face} ${u} ${v} ${size}`

export class Quadtree<Piece extends { destroy(): void }> {
  readonly ground: Ground
  private readonly pieces = new Map<string, Piece>()

  constructor(ground: Ground) {
    this.ground = ground
  }

  /** What to draw, nearest first, and what is still wanted, largest first. A square is cut within `reach` of its sizes. */
  choose(eye: Eye, reach: number): { shown: Piece[]; wanted: Square[]; isCovered: boolean } {
    const shown: [number, Piece][] = []
    const wanted: Square[] = []
    const take = (square: Square): Piece | undefined => {
      const piece = this.pieces.get(nameOf(square))
      if (!piece) wanted.push(square)
      else if (this.pieces.delete(nameOf(square))) this.pieces.set(nameOf(square), piece)
      return piece
    }
    const visit = (square: Square, piece: Piece): void => {
      const distance = this.distanceTo(square, eye)
      const size = square.size / 2
      const isNear = size >= SMALLEST && distance < reach * square.size
      const quarters = (isNear ? [0, 1, 2, 3] : [])
        .map((corner) => ({
          ...square,
          size,
          u: square.u + (corner & 1) * size,
          v: square.v + (corner >> 1) * size,
        }))
        .filter((quarter) => this.distanceTo(quarter, eye) < Infinity)
      const pieces = quarters.map(take)
      if (!isNear || pieces.includes(undefined)) shown.push([distance, piece])
      else for (const [place, quarter] of quarters.entries()) visit(quarter, pieces[place] as Piece)
    }
    for (const root of this.roots(eye).filter(
      (square) => this.distanceTo(square, eye) < Infinity,
    )) {
      const piece = take(root)
      if (piece) visit(root, piece)
    }
    wanted.sort((a, b) => b.size - a.size || this.distanceTo(a, eye) - this.distanceTo(b, eye))
    return {
      shown: shown.sort(([a], [b]) => a - b).map(([, piece]) => piece),
      wanted,
      isCovered: wanted[0]?.size !== this.roots(eye)[0].size,
    }
  }

  add(square: Square, piece: Piece): void {
    this.pieces.set(nameOf(square), piece)
    this.keepNewest(MOST_KEPT)
  }

  keepNewest(count: number): void {
    for (const [name, piece] of this.pieces) {
      if (this.pieces.size <= count) break
      piece.destroy()
      this.pieces.delete(name)
    }
  }

  private roots({ position }: Eye): Square[] {
    if (this.ground.isGlobe)
      return [0, 1, 2, 3, 4, 5].map((face) => ({ face, u: -1, v: -1, size: ROOT_SIZE }))
    if (this.ground.isClipped) return [{ face: 0, u: -0.5, v: -0.5, size: 1 }]
    const [u, v] = [position[0], position[2]].map(
      (part) => Math.round(part / ROOT_SIZE) * ROOT_SIZE - 1,
    )
    return Array.from({ length: 25 }, (_, place) => ({
      face: 0,
      u: u + ((place % 5) - 2) * ROOT_SIZE,
      v: v + (Math.floor(place / 5) - 2) * ROOT_SIZE,
      size: ROOT_SIZE,
    }))
  }

  /** Infinite for a square that cannot be seen. */
  private distanceTo({ face, u, v, size }: Square, { position, forward, clearance }: Eye): number {
    const { isGlobe, top } = this.ground
    const middle = this.ground.baseOf(face, u + size / 2, v + size / 2)
    const way = plus(middle, position, -1)
    const radius = size * 0.71
    const along = Math.max((isGlobe ? length(way) : Math.hypot(way[0], way[2])) - radius, 0)
    const isBeyond = isGlobe
      ? dot(middle, position) < 0.8 - radius * length(position)
      : along > HORIZON && !this.ground.isClipped
    const isAside = dot(way, forward) + 1.5 * (radius + top) < 0.55 * length(way)
    return isBeyond || isAside
      ? Infinity
      : isGlobe
        ? Math.max(along, clearance)
        : Math.hypot(along, clearance)
  }
}
