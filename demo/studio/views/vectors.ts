/** A point or a direction in three dimensions, with y up. */
export type Vector = readonly number[]

export const plus = (a: Vector, b: Vector, times = 1): Vector => [
  a[0] + b[0] * times,
  a[1] + b[1] * times,
  a[2] + b[2] * times,
]
export const scaled = (a: Vector, times: number): Vector => [
  a[0] * times,
  a[1] * times,
  a[2] * times,
]
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const length = (a: Vector): number => Math.sqrt(dot(a, a))
export const unit = (a: Vector): Vector => scaled(a, 1 / length(a))
