/** A field as ground: a plain, on which the longer side of the world is 1, or a globe of radius 1. */
import { type Baker, component, constant, type Field, gradient, sampler, vector } from 'noiseloom'
import { fittedLift, trueLift } from '../model/exaggeration.ts'
import type { AnyField } from '../model/graph.ts'
import { type PointAt, pointsIn, surveyAt } from '../model/survey.ts'
import type { Layer, Live } from '../model/view-content.ts'
import { extentOf } from '../model/world.ts'
import { rangeOfPaint } from './colors.ts'
import { dot, plus, scaled, unit, type Vector } from './vectors.ts'

/** A square of the plain, or of one face of a cube. */
export interface Square {
  readonly face: number
  readonly u: number
  readonly v: number
  readonly size: number
}

export interface Patch {
  /** Its vertices are counted from here, so that float32 holds them. */
  readonly origin: Vector
  readonly positions: Float32Array
  /** A normal, and then the height or the depth, for each sample. */
  readonly texels: Uint8Array
  readonly paint?: Uint8Array
}

/** Along a patch's side: the samples, and the vertices, of which the outer ones make a skirt that hides cracks. */
export const [SAMPLES, VERTICES] = [97, 51]
const HIGHEST_ON_A_GLOBE = 0.05
/** How far the sides of a clipped world go below its lowest ground. */
const PLINTH = 0.025
const FLAT: Layer = { field: constant(0), params: {} }

const sloped = new WeakMap<AnyField, AnyField>()

function withSlopes(height: AnyField): AnyField {
  if (!sloped.has(height)) {
    const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) =>
      component(gradient(height as Field), { axis }),
    )
    sloped.set(height, vector(x, y, z, height as Field))
  }
  return sloped.get(height) as AnyField
}

const onSphere: PointAt = (u, v) => [
  2 * Math.sqrt(v - v * v) * Math.cos(2 * Math.PI * u),
  2 * v - 1,
  2 * Math.sqrt(v - v * v) * Math.sin(2 * Math.PI * u),
]

export class Ground {
  readonly live: Live
  readonly isGlobe: boolean
  readonly isClipped: boolean
  readonly time: number
  readonly hasSea: boolean
  /** A land that is no height lies flat, and is its own paint. */
  readonly paint: Live['paint']
  /** The height of the highest ground. */
  readonly top: number
  /** Of the world on the plain, along x and z. */
  readonly sides: readonly number[]
  readonly exaggeration: number
  private readonly heights: Layer
  private readonly heightOf: (x: number, y: number) => number
  private readonly shore: number
  private readonly low: number
  private readonly high: number
  private readonly lift: number
  /** The graph's units in one of the ground's, each way. */
  private readonly units: readonly number[]

  constructor(live: Live, isGlobe: boolean, time: number) {
    const { world, land } = live
    const isHeights = land.field.kind === 'scalar'
    this.live = live
    this.isGlobe = isGlobe
    this.isClipped = !isGlobe && (world.clipped || !isHeights)
    this.time = time
    this.heights = isHeights ? (live.surface ?? land) : FLAT
    this.paint = live.paint ?? (isHeights ? undefined : { ...land, role: 'own' })
    this.heightOf = sampler(this.heights.field as Field, { params: this.heights.params, time })
    const { low, high } = surveyAt(this.heights, time, isGlobe ? onSphere : pointsIn(world.bounds))
    const sea = isHeights ? (world.seaLevel ?? -Infinity) : -Infinity
    this.low = low
    this.high = high
    this.hasSea = low < sea
    this.shore = this.hasSea ? sea : low
    const longest = Math.max(...extentOf(world))
    this.sides = extentOf(world).map((side) => side / longest)
    this.units = isGlobe ? [1, 1] : world.metres.map((metres) => longest / metres)
    // At its true height, the usual noise would make a globe all spikes.
    this.lift = isGlobe
      ? (fittedLift(this.heights, onSphere, (u, v) => onSphere(u + 0.002, v), HIGHEST_ON_A_GLOBE) ??
        0)
      : world.exaggeration * trueLift(world)
    this.exaggeration = isGlobe ? this.lift : world.exaggeration
    this.top = Math.max(high - this.shore, 0) * this.lift
  }

  /** Where a square's point lies at sea level. A clipped world is one square, whatever its shape. */
  baseOf(face: number, u: number, v: number): Vector {
    if (this.isClipped) return [u * this.sides[0], 0, v * this.sides[1]]
    if (!this.isGlobe) return [u, 0, v]
    const point = [face % 2 ? -1 : 1, u, v]
    return unit(point.map((_, axis) => point[(axis + (face >> 1)) % 3]))
  }

  /** On the plain. Water counts as ground. */
  heightAt(x: number, z: number): number {
    const isBeyond =
      this.isClipped && Math.max(Math.abs(x / this.sides[0]), Math.abs(z / this.sides[1])) > 0.5
    return isBeyond
      ? 0
      : this.raised(this.heightOf(...(this.pointOf([x, 0, z]) as [number, number])))
  }

  async patch(baker: Baker, square: Square): Promise<Patch> {
    const { face, u, v, size } = square
    const { heights, paint, time } = this
    const step = size / (SAMPLES - 1)
    const bases = Array.from({ length: SAMPLES ** 2 }, (_, place) =>
      this.baseOf(face, u + (place % SAMPLES) * step, v + Math.floor(place / SAMPLES) * step),
    )
    const dimensions = this.isGlobe ? 3 : 2
    const points = new Float64Array(dimensions * bases.length)
    for (const [place, base] of bases.entries()) points.set(this.pointOf(base), dimensions * place)
    const settings = { time, dimensions, sampleSize: step * this.units[0] * 0.7 } as const
    const data = await baker.sample(withSlopes(heights.field), points, {
      ...settings,
      params: heights.params,
    })
    const values =
      paint && (await baker.sample(paint.field, points, { ...settings, params: paint.params }))
    const origin = bases[(SAMPLES ** 2 - 1) / 2]
    return {
      origin,
      positions: this.positionsOf(square, bases, data, origin),
      texels: this.texelsOf(bases, data),
      paint: paint && values && bytesOf(values, rangeOfPaint(this.live, paint)),
    }
  }

  private texelsOf(bases: readonly Vector[], data: Float32Array): Uint8Array {
    const { isGlobe, lift, units, shore, low, high } = this
    const texels = new Uint8ClampedArray(4 * bases.length)
    for (let place = 0; place < bases.length; place++) {
      const [up, at] = [isGlobe ? bases[place] : [0, 1, 0], 4 * place]
      const slope = isGlobe
        ? [data[at], data[at + 1], data[at + 2]]
        : [data[at] * units[0], 0, data[at + 1] * units[1]]
      const normal = unit(plus(scaled(up, 1 + lift * dot(slope, up)), slope, -lift))
      const rise = data[at + 3] - shore
      // The root spends more of the byte near the shore.
      const level =
        this.hasSea && rise < 0
          ? -Math.sqrt(rise / (low - shore))
          : Math.sqrt(Math.max(rise, 0) / (high > shore ? high - shore : 1))
      for (let part = 0; part < 4; part++)
        texels[at + part] = 127.5 * (1 + (part < 3 ? normal[part] : level))
    }
    return new Uint8Array(texels.buffer)
  }

  private positionsOf(
    { u, v, size }: Square,
    bases: readonly Vector[],
    data: Float32Array,
    origin: Vector,
  ): Float32Array {
    const positions = new Float32Array(3 * VERTICES ** 2)
    for (let vertex = 0; vertex < VERTICES ** 2; vertex++) {
      const indices = [vertex % VERTICES, Math.floor(vertex / VERTICES)]
      const [i, j] = indices.map(sampleUnder)
      const place = j * SAMPLES + i
      const isSkirt = indices.map((index) => index % (VERTICES - 1) === 0)
      const isSide = [u, v].some(
        (start, axis) =>
          this.isClipped && isSkirt[axis] && Math.abs(start + (indices[axis] ? size : 0)) === 0.5,
      )
      const height = isSide
        ? -PLINTH
        : this.raised(data[4 * place + 3]) - (isSkirt.includes(true) ? size * 0.03 : 0)
      const up = this.isGlobe ? bases[place] : [0, 1, 0]
      const lowest = this.isClipped ? -PLINTH : -Infinity
      positions.set(plus(plus(bases[place], origin, -1), up, Math.max(height, lowest)), 3 * vertex)
    }
    return positions
  }

  private raised(value: number): number {
    return ((this.hasSea ? Math.max(value, this.shore) : value) - this.shore) * this.lift || 0
  }

  private pointOf(base: Vector): Vector {
    const [x0, y0, x1, y1] = this.live.world.bounds
    return this.isGlobe
      ? base
      : [(x0 + x1) / 2 + base[0] * this.units[0], (y0 + y1) / 2 + base[2] * this.units[1]]
  }
}

/** RGBA, from one to four numbers a sample. */
function bytesOf(values: Float32Array, [low, high]: readonly number[]): Uint8Array {
  const channels = values.length / SAMPLES ** 2
  const bytes = Uint8ClampedArray.from({ length: 4 * SAMPLES ** 2 }, (_, at) =>
    at % 4 < channels
      ? (255 * (values[(at >> 2) * channels + (at % 4)] - low)) / (high - low)
      : at % 4 === 3
        ? 255
        : 0,
  )
  return new Uint8Array(bytes.buffer)
}

export const sampleUnder = (vertex: number): number =>
  (Math.min(Math.max(vertex - 1, 0), VERTICES - 3) * (SAMPLES - 1)) / (VERTICES - 3)
