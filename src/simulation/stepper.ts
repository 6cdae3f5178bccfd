/**
 * Runs a simulation one message at a time, so that it is driven the same way on the main thread and
 * on a worker.
 */

/**
 * With `input`, starts the simulation. With `plane`, copies that plane of the result, from `start`,
 * into `data`. With neither, runs one step.
 */
export interface StepRequest {
  readonly input?: unknown
  readonly plane?: number
  readonly start?: number
  readonly data: Float32Array<ArrayBuffer>
}

export interface StepReply {
  readonly data: Float32Array<ArrayBuffer>
  /** The fraction of the work that is done, from 0 to 1. */
  readonly done: number
}

export type Stepper = (request: StepRequest) => StepReply

export function createStepper<Input>(
  simulate: (input: Input) => Generator<number, Float32Array[]>,
): Stepper {
  let steps: Generator<number, Float32Array[]>
  let planes: Float32Array[] = []
  return ({ input, plane, start = 0, data }) => {
    if (plane !== undefined) {
      data.set(planes[plane].subarray(start, start + data.length))
      // Free the result once its last part has been copied.
      if (plane === planes.length - 1 && start + data.length >= planes[plane].length) planes = []
      return { data, done: 1 }
    }
    if (input) steps = simulate(input as Input)
    const step = steps.next()
    if (step.done) planes = step.value
    return { data, done: step.done ? 1 : Math.min(step.value, 0.99) }
  }
}
