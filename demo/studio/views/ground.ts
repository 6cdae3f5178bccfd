/** A field as ground: a plain, on which the field's bounds are one unit wide, or a globe of radius 1. */
import { type Baker, component, type Field, gradient, sampler, toVector, vector } from 'noiseloom'
import type { AnyField } from '../model/graph.ts'
import type { Live } from '../model/live.ts'
import { homeOf, survey, surveyAt } from './survey.ts'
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
}

/** Along a patch's side: the samples, and the vertices, of which the outer ones make a skirt that hides cracks. */
export const [SAMPLES, VERTICES] = [97, 35]
/** The most that the land rises, and its greatest mean slope over a stride. */
const [RELIEF, STEEPNESS, STRIDE] = [{ plain: 0.13, globe: 0.05 }, 0.27, 0.01]

const derived = new WeakMap<AnyField, { height: Field; withSlopes: AnyField }>()

function heightAndSlopes(field: AnyField): { height: Field; withSlopes: AnyField } {
  if (!derived.has(field)) {
    const height =
      field.kind === 'scalar'
        ? (field as Field)
        : component(
            field.kind === 'color' ? toVector(field as Field<'color'>) : (field as Field<'vector'>),
          )
    const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) =>
      component(gradient(height), { axis }),
    )
    derived.set(field, { height, withSlopes: vector(x, y, z, height) })
  }
  return derived.get(field) as { height: Field; withSlopes: AnyField }
}

export class Ground {
  readonly live: Live
  readonly isGlobe: boolean
  readonly time: number
  readonly hasSea: boolean
  /** The height of the highest ground. */
  readonly top: number
  private readonly shore: number
  private readonly low: number
  private readonly high: number
  private readonly lift: number
  private readonly scale: number

  constructor(live: Live, isGlobe: boolean, time: number) {
    this.live = live
    this.isGlobe = isGlobe
    this.time = time
    const heights = { ...live, field: heightAndSlopes(live.field).height }
    const onSphere = (u: number, v: number): [number, number, number] => [
      2 * Math.sqrt(v - v * v) * Math.cos(2 * Math.PI * u),
      2 * v - 1,
      2 * Math.sqrt(v - v * v) * Math.sin(2 * Math.PI * u),
    ]
    const { values, low, high } = isGlobe
      ? surveyAt(heights, time, onSphere)
      : survey(heights, time, homeOf(live))
    this.low = low
    this.high = high
    this.hasSea = low < 0 && high > 0
    this.shore = this.hasSea ? 0 : low
    this.scale = isGlobe ? 1 : Math.abs(homeOf(live)[2] - homeOf(live)[0])
    const [x0, y0, x1, y1] = homeOf(live)
    const aside = isGlobe
      ? surveyAt(heights, time, (u, v) => onSphere(u + STRIDE / 5, v))
      : survey(heights, time, [x0 + STRIDE * this.scale, y0, x1 + STRIDE * this.scale, y1])
    const slope =
      values.reduce((sum, value, place) => sum + (Math.abs(value - aside.values[place]) || 0), 0) /
      values.length /
      STRIDE
    this.lift =
      high > low
        ? Math.min(RELIEF[isGlobe ? 'globe' : 'plain'] / (high - low), STEEPNESS / slope)
        : 0
    this.top = (high - this.shore) * this.lift
  }

  /** Where a square's point lies at sea level. */
  baseOf(face: number, u: number, v: number): Vector {
    if (!this.isGlobe) return [u, 0, v]
    const point = [face % 2 ? -1 : 1, u, v]
    return unit(point.map((_, axis) => point[(axis + (face >> 1)) % 3]))
  }

  /** On the plain. Water counts as ground. */
  heightAt(x: number, z: number): number {
    const at = sampler(heightAndSlopes(this.live.field).height, {
      params: this.live.params,
      time: this.time,
    })
    return this.raised(at(...(this.pointOf([x, 0, z]) as [number, number])))
  }

  async patch(baker: Baker, { face, u, v, size }: Square): Promise<Patch> {
    const { isGlobe, lift, scale, shore, low, high } = this
    const step = size / (SAMPLES - 1)
    const bases = Array.from({ length: SAMPLES ** 2 }, (_, place) =>
      this.baseOf(face, u + (place % SAMPLES) * step, v + Math.floor(place / SAMPLES) * step),
    )
    const field = heightAndSlopes(this.live.field).withSlopes
    const settings = { params: this.live.params, time: this.time, sampleSize: step * scale * 0.7 }
    const dimensions = isGlobe ? 3 : 2
    const points = new Float64Array(dimensions * bases.length)
    for (const [place, base] of bases.entries()) points.set(this.pointOf(base), dimensions * place)
    const data = await baker.sample(field, points, { ...settings, dimensions })
    const upAt = (place: number): Vector => (isGlobe ? bases[place] : [0, 1, 0])

    const texels = new Uint8ClampedArray(4 * SAMPLES ** 2)
    for (let place = 0; place < bases.length; place++) {
      const [up, at] = [upAt(place), 4 * place]
      const slope = isGlobe
        ? [data[at], data[at + 1], data[at + 2]]
        : [data[at] * scale, 0, data[at + 1] * scale]
      const normal = unit(plus(scaled(up, 1 + lift * dot(slope, up)), slope, -lift))
      const value = data[at + 3]
      // The root spends more of the byte near the shore.
      const level =
        this.hasSea && value < 0
          ? -Math.sqrt(value / low)
          : Math.sqrt(Math.max(value - shore, 0) / (high - shore || 1))
      for (let part = 0; part < 4; part++)
        texels[at + part] = 127.5 * (1 + (part < 3 ? normal[part] : level))
    }

    const origin = bases[(SAMPLES ** 2 - 1) / 2]
    const positions = new Float32Array(3 * VERTICES ** 2)
    for (let vertex = 0; vertex < VERTICES ** 2; vertex++) {
      const indices = [vertex % VERTICES, Math.floor(vertex / VERTICES)]
      const [i, j] = indices.map(sampleUnder)
      const drop = indices.some((index) => index % (VERTICES - 1) === 0) ? size * 0.06 : 0
      const place = j * SAMPLES + i
      positions.set(
        plus(
          plus(bases[place], origin, -1),
          scaled(upAt(place), this.raised(data[4 * place + 3]) - drop),
        ),
        3 * vertex,
      )
    }
    return { origin, positions, texels: new Uint8Array(texels.buffer) }
  }

  private raised(value: number): number {
    return ((this.hasSea ? Math.max(value, 0) : value) - this.shore) * this.lift || 0
  }

  private pointOf(base: Vector): Vector {
    const [x0, y0, x1, y1] = homeOf(this.live)
    return this.isGlobe
      ? base
      : [(x0 + x1) / 2 + base[0] * this.scale, (y0 + y1) / 2 + base[2] * this.scale]
  }
}

export const sampleUnder = (vertex: number): number =>
  (Math.min(Math.max(vertex - 1, 0), VERTICES - 3) * (SAMPLES - 1)) / (VERTICES - 3)
