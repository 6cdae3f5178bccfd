/** Runs a simulation one message at a time, so that it goes the same way on this thread and on another. */

/** With an input it begins, and with a plane it copies a part of the result. With neither it takes a step. */
export interface StepRequest {
  readonly input?: unknown
  readonly plane?: number
  readonly start?: number
  readonly data: Float32Array<ArrayBuffer>
}

export interface StepReply {
  readonly data: Float32Array<ArrayBuffer>
  /** The share that is done. */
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
      if (plane === planes.length - 1 && start + data.length >= planes[plane].length) planes = []
      return { data, done: 1 }
    }
    if (input) steps = simulate(input as Input)
    const step = steps.next()
    if (step.done) planes = step.value
    return { data, done: step.done ? 1 : Math.min(step.value, 0.99) }
  }
}
