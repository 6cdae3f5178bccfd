import { createBaker, type GraphJSON, range, toJSON } from 'noiseloom'
import { createWriter, type Format } from 'noiseloom/formats'
import { DEFAULT_BOUNDS, fieldOf } from '../model/graph.ts'

const ROWS_AT_ONCE = 128

/** The file that the command would write, with the engine that it would use. */
export async function bakeFile(
  graph: GraphJSON,
  width: number,
  format: Format,
  signal: AbortSignal,
  onProgress: (done: number) => void,
): Promise<BlobPart[]> {
  const field = fieldOf(graph)
  const isWhole = format === 'png' || format === 'r16'
  const levels = field.kind === 'color' ? ([0, 1] as const) : range(field)
  if (isWhole && !levels.every(Number.isFinite))
    throw new Error(
      `This graph's values have no limit, and ${format} needs one. Clamp them, or bake floats.`,
    )
  const baker = createBaker()
  const { data, channels } = await baker
    .bake(field, { width, signal, onProgress: (done) => onProgress(done / 2) })
    .finally(baker.dispose)
  const parts: Blob[] = []
  const record = {
    width,
    height: width,
    channels,
    bounds: field.bounds ?? DEFAULT_BOUNDS,
    range: isWhole ? levels : undefined,
    graph: toJSON(field),
  }
  const writer = createWriter(format, (bytes) => parts.push(new Blob([bytes as BlobPart])), {
    ...record,
    depth: field.kind === 'color' ? 8 : 16,
    color: field.kind === 'color',
    record,
  })
  for (let row = 0; row < width; row += ROWS_AT_ONCE) {
    await writer.write(
      data.subarray(row * width * channels, (row + ROWS_AT_ONCE) * width * channels),
    )
    onProgress(0.5 + row / width / 2)
    await new Promise((resume) => setTimeout(resume))
    signal.throwIfAborted()
  }
  await writer.end()
  return parts
}
