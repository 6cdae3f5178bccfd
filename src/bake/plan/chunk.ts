/** Plans a bake of one chunk of an endless grid. */

import { checkNumber } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { gridOver } from '../../jobs/job.ts'
import { type Plan, planBake } from './index.ts'
import {
  type BakeOptions,
  CONTROL_OPTIONS,
  checkOptions,
  type OutputChoice,
  SAMPLING_OPTIONS,
} from './options.ts'
import { type Bakeable, relativesOf, select, sourcesOf } from './selection.ts'

export interface ChunkOptions extends Omit<BakeOptions, 'width' | 'height' | 'bounds'> {
  /** Which chunk: two whole numbers for a map, or three for a volume. */
  readonly index: readonly number[]
  /** The samples from one chunk to the next: one number, or one for each axis. */
  readonly size: number | readonly number[]
  /** The distance between samples. Default: a chunk is one unit wide. */
  readonly step?: number
  /** More samples on every side, which are the neighbours', bit for bit. Default 0. */
  readonly border?: number
  /** Adds a sample at the far end of each axis, which is the next chunk's first. */
  readonly inclusive?: boolean
}

const CHUNK_OPTIONS = [
  'index',
  'size',
  'step',
  'border',
  'data',
  'outputs',
  ...SAMPLING_OPTIONS,
  ...CONTROL_OPTIONS,
]

const MAX_CHUNK_SAMPLES = 2 ** 28

/** Copies an array or a typed array. Returns undefined for anything else. */
const asList = (value: unknown): number[] | undefined =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : undefined

function sizesOf(options: ChunkOptions): number[] {
  const index = asList(options.index)
  const size = asList(options.size)
  if (!index || (index.length !== 2 && index.length !== 3))
    throw new InputError(`A chunk's index must be [i, j] or [i, j, k], not ${show(options.index)}.`)
  if (size && size.length !== index.length)
    throw new InputError(
      `The index has ${index.length} axes, and the size ${size.length}. Give one size, or one for each axis.`,
    )
  return index.map((_, axis) =>
    checkNumber("A chunk's size", size ? size[axis] : options.size, {
      min: 1,
      max: 2 ** 15,
      whole: true,
    }),
  )
}

/** Plans one chunk. Sample n of an axis lies at n × step, in whichever chunk it is. */
export function planChunk(
  fields: Bakeable,
  options: ChunkOptions & OutputChoice,
): { plan: Plan; origin: number[] } {
  checkOptions('bakeChunk', options, CHUNK_OPTIONS)
  const { index, params, time, fade } = options
  const inclusive = !!options.inclusive
  const sizes = sizesOf(options)
  const step = checkNumber('step', options.step ?? 1 / sizes[0], { min: 1e-30 })
  const border = checkNumber('border', options.border ?? 0, { min: 0, max: 1024, whole: true })
  const firsts = sizes.map(
    (size, axis) =>
      size *
        checkNumber("A chunk's index", index[axis], {
          min: -(2 ** 36),
          max: 2 ** 36,
          whole: true,
        }) -
      border,
  )
  const [width, height, depth] = sizes.map((size) => size + 2 * border + (inclusive ? 1 : 0))
  if (width * height * (depth ?? 1) > MAX_CHUNK_SAMPLES)
    throw new InputError(
      `A chunk of ${[width, height, depth].filter(Boolean).join('×')} has over ${MAX_CHUNK_SAMPLES} samples. Give a smaller size.`,
    )
  const selection = select('bakeChunk', fields, options)
  const bounds = [0, 0, step, step] as const
  const grid = Object.assign(gridOver(bounds, 1, 1), {
    width,
    height,
    first: firsts.slice(0, 2),
    inclusive,
  })
  const plan = planBake({
    outputs: sourcesOf(selection).map(({ name, source }) => ({ name, source, grid, bounds })),
    relatives: relativesOf(selection),
    slices: depth
      ? Array.from({ length: depth }, (_, slice) => (firsts[2] + slice) * step)
      : undefined,
    whole: 'endless',
    params,
    time,
    fade,
  })
  return { plan, origin: firsts.map((first) => first * step) }
}
