/** The errors of a GPU that decide what happens next: work is tried again after a loss, and never after a refusal. */

/** The device has gone, with all that was made on it. The same work may succeed on a new one. */
export class DeviceLost extends Error {
  constructor(what: 'WebGL context' | 'WebGPU device') {
    super(`The ${what} was lost.`)
  }
}

/** The work is beyond the device, such as a shader that does not link. Only another kind of device could do it. */
export class DeviceRefused extends Error {}

/** How long after its first effects a loss may be reported. Until then, a loss can be mistaken for a refusal. */
export const LOSS_REPORT_DELAY_MS = 100

export const shaderRefused = (log: string | null): DeviceRefused =>
  new DeviceRefused(`This device refused the shader. Simplify the graph. ${log ?? ''}`.trim())

export const imageRefused = (largestSide: number): DeviceRefused =>
  new DeviceRefused(`This device takes images of up to ${largestSide} a side. Shrink it.`)
