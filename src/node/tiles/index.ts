/** Tile pyramids: one tile as an array, or a set of them as files. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { decode } from 'fast-png'
import { blaming } from '../../bake/blame.ts'
import type { BakeOptions, Engine, Job } from '../../bake/job.ts'
import { type Pyramid, runsOf, type TileRun, tileCount } from '../../bake/pyramid.ts'
import { allocate, gather, type Heightmap } from '../../bake/tally.ts'
import { InputError, show } from '../../compiler/errors.ts'
import { createWriter, type Format } from '../../formats/create.ts'
import { checkBounds } from '../../graph/bounds.ts'
import type { Bounds, Field, FieldKind } from '../../graph/field.ts'
import { toJSON } from '../../graph/save.ts'
import { checkChoice, checkNumber, checkOptionNames } from '../../graph/validate.ts'
import type { Range } from '../../graph/view.ts'
import { openCompressor } from '../deflate.ts'
import { ENGINE_OPTIONS, type EngineOptions, withEngine, workOf } from '../engines/choose.ts'
import { explain } from '../files.ts'
import { chooseRange, countClipped, writerOptions } from '../outputs.ts'
import type { FACES } from '../sheets.ts'
import { checkManifest, claimFolder, enginesIn, recordEngine, resumedEngine } from './manifest.ts'
import { GRID_OPTIONS, type GridOptions, MAX_ZOOM, planTiles } from './plan.ts'

export const ENCODINGS = ['grey', 'terrain-rgb', 'terrarium'] as const
const RUN_SAMPLES = 2 ** 21
const ZOOM = { min: 0, max: MAX_ZOOM, whole: true }

export interface TileOptions extends GridOptions, EngineOptions {
  readonly zoom: number
  readonly x: number
  readonly y: number
  /** On a cube. */
  readonly face?: (typeof FACES)[number]
}

export interface TileSetOptions
  extends GridOptions,
    EngineOptions,
    Pick<BakeOptions, 'onProgress'> {
  /** The folder. */
  readonly output: string
  /** One level, or the first and the last. */
  readonly zoom: number | readonly [number, number]
  /** Default `grey`, of 16 bits, or RGBA for a colour. The other two hold metres. */
  readonly encoding?: (typeof ENCODINGS)[number]
  /** Grey's black and white. Default: the field's guaranteed range. */
  readonly range?: Range
  /** Only the tiles that overlap this rectangle. */
  readonly region?: Bounds
  /** This part, counted from 0, of so many. */
  readonly shard?: readonly [index: number, count: number]
}

export interface TileSetReport {
  /** Of this shard. */
  readonly tiles: number
  readonly written: number
  readonly clipped: number
  /** What has made the folder's tiles. With more than one, neighbours may differ in their last bits. */
  readonly engines: readonly string[]
}

const toArray = (
  engine: Engine,
  job: Job,
  signal: AbortSignal | undefined,
  data = allocate(job.grid),
): Promise<Heightmap> =>
  gather(engine.bands(job, signal), job.grid, { signal }, data).catch(blaming(job))

/** The samples of one tile. Zoom z cuts the bounds into 2ᶻ × 2ᶻ of them. */
export async function bakeTile(field: Field<FieldKind>, options: TileOptions): Promise<Heightmap> {
  checkOptionNames('bakeTile', options, [
    ...GRID_OPTIONS,
    ...ENGINE_OPTIONS,
    'zoom',
    'x',
    'y',
    'face',
  ])
  const { faces, jobFor } = planTiles(field, options)
  const zoom = checkNumber('zoom', options.zoom, ZOOM)
  const [x, y] = (['x', 'y'] as const).map((name) =>
    checkNumber(name, options[name], { ...ZOOM, max: 2 ** zoom - 1 }),
  )
  const face = faces.indexOf(checkChoice('face', options.face ?? '', faces))
  const job = jobFor({ face, zoom, x, y, count: 1 })
  return withEngine(options, workOf(job), (engine) => toArray(engine, job, options.signal))
}

function planSet(field: Field<FieldKind>, options: TileSetOptions) {
  checkOptionNames('tiles', options, [
    ...GRID_OPTIONS,
    ...ENGINE_OPTIONS,
    'output',
    'zoom',
    'encoding',
    'range',
    'region',
    'shard',
    'onProgress',
  ])
  const {
    output,
    region,
    shard = [0, 1],
    surface = 'plane',
    radius = 1,
    scale = 1,
    inclusive = false,
    fade = true,
    time = 0,
  } = options
  if (typeof output !== 'string' || !output)
    throw new InputError(`output must be the path of a folder, not ${show(output)}.`)
  const plan = planTiles(field, options)
  const [least, most = least] = [options.zoom].flat().map((zoom) => checkNumber('zoom', zoom, ZOOM))
  checkNumber('The last zoom', most, { ...ZOOM, min: least })
  checkNumber('The shard', shard[0], {
    min: 0,
    max: checkNumber('The number of shards', shard[1], { min: 1, whole: true }) - 1,
    whole: true,
  })
  const encoding = checkChoice('encoding', options.encoding ?? 'grey', ENCODINGS)
  const format: Format = encoding === 'grey' ? 'png' : encoding
  const range = chooseRange(format, plan.top, options.range)
  if (range === 'fit' || !range)
    throw new InputError('Tiles cannot fit their range, or they would not meet. Give two numbers.')
  const { bounds, field: baked, settings } = plan.top
  const pyramid: Pyramid = {
    faces: plan.faces.length,
    zoom: [least, most],
    bounds,
    region: region && checkBounds(region),
    shard,
  }
  const params = Object.fromEntries(
    Object.entries(toJSON(baked).params ?? {}).map(([name, { value }]) => [
      name,
      settings.params?.[name] ?? value,
    ]),
  )
  return {
    ...plan,
    pyramid,
    format,
    writing: { ...writerOptions(format, plan.top, {}), width: plan.side, height: plan.side, range },
    recipe: {
      tileSize: plan.stride,
      encoding,
      range,
      bounds,
      surface,
      radius,
      scale,
      inclusive,
      fade,
      time,
      params,
      graph: toJSON(field),
    },
    pathsOf: ({ face, zoom, x, y, count }: TileRun): string[] =>
      Array.from({ length: count }, (_, place) =>
        join(output, plan.faces[face], `${zoom}/${x + place}/${y}.png`),
      ),
  }
}

/** The temporary name is always the same, so a run that was killed leaves nothing that the next does not replace. */
async function writeWhole(path: string, parts: Uint8Array[]): Promise<void> {
  try {
    mkdirSync(dirname(path), { recursive: true })
    await writeFile(`${path}.part`, Buffer.concat(parts))
    await rename(`${path}.part`, path)
  } catch (error) {
    await rm(`${path}.part`, { force: true }).catch(() => {})
    throw new Error(explain(path, error), { cause: error })
  }
}

/** Writes `<output>/z/x/y.png` and a TileJSON. Tiles that are there already are kept, so a stopped run resumes. */
export async function bakeTiles(
  field: Field<FieldKind>,
  options: TileSetOptions,
): Promise<TileSetReport> {
  const { output, signal, onProgress } = options
  const { pyramid, recipe, faces, side, stride, format, writing, jobFor, pathsOf } = planSet(
    field,
    options,
  )
  const channels = writing.channels ?? 1
  const tiles = tileCount(pyramid)
  claimFolder(output, recipe, pyramid.zoom, faces)
  const [engineOptions, checkEngine] = resumedEngine(output, pyramid.shard, options)
  const compressor = openCompressor()
  const longest = Math.ceil(RUN_SAMPLES / side ** 2 / channels)
  const room = new Float32Array(longest * side * side * channels)
  let [passed, written, clipped] = [0, 0, 0]

  /** It has done with `room` before it first waits. */
  async function save(path: string, place: number, width: number): Promise<void> {
    const tile = new Float32Array(side * side * channels)
    for (let row = 0; row < side; row++) {
      const start = (row * width + place * stride) * channels
      tile.set(room.subarray(start, start + side * channels), row * side * channels)
    }
    clipped += countClipped(tile, writing.range, format)
    const parts: Uint8Array[] = []
    const writer = createWriter(format, (bytes) => parts.push(bytes), {
      ...writing,
      ...compressor,
      record: { range: writing.range },
    })
    await writer.write(tile)
    await writer.end()
    await writeWhole(path, parts)
    written++
  }

  // By the whole pyramid, so that machines that are alike choose alike, whatever their shard.
  const work =
    tileCount({ ...pyramid, shard: [0, 1] }) *
    workOf(jobFor({ face: 0, zoom: 0, x: 0, y: 0, count: 1 }))
  let saving: Promise<unknown> = Promise.resolve()
  await withEngine(engineOptions, work, async (engine) => {
    const record = { engine: engine.name, renderer: engine.renderer }
    checkEngine(record)
    recordEngine(output, pyramid.shard, record)
    for (const run of runsOf(pyramid, longest)) {
      const missing = [...pathsOf(run).entries()].filter(([, path]) => !existsSync(path))
      if (missing.length > 0) {
        // One run is baked while the last is compressed.
        const [{ width }] = await Promise.all([toArray(engine, jobFor(run), signal, room), saving])
        saving = Promise.all(missing.map(([place, path]) => save(path, place, width)))
      }
      passed += run.count
      onProgress?.(passed / tiles)
    }
  }).finally(() => saving.finally(compressor.close))
  return { tiles, written, clipped, engines: enginesIn(output) }
}

/** Calls back with each tile of the set that is missing or damaged. Gives the number of tiles, and their engines. */
export function verifyTiles(
  field: Field<FieldKind>,
  options: TileSetOptions,
  onFault: (fault: 'missing' | 'damaged', path: string) => void,
): Pick<TileSetReport, 'tiles' | 'engines'> {
  const { pyramid, recipe, side, pathsOf } = planSet(field, options)
  if (!checkManifest(options.output, recipe))
    throw new InputError(`${options.output} holds no tile set. Check the path, or bake it first.`)
  function isSound(path: string): boolean {
    try {
      const { width, height } = decode(readFileSync(path), { checkCrc: true })
      return width === side && height === side
    } catch {
      return false
    }
  }
  for (const run of runsOf(pyramid, 1024)) {
    for (const path of pathsOf(run))
      if (!isSound(path)) onFault(existsSync(path) ? 'damaged' : 'missing', path)
  }
  return { tiles: tileCount(pyramid), engines: enginesIn(options.output) }
}
