/** What the file writers share. They run anywhere: bytes go to a sink, and compression is passed in. */

/** Takes the next bytes of a file. They may be overwritten once its promise settles. */
export type Sink = (bytes: Uint8Array) => unknown

/** Takes a map a few whole rows at a time. */
export interface RowWriter {
  /** `rows` may be overwritten once the promise settles. */
  write(rows: Float32Array): Promise<void>
  end(): Promise<void>
}

export interface Size {
  readonly width: number
  readonly height: number
}

export interface Layout extends Size {
  /** Numbers a sample. */
  readonly channels: number
  /** What the file says of itself, if it has a place for that. Plain ASCII. */
  readonly note?: string
}

export const ascii = (text: string): Uint8Array => new TextEncoder().encode(text)

/** Little-endian, which is how every platform that we run on holds them. */
export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength)

export function joined(parts: readonly ArrayBufferView[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0))
  let filled = 0
  for (const part of parts) {
    whole.set(bytesOf(part), filled)
    filled += part.byteLength
  }
  return whole
}

/** A header, and then each run of rows as `encode` gives it. */
export function streamed(
  sink: Sink,
  header: Uint8Array | undefined,
  encode: (rows: Float32Array) => ArrayBufferView = (rows) => rows,
): RowWriter {
  let pending = header
  return {
    async write(rows) {
      if (pending) await sink(pending)
      pending = undefined
      await sink(bytesOf(encode(rows)))
    },
    async end() {},
  }
}

/** Gives the nearest level from 0 to `top`, clipping what lies beyond the range. */
export function levelsOver(
  [low, high]: readonly [number, number],
  top: number,
): (value: number) => number {
  const scale = high === low ? 0 : top / (high - low)
  return (value) => {
    const exact = (value - low) * scale + 0.5
    if (exact >= 0 && exact <= top) return exact | 0
    if (!Number.isFinite(value))
      throw new RangeError(
        `A sample is ${value}, which no level stands for. Replace it, or write floats.`,
      )
    return exact < 0 ? 0 : top
  }
}
