/**
 * Writes a mesh as binary glTF. Unlike the other writers, this one holds the whole map in memory.
 */
import { type Mesh, normalsOf } from './mesh.ts'
import { ascii, bytesOf, joined, type Layout, type RowWriter, type Sink } from './writer.ts'

/** glTF's component type for uint32. */
const UNSIGNED_INT = 5125
/** glTF's component type for float32. */
const FLOAT = 5126
/** The buffer target ARRAY_BUFFER. */
const VERTICES = 34962
/** The buffer target ELEMENT_ARRAY_BUFFER. */
const INDICES = 34963

/** Builds the glTF JSON for one buffer that holds positions, normals and indices, in that order. */
function describe({ positions, indices }: Mesh, metadata: string | undefined): object {
  const [min, max] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) =>
      positions.reduce(
        (best, x, index) => (index % 3 === axis ? pick(best, x) : best),
        positions[axis],
      ),
    ),
  )
  const vectors = { componentType: FLOAT, type: 'VEC3', count: positions.length / 3 }
  const size = positions.byteLength
  return {
    asset: {
      version: '2.0',
      generator: 'noiseloom',
      ...(metadata && { extras: { noiseloom: metadata } }),
    },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, NORMAL: 1 }, indices: 2, material: 0 }] }],
    materials: [{ pbrMetallicRoughness: { metallicFactor: 0 }, doubleSided: true }],
    accessors: [
      { ...vectors, bufferView: 0, min, max },
      { ...vectors, bufferView: 1 },
      { componentType: UNSIGNED_INT, type: 'SCALAR', count: indices.length, bufferView: 2 },
    ],
    bufferViews: [size, size, indices.byteLength].map((byteLength, index) => ({
      buffer: 0,
      byteOffset: index * size,
      byteLength,
      target: index < 2 ? VERTICES : INDICES,
    })),
    buffers: [{ byteLength: 2 * size + indices.byteLength }],
  }
}

export function glbWriter(
  sink: Sink,
  { width, height, channels, metadata }: Layout,
  meshOf: (samples: Float32Array) => Mesh,
): RowWriter {
  const samples = new Float32Array(width * height * channels)
  let filled = 0
  return {
    async write(rows) {
      samples.set(rows, filled)
      filled += rows.length
    },
    async end() {
      const mesh = meshOf(samples)
      const text = JSON.stringify(describe(mesh, metadata))
      const json = ascii(text.padEnd(4 * Math.ceil(text.length / 4)))
      const parts = [mesh.positions, normalsOf(mesh), mesh.indices]
      const length = parts.reduce((sum, part) => sum + part.byteLength, 0)
      await sink(
        joined([
          ascii('glTF'),
          Uint32Array.of(2, 28 + json.length + length, json.length),
          ascii('JSON'),
          json,
          Uint32Array.of(length),
          ascii('BIN\0'),
        ]),
      )
      for (const part of parts) await sink(bytesOf(part))
    },
  }
}
