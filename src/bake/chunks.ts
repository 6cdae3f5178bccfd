/** The chunks of an endless grid, each as one job with settings for each layer. */
import { InputError, show } from '../compiler/errors.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { interned } from '../graph/intern.ts'
import { checkField, checkNumber, checkOptionNames } from '../graph/validate.ts'
import { BAKE_OPTIONS, type BakeOptions, type Job, planJob } from './job.ts'
import { sliced } from './slices.ts'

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
  ...BAKE_OPTIONS.filter((name) => !/^(width|height|bounds)$/.test(name)),
]

const MOST_IN_CHUNK = 2 ** 28

/** Typed arrays are lists too. */
const asList = (value: unknown): number[] | undefined =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as number[]) : undefined

function checkKinds({ inclusive, signal, onProgress }: ChunkOptions): void {
  for (const [name, value, isRight, wanted] of [
    ['inclusive', inclusive, typeof inclusive === 'boolean', 'true or false'],
    ['signal', signal, typeof signal?.throwIfAborted === 'function', 'an AbortSignal'],
    ['onProgress', onProgress, typeof onProgress === 'function', 'a function'],
  ])
    if (value !== undefined && !isRight)
      throw new InputError(`${name} must be ${wanted}, not ${show(value)}.`)
}

function sizesOf(options: ChunkOptions): number[] {
  const [index, size] = [asList(options.index), asList(options.size)]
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

/** Sample n of an axis lies at n × step, in whichever chunk it is. */
export function planChunk(
  field: Field<FieldKind>,
  options: ChunkOptions,
): { job: Job; origin: number[] } {
  checkOptionNames('bakeChunk', options, CHUNK_OPTIONS)
  const { index, inclusive, params, time, fade } = options
  checkKinds(options)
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
  if (width * height * (depth ?? 1) > MOST_IN_CHUNK)
    throw new InputError(
      `A chunk of ${[width, height, depth].filter(Boolean).join('×')} has over ${MOST_IN_CHUNK} samples. Give a smaller size.`,
    )
  const source = interned(checkField('bakeChunk', field))
  const unit = planJob(depth ? sliced(source) : source, {
    width: 1,
    bounds: [0, 0, step, step],
    params,
    time,
    fade,
  })
  const grid = { ...unit.grid, width, height, first: firsts.slice(0, 2), inclusive }
  const slices = depth
    ? Array.from({ length: depth }, (_, slice) => (firsts[2] + slice) * step)
    : undefined
  return {
    job: { ...unit, grid, slices, whole: 'endless' },
    origin: firsts.map((first) => first * step),
  }
}
