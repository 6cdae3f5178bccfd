/** Bakes a plan into arrays, one for each output. */
import { InputError } from '../../base/errors.ts'
import type { Field, FieldKind } from '../../graph/field.ts'
import type { BakeControl, Engine } from '../../jobs/engine.ts'
import { rowCount } from '../../jobs/slices.ts'
import { outcomeNotes } from '../notes/samples.ts'
import type { Output, Plan } from '../plan/index.ts'
import type { OutputChoice } from '../plan/options.ts'
import { type Outcome, runPlan } from './index.ts'
import type { OutputRows, OutputSink } from './sink.ts'

/** What a bake found. */
export interface BakeSummary {
  readonly width: number
  readonly height: number
  /** The number of values in each sample: 1 for a scalar, 4 for a colour. */
  readonly channels: number
  /** The last samples lie on the far edges of the bounds, which `heightmap` and `image` heed. */
  readonly inclusive?: boolean
  /** The least and the greatest sample. */
  readonly min: number
  readonly max: number
}

export interface Heightmap extends BakeSummary {
  /** The samples, row by row from the row at y0, with the channels of each sample together. */
  readonly data: Float32Array
}

/** With layers, `data` holds them one after another. */
export interface Volume extends Heightmap {
  readonly layers?: number
}

export interface BakedArray extends Volume {
  /** Says what was probably not meant, such as a map that is flat or looks like static. */
  readonly notes: readonly string[]
}

/** The forms of a call that bakes one field, or several outputs in one pass. */
export interface BakeCall<Options, Result> {
  /** Bakes several fields in one pass, and returns each under its name. */
  <Name extends string>(
    fields: Readonly<Record<Name, Field<FieldKind>>>,
    ...options: OptionsArgument<Options>
  ): Promise<Record<Name, Result>>
  /** Bakes a graph's named outputs in one pass, and returns each under its name. */
  (
    field: Field<FieldKind>,
    options: Options & Required<OutputChoice>,
  ): Promise<Record<string, Result>>
  /** Bakes one field. */
  (field: Field<FieldKind>, ...options: OptionsArgument<Options>): Promise<Result>
}

/** The options may be left out if none of them is required. */
type OptionsArgument<Options> = object extends Options ? [options?: Options] : [options: Options]

function allocate({ faces: [job] }: Output, callerArray: Float32Array | undefined): Float32Array {
  const { width, channels } = job.grid
  const length = width * rowCount(job) * channels
  if (callerArray instanceof Float32Array && callerArray.length === length) return callerArray
  if (callerArray !== undefined)
    throw new InputError(`data must be a Float32Array of ${length} numbers.`)
  try {
    return new Float32Array(length)
  } catch {
    throw new InputError(`${width}×${rowCount(job)} is too large for an array. Bake to a file.`)
  }
}

export class ArraySink implements OutputSink {
  readonly array: Float32Array
  private filled = 0

  /** Fills the caller's array, if they give one. */
  constructor(output: Output, callerArray?: Float32Array) {
    this.array = allocate(output, callerArray)
  }

  begin(): void {
    this.filled = 0
  }

  write({ samples }: OutputRows): void {
    for (const rows of samples) {
      // An engine that was given the array has put them there already.
      if (rows.buffer !== this.array.buffer) this.array.set(rows, this.filled)
      this.filled += rows.length
    }
  }
}

/** Makes an array for each output, so that a size that cannot be held is refused before any work. `data` is the caller's own. */
export function arraySinks({ outputs, maps }: Plan, data?: Float32Array): ArraySink[] {
  if (data !== undefined && outputs.length * maps.length > 1)
    throw new InputError(
      'data holds one map, and this bake makes several. Leave it out, or bake them one at a time.',
    )
  return outputs.map((output) => new ArraySink(output, data))
}

type Summary = Omit<Volume, 'data'>
type Mutable<T> = { -readonly [Key in keyof T]: T[Key] }

export function summaryOf({ output, min, max }: Outcome): Summary {
  const [{ grid, slices }] = output.faces
  const { width, height, channels, inclusive } = grid
  const summary: Mutable<Summary> = { width, height, channels, min, max }
  if (inclusive) summary.inclusive = true
  if (slices) summary.layers = slices.length
  return summary
}

/** Returns a result for each of the plan's outputs, in order. */
export async function bakeArrays(
  plan: Plan,
  engine: Engine,
  sinks: readonly ArraySink[],
  control: BakeControl,
): Promise<BakedArray[]> {
  const outcomes = await runPlan(
    plan,
    engine,
    sinks.map((sink) => [sink]),
    control,
  )
  return outcomes.map((outcome, index) =>
    Object.assign(summaryOf(outcome), {
      data: sinks[index].array,
      notes: [...plan.notes, ...outcomeNotes(outcome)],
    }),
  )
}

/** Returns what the user gets: a single field's result as it is, and those of named outputs under their names. */
export const underNames = <Result>(
  { outputs, lead }: Plan,
  results: readonly Result[],
): Result | Record<string, Result> =>
  lead.name
    ? Object.fromEntries(outputs.map(({ name }, index) => [name, results[index]]))
    : results[0]
