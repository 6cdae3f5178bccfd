/**
 * Samples a field into patches of 3D terrain: on a plane, where the world's longer side is 1, or on
 * a globe of radius 1.
 */
import { type Baker, component, constant, type Field, gradient, sampler, vector } from 'noiseloom'
import { fittedLift, trueLift } from '../model/exaggeration.ts'
import type { AnyField } from '../model/graph.ts'
import { type PointAt, pointsIn, surveyAt } from '../model/survey.ts'
import type { BoundField, ViewContent } from '../model/view-content.ts'
import { extentOf } from '../model/world.ts'
import { rangeOfPaint } from './colors.ts'
import { dot, plus, scaled, unit, type Vector } from './vectors.ts'

/** A square of the plane, or of one face of the cube that is projected onto the globe. */
export interface Square {
  readonly face: number
  readonly u: number
  readonly v: number
  readonly size: number
}

export interface Patch {
  /** The positions are relative to this point, so that float32 is precise enough for them. */
  readonly origin: Vector
  readonly positions: Float32Array
  /** RGBA for each sample: its normal, and then its height or depth. */
  readonly texels: Uint8Array
  readonly paint?: Uint8Array
}

/** The samples along a patch's side. */
export const SAMPLES = 97
/** The vertices along a patch's side. The outermost hang down as a skirt, which hides cracks between patches. */
export const VERTICES = 51
const MAX_GLOBE_RELIEF = 0.05
/**
 * How far the sides of a clipped world reach below its shore, or its lowest point if it has no sea.
 */
const PLINTH = 0.025
const FLAT: BoundField = { field: constant(0), params: {} }

const sloped = new WeakMap<AnyField, AnyField>()

/** A field of four numbers: the gradient of `height`, and then `height` itself. */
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

export class Landscape {
  readonly content: ViewContent
  readonly isGlobe: boolean
  readonly isClipped: boolean
  readonly time: number
  readonly hasSea: boolean
  /**
   * What is painted on the surface. A colour or a vector has no heights, so it is painted on a flat
   * one.
   */
  readonly paint: ViewContent['paint']
  /** The height of the highest point above the shore, in the view's units. */
  readonly top: number
  /** The world's size along x and z, in the view's units. */
  readonly sides: readonly number[]
  readonly exaggeration: number
  private readonly heights: BoundField
  private readonly heightOf: (x: number, y: number) => number
  private readonly shore: number
  private readonly low: number
  private readonly high: number
  /** The factor from the field's values to the view's units. */
  private readonly lift: number
  /** The graph's units in one of the view's, along x and z. */
  private readonly units: readonly number[]

  constructor(content: ViewContent, isGlobe: boolean, time: number) {
    const { world, land } = content
    const isHeights = land.field.kind === 'scalar'
    this.content = content
    this.isGlobe = isGlobe
    this.isClipped = !isGlobe && (world.clipped || !isHeights)
    this.time = time
    this.heights = isHeights ? (content.surface ?? land) : FLAT
    this.paint = content.paint ?? (isHeights ? undefined : { ...land, role: 'own' })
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
    // The globe's relief is always fitted, since ordinary noise at its true height would be all
    // spikes.
    this.lift = isGlobe
      ? (fittedLift(this.heights, onSphere, (u, v) => onSphere(u + 0.002, v), MAX_GLOBE_RELIEF) ??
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

  /** The surface's height at a point of the plane. Over water, that is the water's surface. */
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
    const bases = Array.from({ length: SAMPLES ** 2 }, (_, index) =>
      this.baseOf(face, u + (index % SAMPLES) * step, v + Math.floor(index / SAMPLES) * step),
    )
    const dimensions = this.isGlobe ? 3 : 2
    const points = new Float64Array(dimensions * bases.length)
    for (const [index, base] of bases.entries()) points.set(this.pointOf(base), dimensions * index)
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
      paint: paint && values && bytesOf(values, rangeOfPaint(this.content, paint)),
    }
  }

  private texelsOf(bases: readonly Vector[], data: Float32Array): Uint8Array {
    const { isGlobe, lift, units, shore, low, high } = this
    const texels = new Uint8ClampedArray(4 * bases.length)
    for (let index = 0; index < bases.length; index++) {
      const up = isGlobe ? bases[index] : [0, 1, 0]
      const at = 4 * index
      const slope = isGlobe
        ? [data[at], data[at + 1], data[at + 2]]
        : [data[at] * units[0], 0, data[at + 1] * units[1]]
      const normal = unit(plus(scaled(up, 1 + lift * dot(slope, up)), slope, -lift))
      const rise = data[at + 3] - shore
      // The square root gives more of the byte's precision to heights near the shore.
      const signedHeight =
        this.hasSea && rise < 0
          ? -Math.sqrt(rise / (low - shore))
          : Math.sqrt(Math.max(rise, 0) / (high > shore ? high - shore : 1))
      for (let part = 0; part < 4; part++)
        texels[at + part] = 127.5 * (1 + (part < 3 ? normal[part] : signedHeight))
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
      const index = j * SAMPLES + i
      const isSkirt = indices.map((along) => along % (VERTICES - 1) === 0)
      const isSide = [u, v].some(
        (start, axis) =>
          this.isClipped && isSkirt[axis] && Math.abs(start + (indices[axis] ? size : 0)) === 0.5,
      )
      const height = isSide
        ? -PLINTH
        : this.raised(data[4 * index + 3]) - (isSkirt.includes(true) ? size * 0.03 : 0)
      const up = this.isGlobe ? bases[index] : [0, 1, 0]
      const lowest = this.isClipped ? -PLINTH : -Infinity
      positions.set(plus(plus(bases[index], origin, -1), up, Math.max(height, lowest)), 3 * vertex)
    }
    return positions
  }

  private raised(value: number): number {
    return ((this.hasSea ? Math.max(value, this.shore) : value) - this.shore) * this.lift || 0
  }

  private pointOf(base: Vector): Vector {
    const [x0, y0, x1, y1] = this.content.world.bounds
    return this.isGlobe
      ? base
      : [(x0 + x1) / 2 + base[0] * this.units[0], (y0 + y1) / 2 + base[2] * this.units[1]]
  }
}

/** Packs one to four numbers a sample into RGBA bytes, with `low` as 0 and `high` as 255. */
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

/**
 * The sample that a vertex lies on, along one side. A skirt's vertex shares the sample of the edge
 * above it.
 */
export const sampleUnder = (vertex: number): number =>
  (Math.min(Math.max(vertex - 1, 0), VERTICES - 3) * (SAMPLES - 1)) / (VERTICES - 3)
