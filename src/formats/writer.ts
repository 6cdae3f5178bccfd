/** What the file writers share. They run anywhere: bytes go to a sink, and compression is passed in. */

/** Takes the next bytes of a file. They may be overwritten once its promise settles. */
export type Sink = (bytes: Uint8Array) => unknown

/** Takes a heightmap a few whole rows at a time. */
export interface RowWriter {
  /** `rows` may be overwritten once the promise settles. */
  write(rows: Float32Array): Promise<void>
  end(): Promise<void>
}

export interface Size {
  readonly width: number
  readonly height: number
}

/** Headerless little-endian float32, which is how every platform that we run on holds them. */
export function f32Writer(sink: Sink): RowWriter {
  return {
    async write(rows) {
      await sink(new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength))
    },
    async end() {},
  }
}
