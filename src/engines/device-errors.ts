/** The errors of a GPU that decide what happens next: work is tried again after a loss, and never after a refusal. */

/** The device has gone, with all that was made on it. The same work may succeed on a new one. */
export class DeviceLost extends Error {
  constructor(what: 'WebGL context' | 'WebGPU device') {
    super(`The ${what} was lost.`)
  }
}
