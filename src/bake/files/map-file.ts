/** Opens the file of a map, or of one of its tiles, with the metadata that says what it holds. */
import { createWriter } from '../../formats/create.ts'
import { ascii, type PieceWriter, type Sink } from '../../formats/writer.ts'
import { placeOfGrid } from '../../geo/place.ts'
import type { Bounds } from '../../graph/field.ts'
import type { Range } from '../../graph/view.ts'
import { pointOf } from '../../jobs/job.ts'
import { type Encoding, NEEDS_SIDECAR } from './encoding.ts'
import type { Sha256 } from './metadata.ts'
import type { FileOutput } from './output.ts'

/** Where a bake's files go: a folder in Node, or downloads in a page. */
export interface FileDestination {
  /**
   * Opens the file at a path, or the stream if the path is undefined. The same path always returns the
   * same file.
   */
  open(path: string | undefined): { readonly write: Sink; close(): void }
  readonly sha256: Sha256
}

/** What is known of a map only as it is baked. */
export interface MapFacts {
  readonly range?: Range
  readonly time?: number
  readonly graph?: object
}

/**
 * Opens a map's file and returns its writer. For a tile, the last argument is the column and row of its
 * first sample.
 */
export function openMapFile(
  destination: FileDestination,
  path: string | undefined,
  output: FileOutput,
  { range, time, graph }: MapFacts,
  [column, row] = [0, 0],
): PieceWriter {
  const { cut, recorded, name } = output
  const [{ grid, settings, bounds: whole, slices }] = output.faces
  const { format, writer: options } = output.encoding as Encoding
  const { width, height } = cut ?? grid
  const [x0, y0] = pointOf(grid, column, row)
  const bounds = cut
    ? ([x0, y0, ...pointOf(grid, column + width - 1, row + height - 1)] as unknown as Bounds)
    : whole
  const place =
    output.place && placeOfGrid(output.place, { x0: column, y0: row, stepX: 1, stepY: 1 })
  const { channels, georeference: geo } = options
  const [ay, bx] = geo?.shear ?? [0, 0]
  const georeference = geo && {
    ...geo,
    x0: geo.x0 + column * geo.stepX + row * bx,
    y0: geo.y0 + column * ay + row * geo.stepY,
  }
  const record = {
    width,
    height,
    channels,
    bounds,
    range,
    time,
    params: settings.params,
    ...recorded,
    place,
    output: name || undefined,
    graph,
  }

  const file = destination.open(path)
  const writer = createWriter(format, file.write, {
    ...options,
    width,
    height,
    georeference,
    range,
    layers: slices?.length,
    record,
  }) as PieceWriter
  return {
    ...writer,
    // A bake may write thousands of files, so each is closed at once.
    async end() {
      await writer.end()
      file.close()
      if (path === undefined || !NEEDS_SIDECAR.includes(format)) return
      const sidecar = destination.open(`${path}.json`)
      await sidecar.write(ascii(`${JSON.stringify(record)}\n`))
      sidecar.close()
    },
  }
}
