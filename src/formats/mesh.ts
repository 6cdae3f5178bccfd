/** Builds triangle meshes from grids of samples. In a mesh, y is up. */
import Martini from '@mapbox/martini'
import type { Size } from './writer.ts'

export interface Mesh {
  readonly positions: Float32Array
  readonly indices: Uint32Array
}

/** Returns the greatest vertical distance between any sample and the triangles. */
function greatestGap(
  heights: Float32Array,
  side: number,
  vertices: ArrayLike<number>,
  triangles: ArrayLike<number>,
): number {
  let greatest = 0
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((k) => [
      vertices[2 * triangles[corner + k]],
      vertices[2 * triangles[corner + k] + 1],
    ])
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay)
    const [a, b, c] = [heights[ay * side + ax], heights[by * side + bx], heights[cy * side + cx]]
    for (let y = Math.min(ay, by, cy); y <= Math.max(ay, by, cy); y++) {
      for (let x = Math.min(ax, bx, cx); x <= Math.max(ax, bx, cx); x++) {
        // Barycentric coordinates: they test whether the sample is inside, and interpolate the
        // height.
        const u = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area
        const v = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area
        if (u >= 0 && v >= 0 && u + v <= 1)
          greatest = Math.max(
            greatest,
            Math.abs(a + u * (b - a) + v * (c - a) - heights[y * side + x]),
          )
      }
    }
  }
  return greatest
}

/**
 * Builds an adaptive mesh, centred on the origin, from a square of 2ⁿ + 1 heights a side. No sample
 * is further than `maxError` from the mesh.
 */
export function terrainMesh(
  heights: Float32Array,
  [stepX, stepY]: readonly number[],
  maxError: number,
): Mesh {
  const side = Math.sqrt(heights.length)
  const tile = new Martini(side).createTile(heights)
  // Martini checks the error only at the midpoints of edges. So measure the true error, and tighten
  // Martini's tolerance until it is within `maxError`.
  let { vertices, triangles } = tile.getMesh(maxError)
  for (
    let tolerance = maxError * 0.8;
    tolerance > maxError / 100 && greatestGap(heights, side, vertices, triangles) > maxError;
    tolerance *= 0.8
  ) {
    ;({ vertices, triangles } = tile.getMesh(tolerance))
  }
  const positions = Float32Array.from({ length: 1.5 * vertices.length }, (_, index) => {
    const [x, y] = vertices.subarray(2 * Math.floor(index / 3), 2 * Math.floor(index / 3) + 2)
    return [
      (x - (side - 1) / 2) * Math.abs(stepX),
      heights[y * side + x],
      (y - (side - 1) / 2) * Math.abs(stepY),
    ][index % 3]
  })
  return { positions, indices: triangles }
}

/**
 * Builds a mesh of two triangles per grid cell. Each sample is a vertex's x, y and z with z up,
 * which is rotated so that y is up.
 */
export function surfaceMesh(points: Float32Array, { width, height }: Size): Mesh {
  const positions = points.map(
    (_, index) => [points[index], points[index + 1], -points[index - 1]][index % 3],
  )
  const indices = Uint32Array.from({ length: 6 * (width - 1) * (height - 1) }, (_, index) => {
    const quad = Math.floor(index / 6)
    return quad + Math.floor(quad / (width - 1)) + [0, 1, width + 1, 0, width + 1, width][index % 6]
  })
  return { positions, indices }
}

/** Returns vertex normals, weighting each triangle by its area. A degenerate one points up. */
export function normalsOf({ positions, indices }: Mesh): Float32Array {
  const sums = new Float64Array(positions.length)
  for (let corner = 0; corner < indices.length; corner += 3) {
    const [a, b, c] = [3 * indices[corner], 3 * indices[corner + 1], 3 * indices[corner + 2]]
    const edge = (to: number, axis: number): number =>
      positions[to + (axis % 3)] - positions[a + (axis % 3)]
    for (let axis = 0; axis < 3; axis++) {
      const part = edge(b, axis + 1) * edge(c, axis + 2) - edge(b, axis + 2) * edge(c, axis + 1)
      for (const vertex of [a, b, c]) sums[vertex + axis] += part
    }
  }
  return Float32Array.from(sums, (part, index) => {
    const first = index - (index % 3)
    const length = Math.hypot(sums[first], sums[first + 1], sums[first + 2])
    return length ? part / length : +(index % 3 === 1)
  })
}
