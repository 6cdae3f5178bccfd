import { readSync } from 'node:fs'

/** Gives a way to fill an array from an open file, which another process writes in `folder`. */
export const ringReader =
  (file: number, folder: string) =>
  (data: Float32Array, offset: number): void => {
    if (readSync(file, data, 0, data.byteLength, offset) < data.byteLength)
      throw new Error(`The GPU's samples could not be read from ${folder}.`)
  }
