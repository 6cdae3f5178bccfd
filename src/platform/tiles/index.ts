/** Tile pyramids: one tile as an array, or a set of them as files. */

import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { FACES } from '../../bake/files/options.ts'
import { isFlat } from '../../bake/notes/samples.ts'
import { withNotes } from '../../bake/plan/index.ts'
import type { LengthOptions } from '../../bake/plan/lengths.ts'
import { checkOptions, type OutputChoice } from '../../bake/plan/options.ts'
import type { Bakeable } from '../../bake/plan/selection.ts'
import {
  ArraySink,
  arraySinks,
  type BakedArray,
  bakeArrays,
  underNames,
} from '../../bake/run/arrays.ts'
import { runPlan } from '../../bake/run/index.ts'
import type { SampleWatch } from '../../bake/run/sample-watch.ts'
import { setNotes, writtenNotes } from '../../bake/tiles/notes.ts'
import { runsOf, type TileRun, tileCount } from '../../bake/tiles/pyramid.ts'
import { planTiles, TILE_GRID_OPTIONS, type TileGridOptions } from '../../bake/tiles/tile-grid.ts'
import {
  PYRAMID_OPTIONS,
  type PyramidOptions,
  planSet,
  type TileSet,
  ZOOM,
} from '../../bake/tiles/tile-set.ts'
import { checkChoice, checkNumber } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import { ENGINE_OPTIONS, type EngineOptions, withEngine } from '../../engines/choose.ts'
import { withThreads } from '../../engines/threads/pool.ts'
import type { Field, FieldKind, Node } from '../../graph/field.ts'
import { atExit } from '../cleanup.ts'
import { createFile } from '../files.ts'
import { NODE } from '../index.ts'
import { withEngineFor, withSimulations } from '../run.ts'
import { checkEarlierTiles } from './check-format-1.ts'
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

/** About how many numbers are baked at once, as a run of tiles side by side. */
const RUN_SAMPLES = 2 ** 21

export interface TileOptions extends TileGridOptions, EngineOptions {
  readonly zoom: number
  readonly x: number
  readonly y: number
  /** The face that the tile lies on, if the surface is a cube. */
  readonly face?: (typeof FACES)[number]
}

export interface TileSetOptions extends PyramidOptions, EngineOptions {}

export interface TileSetReport {
  /** The number of tiles in this shard, including those that were there already. */
  readonly tiles: number
  readonly written: number
  readonly clipped: number
  /**
   * The engines that have made the folder's tiles. With more than one, neighbours may differ in their
   * last bits.
   */
  readonly engines: readonly string[]
  /** What was probably not meant, and what went wrong on the way but was overcome. */
  readonly notes: readonly string[]
}

const TILE_OPTIONS = [
  ...TILE_GRID_OPTIONS,
  ...ENGINE_OPTIONS,
  'zoom',
  'x',
  'y',
  'face',
  'outputs',
  'lengths',
]

/** Bakes one tile of several fields in one pass, and returns each under its name. */
export function bakeTile<Name extends string>(
  fields: Readonly<Record<Name, Field<FieldKind>>>,
  options: TileOptions & LengthOptions,
): Promise<Record<Name, BakedArray>>
/** Bakes one tile of a graph's named outputs in one pass, and returns each under its name. */
export function bakeTile(
  field: Field<FieldKind>,
  options: TileOptions & Required<OutputChoice> & LengthOptions,
): Promise<Record<string, BakedArray>>
/** Returns the samples of one tile. Zoom z cuts the bounds into 2ᶻ × 2ᶻ of them. */
export function bakeTile(field: Field<FieldKind>, options: TileOptions): Promise<BakedArray>
export async function bakeTile(fields: Bakeable, options: TileOptions): Promise<object> {
  checkOptions('bakeTile', options, TILE_OPTIONS)
  const { faces, planFor, notes: onOptions } = planTiles(fields, options)
  const zoom = checkNumber('zoom', options.zoom, ZOOM)
  const [x, y] = (['x', 'y'] as const).map((name) =>
    checkNumber(name, options[name], { ...ZOOM, max: 2 ** zoom - 1 }),
  )
  const face = faces.indexOf(checkChoice('face', options.face ?? '', faces))
  const plan = withNotes(planFor({ face, zoom, x, y, count: 1 }), onOptions)
  const sinks = arraySinks(plan)
  const tiles = await withEngineFor(plan, options, async ({ engine, notes }, control) =>
    (await bakeArrays(plan, engine, sinks, control)).map((tile) => ({
      ...tile,
      notes: [...notes, ...tile.notes],
    })),
  )
  return underNames(plan, tiles)
}

function checkedSet(field: Field<FieldKind>, options: TileSetOptions): TileSet {
  checkOptions('tiles', options, [...PYRAMID_OPTIONS, ...ENGINE_OPTIONS])
  return planSet(field, options)
}

const filesOf = ({ folder, pathsOf }: TileSet, run: TileRun): string[] =>
  pathsOf(run).map((path) => join(folder, path))

/** Throws if the folder's tiles are not of this set. Returns whether it holds a set at all. */
async function checkFolder(set: TileSet, signal?: AbortSignal): Promise<boolean> {
  const manifest = checkManifest(set.folder, set.recipe)
  if (manifest?.noiseloom?.format === 1) await checkEarlierTiles(set, signal)
  return !!manifest
}

async function writeSet(set: TileSet, options: TileSetOptions): Promise<TileSetReport> {
  const { output, signal, onProgress } = options
  const { pyramid, recipe, side, writing, planFor } = set
  const channels = writing.channels ?? 1
  const tiles = tileCount(pyramid)
  const saver = new TileSaver(set, tiles, withThreads(NODE, options.threads))
  const notes = claimFolder(output, recipe, set)
  const [engineOptions, checkEngine] = resumedEngine(output, pyramid.shard, options)
  const longest = Math.ceil(RUN_SAMPLES / side ** 2 / channels)
  let [buffer, spareBuffer] = [0, 1].map(() => new Float32Array(longest * side * side * channels))
  let tilesDone = 0
  let min = Infinity
  let max = -Infinity
  let lastWatch: SampleWatch | undefined
  let isAllFlat = true

  const [first] = planFor({ face: 0, zoom: pyramid.zoom[0], x: 0, y: 0, count: 1 }).lead.faces
  // The engine is chosen for the whole pyramid, so that similar machines choose the same one, whatever
  // their shard.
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
        const plan = planFor(run)
        const { width } = plan.lead.faces[0].grid
        const sink = new ArraySink(plan.lead, buffer.subarray(0, width * side * channels))
        const [[baked]] = await Promise.all([runPlan(plan, engine, [[sink]], { signal }), saving])
        if (chosen.name !== record.engine) {
          const before = record
          record = { engine: chosen.name, renderer: engine.renderer }
          recordChange(output, pyramid.shard, before, record)
        }
        lastWatch = baked.watch
        isAllFlat &&=
          isFlat(baked) && (min === Infinity || (min === baked.min && max === baked.max))
        min = Math.min(min, baked.min)
        max = Math.max(max, baked.max)
        saving = saver.save(buffer, width, missing)
        ;[buffer, spareBuffer] = [spareBuffer, buffer]
      }
      tilesDone += run.count
      onProgress?.(tilesDone / tiles)
    }
    notes.push(...chosen.notes)
  }).finally(() => saving.finally(() => saver.close()))
  const { written, clipped } = saver
  const engines = enginesIn(output)
  notes.push(...setNotes(set, options, engines))
  if (lastWatch) {
    const found = { min, max, clipped, isFlat: isAllFlat }
    notes.push(...writtenNotes(set, lastWatch, found, written === tiles && pyramid.shard[1] === 1))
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
  // Fail before the bake if the output cannot be written.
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
  return withSimulations([field as Node], options, (control) =>
    write(set, { ...options, ...control }),
  )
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
