/** Samples scattered points on the SIMD engine. Points that lie close together share an anchor. */

import { checkNumber } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import type { Node } from '../../graph/field.ts'
import type { Settings } from '../../graph/inputs.ts'
import { interned } from '../../graph/intern.ts'
import { compile } from '../../graph/lower.ts'
import { anchorSpacing, WIDEST_SPACING } from '../../jobs/anchor-spacing.ts'
import { type Probe, probeOf } from '../../jobs/probe.ts'
import { BLOCK_SIDE } from './codegen/memory.ts'
import type { Task } from './runner.ts'
import { MOST_IN_TASK, mostWork, programOf, type SimdPool, SMALL_WORK, tablesFor } from './tasks.ts'

export interface PointOptions extends Settings {
  /** The number of coordinates in each point. Default: 2, for a flat list. */
  readonly dimensions?: 2 | 3 | 4
  readonly signal?: AbortSignal
}

/** Probes find no slope in a field of flat cells, so anchors are never further apart than this. */
const FARTHEST_APART = 16

/** The distance between anchors, from probes at some of the points. */
function anchorDistance(probe: Probe, pointAt: (share: number) => number[]): number {
  for (let unit = FARTHEST_APART / WIDEST_SPACING; ; unit /= WIDEST_SPACING) {
    const spacing = anchorSpacing(probe, (count, slip) =>
      pointAt((count * 0.618034) % 1).map(
        (x, axis) => x + unit * ((count >> axis) & 1 ? slip : -slip),
      ),
    )
    if (spacing > 1 || unit < 2 ** -29) return spacing * unit
  }
}

/**
 * Snaps each point to a lattice of anchors, `distance` apart. Returns each point's anchor index, and
 * the distinct anchors.
 */
function findAnchors(
  points: ArrayLike<number>,
  from: number,
  count: number,
  size: number,
  distance: number,
): [Int32Array, number[][]] {
  const anchorIndices = new Int32Array(count)
  const anchors: number[][] = []
  // A hash table of anchor indices, with linear probing. An empty slot holds -1.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * count))).fill(-1)
  const nearest = new Array<number>(size).fill(0.5)
  for (let point = 0; point < count; point++) {
    let hash = 0
    for (let axis = 0; axis < size; axis++) {
      const cell = Math.floor(points[(from + point) * size + axis] / distance + 0.5)
      nearest[axis] = cell * distance
      hash = Math.imul(hash + (cell | 0) + ((cell / 2 ** 32) | 0), 0x9e3779b1)
      hash ^= hash >>> 15
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] < 0) slots[slot] = anchors.push([...nearest]) - 1
      const anchor = anchors[slots[slot]]
      let axis = 0
      while (axis < size && anchor[axis] === nearest[axis]) axis++
      anchorIndices[point] = slots[slot]
      if (axis === size) break
    }
  }
  return [anchorIndices, anchors]
}

function checkPoints(points: ArrayLike<number>, size: number): void {
  if (typeof points?.length !== 'number' || points.length % size)
    throw new InputError(
      `The points must be one flat list, with ${size} numbers for each, not ${show(points)}.`,
    )
  for (let index = 0; index < points.length; index++)
    if (!Number.isFinite(points[index])) checkNumber(`Number ${index} of the points`, points[index])
}

/** Points, either as a list of coordinates for each, or as one flat list of all their coordinates. */
export type Points = ArrayLike<number> | readonly ArrayLike<number>[]

/** Returns the coordinates as one flat list, and the number of them in each point. */
function flattened(points: Points, dimensions?: number): [ArrayLike<number>, number] {
  if (!Array.isArray(points) || typeof points[0] !== 'object')
    return [points as ArrayLike<number>, dimensions ?? 2]
  const size = dimensions ?? points[0]?.length
  const badIndex = size >= 2 && size <= 4 ? points.findIndex((point) => point?.length !== size) : 0
  if (badIndex < 0) return [points.flatMap((point) => Array.from<number>(point)), size]
  const expectedSize = size >= 2 && size <= 4 ? size : '2, 3 or 4'
  throw new InputError(
    `Point ${badIndex} must be a list of ${expectedSize} numbers, not ${show(points[badIndex])}.`,
  )
}

export async function samplePoints(
  pool: SimdPool,
  field: Node,
  input: Points,
  options: PointOptions,
): Promise<Float32Array> {
  checkNumber('dimensions', options.dimensions ?? 2, { min: 2, max: 4, whole: true })
  const [points, size] = flattened(input, options.dimensions)
  const node = interned(field)
  const { main, params, cost } = compile(node, size, options)
  const inputs = params.inputs(options)
  const program = programOf(main)
  checkPoints(points, size)
  const total = points.length / size
  if (total === 0) return new Float32Array(0)
  const distance = anchorDistance(probeOf({ field: node, settings: options }, size), (share) =>
    Array.from({ length: size }, (_, axis) => points[Math.floor(share * total) * size + axis]),
  )
  const isSmall = total * cost.work < SMALL_WORK
  const perTask = Math.ceil(
    Math.min(
      2 ** 16,
      // The limit must not depend on the number of threads, since a point's last bits may depend on
      // the others in its task.
      mostWork(true) / cost.work,
      (8 * MOST_IN_TASK.tables) / program.table.length,
    ),
  )
  /** The position of each point within its task, where points are sorted by anchor. */
  const slots = new Int32Array(total)

  function taskAt(task: number): Task & { length: number } {
    const from = task * perTask
    const count = Math.min(perTask, total - from)
    const [anchorIndices, anchors] = findAnchors(points, from, count, size, distance)
    // Sort the points by anchor, with a counting sort, and cut each anchor's points into blocks.
    const next = new Int32Array(anchors.length)
    for (const anchorIndex of anchorIndices) next[anchorIndex]++
    const blocks: number[] = []
    for (let anchor = 0, start = 0; anchor < anchors.length; anchor++) {
      const end = start + next[anchor]
      next[anchor] = start
      for (; start < end; start = Math.min(start + BLOCK_SIDE, end))
        blocks.push(anchor, start, 0, Math.min(BLOCK_SIDE, end - start), 1)
    }
    const offsets = Array.from({ length: size }, () => new Float32Array(count))
    for (let point = 0; point < count; point++) {
      const index = next[anchorIndices[point]]++
      slots[from + point] = index
      for (let axis = 0; axis < size; axis++)
        offsets[axis][index] =
          points[(from + point) * size + axis] - anchors[anchorIndices[point]][axis]
    }
    return {
      ...tablesFor(
        program,
        anchors.map((anchor) => [inputs, ...anchor]),
      ),
      offsets,
      blocks,
      width: count,
      height: 1,
      length: count * runnable.channels,
    }
  }

  const runnable = await program.runnable(inputs, false)
  const { channels } = runnable
  const values = new Float32Array(total * channels)
  let point = 0
  for await (const { data } of pool.run(
    {
      setup: runnable,
      count: Math.ceil(total / perTask),
      taskAt,
      isSmall,
    },
    options.signal,
  )) {
    // Put the results back in the caller's order.
    for (const end = point + data.length / channels; point < end; point++)
      for (let channel = 0; channel < channels; channel++)
        values[point * channels + channel] = data[slots[point] * channels + channel]
  }
  return values
}
