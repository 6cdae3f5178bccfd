import { readSync } from 'node:fs'

/** Returns a function that fills an array from the ring, the open file that a GPU's process writes. `folder` is for the error. */
export const ringReader =
  (file: number, folder: string) =>
  (data: Float32Array, offset: number): void => {
    if (readSync(file, data, 0, data.byteLength, offset) < data.byteLength)
      throw new Error(`The GPU's samples could not be read from ${folder}.`)
  }
