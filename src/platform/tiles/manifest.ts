/** What a tile set says of itself: its TileJSON, and the engine of each shard. */

import { randomUUID } from 'node:crypto'
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { graphMetadata } from '../../bake/files/metadata.ts'
import type { Recipe } from '../../bake/tiles/tile-set.ts'
import { gapNotes, type TileJSON, type TileLayout, tileJSON } from '../../bake/tiles/tilejson.ts'
import { InputError, show } from '../../base/errors.ts'
import * as compat from '../../compat/index.ts'
import { type EngineName, type EngineOptions, hasDriver } from '../../engines/choose.ts'
import { driverOf } from '../../engines/gpu-common/drivers.ts'
import type { Node } from '../../graph/field.ts'
import type { Engine } from '../../jobs/engine.ts'
import { fromJSON } from '../../nodes/catalogue.ts'
import { explain, removeQuietly, renamePatiently } from '../files.ts'
import { sha256 } from '../sha256.ts'
import { fingerprintOf } from './fingerprint.ts'

/** The version of the manifest's format. Format 1 has the whole graph in place of a fingerprint. */
const FORMAT = 2
const MANIFEST = 'tiles.json'

export interface EngineStamp extends Pick<Engine, 'renderer'> {
  readonly engine: EngineName
  /** The `stampOf` the set that the shard was baked for. */
  readonly stamp?: string
}

/** Writes a JSON file atomically. With `isFirst`, a file that another shard has just made stays as it is. */
function writeJSON(path: string, value: object, isFirst = false): void {
  const temporary = `${path}.${randomUUID()}.part`
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(temporary, `${JSON.stringify(value)}\n`)
    ;(isFirst ? linkSync : renamePatiently)(temporary, path)
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException
    if (syscall !== 'link') throw new InputError(explain(path, error))
    // Some disks have no links.
    if (code !== 'EEXIST' && !existsSync(path)) renamePatiently(temporary, path)
  } finally {
    if (existsSync(temporary)) removeQuietly(temporary)
  }
}

function readJSON<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined
  try {
    return JSON.parse(readFileSync(path, 'utf8')) ?? {}
  } catch {
    throw new InputError(`${path} cannot be read. Restore it, or bake to another folder.`)
  }
}

interface Manifest extends TileJSON {
  readonly noiseloom?: {
    readonly format: number
    readonly fingerprint?: string
    readonly graph?: object
    readonly params?: Recipe['params']
    readonly [setting: string]: unknown
  }
}

export const CHANGED_BY_A_MEND =
  "Bake the set again in another folder. noiseloom's CHANGELOG.md says what has changed."

/** Returns how the recorded world differs from this one, or undefined if they are the same. */
function worldFault(
  recorded: NonNullable<Manifest['noiseloom']>,
  { field, params }: Recipe,
): string | undefined {
  const expected = fingerprintOf(field, params)
  if (recorded.fingerprint === expected) return undefined
  if (recorded.format === 1) {
    const saved = fromJSON(recorded.graph as object, { nodes: compat }) as Node
    if (fingerprintOf(saved, recorded.params) === expected) return undefined
    if (fingerprintOf(saved, recorded.params, false) === fingerprintOf(field, params, false))
      return `tiles of another image, or of one that an earlier noiseloom read wrongly. ${CHANGED_BY_A_MEND}`
  }
  const changed = Object.entries(recorded.params ?? {}).find(
    ([name, value]) => Object.hasOwn(params, name) && params[name] !== value,
  )
  return changed
    ? otherSetting(`param ${show(changed[0])}`, changed[1], params[changed[0]])
    : "tiles whose graph is not this one's. Use the same graph and images, or another folder."
}

const otherSetting = (name: string, found: unknown, expected: unknown): string =>
  `tiles whose ${name} is not this one's: ${show(found)}, not ${show(expected)}. Use the same settings, or another folder.`

/**
 * Returns a short hash of a set's recipe. Merged folders keep one manifest but every shard's engine
 * file, and this tells whether they belong together.
 */
function stampOf({ noiseloom }: Manifest = {} as Manifest): string | undefined {
  if (!noiseloom?.fingerprint) return undefined
  const { graph: _, params: __, ...recipe } = noiseloom
  return sha256(JSON.stringify(Object.entries(recipe).sort())).slice(0, 16)
}

function recordsIn(folder: string): [path: string, record: EngineStamp][] {
  const home = join(folder, 'engines')
  return (existsSync(home) ? readdirSync(home) : [])
    .filter((name) => name.endsWith('.json'))
    .map((name) => [join(home, name), readJSON(join(home, name)) as EngineStamp])
}

/**
 * Returns the folder's manifest, if any. Throws if it is foreign or too new, or if the folder was merged
 * from different sets.
 */
export function manifestIn(folder: string): Manifest | undefined {
  const found = readJSON<Manifest>(join(folder, MANIFEST))
  if (found && !found.noiseloom?.format)
    throw new InputError(`${folder} holds tiles that noiseloom did not make. Use another folder.`)
  if (found?.noiseloom && found.noiseloom.format > FORMAT)
    throw new InputError(`${folder} was made by a newer noiseloom. Upgrade it.`)
  const manifestStamp = stampOf(found)
  const [stray] =
    (manifestStamp &&
      recordsIn(folder).find(([, { stamp = manifestStamp }]) => stamp !== manifestStamp)) ||
    []
  if (stray)
    throw new InputError(
      `${folder} mixes two sets: ${stray} is of another graph or other settings than ${MANIFEST}. Bake every shard with the same command, and merge them into a new folder.`,
    )
  return found
}

/** Throws if the folder's tiles were made from another recipe. Returns its manifest, if it has one. */
export function checkManifest(folder: string, recipe: Recipe): Manifest | undefined {
  const found = manifestIn(folder)
  const recorded = found?.noiseloom
  if (!recorded) return undefined
  const settings: [string, unknown][] = Object.entries(JSON.parse(JSON.stringify(recipe.settings)))
  const [name, expected] =
    settings.find(([key, value]) => !isDeepStrictEqual(value, recorded[key])) ?? []
  const mayBeMended = name === 'range' && recorded.format === 1
  const fault =
    worldFault(recorded, recipe) ??
    (name &&
      otherSetting(name, recorded[name], expected) +
        (mayBeMended ? ' If you gave no --range, an earlier noiseloom had this range wrong.' : ''))
  if (fault) throw new InputError(`${folder} holds ${fault}`)
  return found
}

/**
 * Writes the manifest, or widens the area and zoom levels of the existing one, whose recipe is kept.
 * Returns notes.
 */
export function claimFolder(folder: string, recipe: Recipe, layout: TileLayout): string[] {
  const { field, params, settings } = recipe
  const path = join(folder, MANIFEST)
  if (!existsSync(path)) {
    const fingerprint = fingerprintOf(field, params)
    const noiseloom = {
      format: FORMAT,
      ...settings,
      params,
      fingerprint,
      graph: graphMetadata(field, sha256).graph,
    }
    writeJSON(path, { ...tileJSON(layout), noiseloom }, true)
  }
  const found = checkManifest(folder, recipe) as Manifest
  const widened = { ...found, ...tileJSON(layout, found) }
  if (JSON.stringify(widened) !== JSON.stringify(found)) writeJSON(path, widened)
  return gapNotes([found, tileJSON(layout)], widened)
}

const recordPath = (folder: string, [index, count]: readonly number[]): string =>
  join(folder, 'engines', `${index}-of-${count}.json`)

const stamped = (folder: string, record: EngineStamp): EngineStamp => ({
  ...record,
  stamp: stampOf(readJSON(join(folder, MANIFEST))),
})

export const recordEngine = (folder: string, shard: readonly number[], record: EngineStamp): void =>
  writeJSON(recordPath(folder, shard), stamped(folder, record))

/** Notes that a shard has switched engines. The first stays listed, since it has made tiles too. */
export function recordChange(
  folder: string,
  shard: readonly number[],
  before: EngineStamp,
  after: EngineStamp,
): void {
  writeJSON(recordPath(folder, shard).replace(/json$/, `${before.engine}.json`), before)
  recordEngine(folder, shard, after)
}

/** Names what decides a tile's bits: the GPU, or else the engine, whose number of threads makes no difference. */
const identityOf = ({ engine, renderer }: EngineStamp): string =>
  hasDriver(engine) ? renderer : `the ${engine} engine`

export const enginesIn = (folder: string): string[] => [
  ...new Set(recordsIn(folder).map(([, record]) => identityOf(record))),
]

/**
 * Returns the options that select the engine with which a shard began, and a function that checks the
 * engine that starts.
 */
export function resumedEngine(
  folder: string,
  shard: readonly number[],
  options: EngineOptions,
): [EngineOptions, (found: EngineStamp) => void] {
  const began = readJSON<EngineStamp>(recordPath(folder, shard))
  if (!began) return [options, () => {}]
  const kind = hasDriver(began.engine) ? driverOf(began.renderer) : undefined
  const isAutomatic = (options.engine ?? 'auto') === 'auto' && !options.driver
  const check = (found: EngineStamp): void => {
    if (identityOf(found) === identityOf(began)) return
    throw new InputError(
      `These tiles were begun on ${identityOf(began)}, not ${identityOf(found)}. Go on with that, or remove ${recordPath(folder, shard)} to mix them.`,
    )
  }
  return [
    isAutomatic
      ? { ...options, engine: began.engine, driver: kind === 'software' ? undefined : kind }
      : options,
    check,
  ]
}
