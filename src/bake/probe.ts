/** Looks at a job's field in float64, at a few points. */
import type { Evaluate } from '../compiler/interpret.ts'
import type { Fn } from '../compiler/program.ts'
import { compile } from '../graph/lower.ts'
import type { Grid, Job } from './job.ts'

export interface Probe {
  readonly main: Fn
  readonly inputs: readonly number[]
  valueAt(point: number[]): number[]
}

/** A page that only draws passes the interpreter, and so does without the code generator. */
export function probeOf(
  { field, settings }: Pick<Job, 'field' | 'settings'>,
  evaluate: Evaluate,
  dimensions = 2,
): Probe {
  const { main, params } = compile(field, dimensions, settings)
  const inputs = params.inputs(settings)
  return { main, inputs, valueAt: (point) => evaluate(main, point, inputs) }
}

/** Spot number `count` of a grid, in samples. Steps of the plastic number spread them evenly, and keep them off the lattices. */
export const spotOf = ({ width, height }: Grid, count: number): [number, number] => [
  ((count * 0.7548776662) % 1) * width,
  ((count * 0.569840291) % 1) * height,
]
