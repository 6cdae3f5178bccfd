/** Tile pyramids: one tile as an array, or a set of them as files. */

import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { allocate, gather, type Heightmap } from '../../bake/collect.ts'
import type { Engine } from '../../bake/engine.ts'
import type { Job } from '../../bake/job.ts'
import { SampleWatch } from '../../bake/notes/samples.ts'
import type { FACES } from '../../bake/options.ts'
import { GRID_OPTIONS, type GridOptions, planTiles } from '../../bake/tiles/levels.ts'
import { setNotes, writtenNotes } from '../../bake/tiles/notes.ts'
import {
  PYRAMID_OPTIONS,
  type PyramidOptions,
  planSet,
  type TileSet,
  ZOOM,
} from '../../bake/tiles/plan.ts'
import { runsOf, type TileRun, tileCount } from '../../bake/tiles/pyramid.ts'
import { InputError } from '../../compiler/errors.ts'
import { ENGINE_OPTIONS, type EngineOptions, withEngine } from '../../engines/index.ts'
import { withThreads } from '../../engines/pool.ts'
import type { Field, FieldKind, Node } from '../../graph/field.ts'
import { checkChoice, checkNumber, checkOptionNames } from '../../graph/validate.ts'
import { atExit } from '../cleanup.ts'
import { createFile } from '../files.ts'
import { NODE } from '../index.ts'
import { withSimulations } from '../simulate.ts'
import { checkEarlierTiles } from './earlier.ts'
import {
  checkManifest,
  claimFolder,
  enginesIn,
  recordChange,
  recordEngine,
  resumedEngine,
} from './manifest.ts'
import { isArchive, NO_CUBES, packTiles } from './pack.ts'
import { isSoundTile } from './read-tile.ts'
import { TileSaver } from './save.ts'

const RUN_SAMPLES = 2 ** 21

export interface TileOptions extends GridOptions, EngineOptions {
  readonly zoom: number
  readonly x: number
  readonly y: number
  /** On a cube. */
  readonly face?: (typeof FACES)[number]
}

export interface TileSetOptions extends PyramidOptions, EngineOptions {}

export interface TileSetReport {
  /** Of this shard. */
  readonly tiles: number
  readonly written: number
  readonly clipped: number
  /** What has made the folder's tiles. With more than one, neighbours may differ in their last bits. */
  readonly engines: readonly string[]
  /** What was probably not meant, and what went wrong on the way but was overcome. */
  readonly notes: readonly string[]
}

const toArray = (
  engine: Engine,
  job: Job,
  signal: AbortSignal | undefined,
  data = allocate(job),
): Promise<Heightmap> => gather(engine.bands(job, signal), job, { signal }, data)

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
  return withSimulations([field as Node], options, () => {
    const job = jobFor({ face, zoom, x, y, count: 1 })
    return withEngine(NODE, options, { first: job, count: 1 }, ({ engine }) =>
      toArray(engine, job, options.signal),
    )
  })
}

function checkedSet(field: Field<FieldKind>, options: TileSetOptions): TileSet {
  checkOptionNames('tiles', options, [...PYRAMID_OPTIONS, ...ENGINE_OPTIONS])
  return planSet(field, options)
}

const filesOf = ({ folder, pathsOf }: TileSet, run: TileRun): string[] =>
  pathsOf(run).map((path) => join(folder, path))

/** Refuses a folder whose tiles are not of this set. Gives whether it holds a set at all. */
async function checkFolder(set: TileSet, signal?: AbortSignal): Promise<boolean> {
  const manifest = checkManifest(set.folder, set.recipe)
  if (manifest?.noiseloom?.format === 1) await checkEarlierTiles(set, signal)
  return !!manifest
}

async function writeSet(set: TileSet, options: TileSetOptions): Promise<TileSetReport> {
  const { output, signal, onProgress } = options
  const { pyramid, recipe, side, writing, jobFor } = set
  const channels = writing.channels ?? 1
  const tiles = tileCount(pyramid)
  const saver = new TileSaver(set, tiles, withThreads(NODE, options.threads))
  const notes = claimFolder(output, recipe, set)
  const [engineOptions, checkEngine] = resumedEngine(output, pyramid.shard, options)
  const longest = Math.ceil(RUN_SAMPLES / side ** 2 / channels)
  let [room, lastRoom] = [0, 1].map(() => new Float32Array(longest * side * side * channels))
  let [passed, min, max] = [0, Infinity, -Infinity]
  let last: SampleWatch | undefined
  let isFlat = true

  const first = jobFor({ face: 0, zoom: pyramid.zoom[0], x: 0, y: 0, count: 1 })
  // By the whole pyramid, so that machines that are alike choose alike, whatever their shard.
  const workload = { first, count: tileCount({ ...pyramid, shard: [0, 1] }) }
  let saving: Promise<unknown> = Promise.resolve()
  await withEngine(NODE, engineOptions, workload, async (chosen) => {
    const { engine } = chosen
    let record = { engine: chosen.name, renderer: engine.renderer }
    checkEngine(record)
    recordEngine(output, pyramid.shard, record)
    for (const run of runsOf(pyramid, longest)) {
      const missing = [...filesOf(set, run).entries()].filter(([, path]) => !existsSync(path))
      if (missing.length > 0) {
        // One run is baked while the last is compressed.
        const job = jobFor(run)
        const [baked] = await Promise.all([toArray(engine, job, signal, room), saving])
        if (chosen.name !== record.engine) {
          const before = record
          record = { engine: chosen.name, renderer: engine.renderer }
          recordChange(output, pyramid.shard, before, record)
        }
        last = new SampleWatch(job)
        last.add(room.subarray(0, baked.width * side * channels))
        isFlat &&=
          last.isFlat(baked) && (min === Infinity || (min === baked.min && max === baked.max))
        ;[min, max] = [Math.min(min, baked.min), Math.max(max, baked.max)]
        saving = saver.save(room, baked.width, missing)
        ;[room, lastRoom] = [lastRoom, room]
      }
      passed += run.count
      onProgress?.(passed / tiles)
    }
    notes.push(...chosen.notes)
  }).finally(() => saving.finally(() => saver.close()))
  const { written, clipped } = saver
  const engines = enginesIn(output)
  notes.push(...setNotes(set, options, engines))
  if (last) {
    const found = { min, max, clipped, isFlat }
    notes.push(...writtenNotes(set, last, found, written === tiles && pyramid.shard[1] === 1))
  }
  return { tiles, written, clipped, engines, notes }
}

/** The tiles go to a hidden folder beside the file, which is then packed. */
async function writeArchive(set: TileSet, options: TileSetOptions): Promise<TileSetReport> {
  const { output, signal } = options
  if (set.faces.length > 1) throw new InputError(NO_CUBES)
  if (set.pyramid.shard[1] > 1)
    throw new InputError(
      `Shards cannot share one file. Bake them to a folder, and then pack it: noiseloom tiles folder -o ${output}`,
    )
  // A place that cannot be written is found out before the bake.
  const trial = createFile(output)
  const folder = `${trial.temporary}s`
  const remove = atExit(() => rmSync(folder, { recursive: true, force: true }))
  try {
    const report = await writeSet(
      { ...set, folder, baseUrl: undefined },
      { ...options, output: folder },
    )
    await packTiles(folder, output, signal)
    return report
  } finally {
    remove()
    trial.discard()
  }
}

/** Writes `<output>/z/x/y.png` and a TileJSON, or one PMTiles file. Tiles that are in the folder already are kept, so a stopped run resumes. */
export async function bakeTiles(
  field: Field<FieldKind>,
  options: TileSetOptions,
): Promise<TileSetReport> {
  const set = checkedSet(field, options)
  const write = isArchive(set.folder) ? writeArchive : writeSet
  if (write === writeSet) await checkFolder(set, options.signal)
  return withSimulations([field as Node], options, (control) => write(set, control))
}

/** Calls back with each tile of the set that is missing or damaged. */
export async function verifyTiles(
  field: Field<FieldKind>,
  options: TileSetOptions,
  onFault: (fault: 'missing' | 'damaged', path: string) => void,
): Promise<Pick<TileSetReport, 'tiles' | 'engines' | 'notes'>> {
  const set = checkedSet(field, options)
  const { pyramid, side } = set
  if (isArchive(set.folder))
    throw new InputError('--verify is for a folder. A PMTiles file is written whole or not at all.')
  if (!(await checkFolder(set, options.signal)))
    throw new InputError(`${options.output} holds no tile set. Check the path, or bake it first.`)
  for (const run of runsOf(pyramid, 1024)) {
    for (const path of filesOf(set, run))
      if (!isSoundTile(path, side)) onFault(existsSync(path) ? 'damaged' : 'missing', path)
  }
  const engines = enginesIn(options.output)
  return { tiles: tileCount(pyramid), engines, notes: setNotes(set, options, engines) }
}
