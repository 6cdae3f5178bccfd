/** What a baked file says of the graph that it came from, in a size that does not grow with the graph's data. */
import type { Numbers } from '../../compiler/resource.ts'
import type { Node } from '../../graph/field.ts'
import { saveGraph } from '../../graph/file/save.ts'
import type { Outputs } from '../../graph/outputs.ts'
import { type Pixels, provenances, typedData } from '../../graph/pixels.ts'

/** An image that came from no file is kept whole up to so many numbers. */
const MOST_PIXELS_KEPT = 1024

/**
 * The longest graph that a file embeds, in characters. Readers of PNG and EXR limit their text, some to
 * 1 MiB.
 */
const LONGEST_GRAPH = 2 ** 19

/** Returns the SHA-256 hash of the data, in hexadecimal. */
export type Sha256 = (data: string | Numbers) => string

const hashes = new WeakMap<Pixels, string>()

/** Returns the hash of an image's numbers, taken as little-endian bytes. */
export function pixelHash(pixels: Pixels, sha256: Sha256): string {
  if (!hashes.has(pixels)) hashes.set(pixels, sha256(typedData(pixels)))
  return hashes.get(pixels) as string
}

function imageMetadata(pixels: Pixels, sha256: Sha256): object | undefined {
  const { data, ...shape } = pixels
  const path = provenances.get(data)?.path
  if (path === undefined && data.length <= MOST_PIXELS_KEPT) return undefined
  return { path, ...shape, sha256: pixelHash(pixels, sha256) }
}

/**
 * Returns the graph as a graph file holds it, with a path and a hash for each image. If that is too
 * long, returns only its hash, and a note.
 */
export function graphMetadata(
  field: Node,
  sha256: Sha256,
  outputs?: Outputs,
): { graph: object; notes: string[] } {
  const graph = saveGraph(field, { outputs, standIn: (pixels) => imageMetadata(pixels, sha256) })
  const text = JSON.stringify(graph)
  if (text.length <= LONGEST_GRAPH) return { graph, notes: [] }
  const note = `The graph takes ${text.length} characters, too many for a record, so only its hash is recorded. Keep the graph file.`
  return { graph: { sha256: sha256(text) }, notes: [note] }
}
