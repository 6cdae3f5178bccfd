/** What a tile set says of itself: its TileJSON, and the engine of each shard. */

import { randomUUID } from 'node:crypto'
import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { Engine } from '../../bake/job.ts'
import { InputError } from '../../compiler/errors.ts'
import { driverOf } from '../browser/drivers.ts'
import type { EngineOptions } from '../engines/choose.ts'
import { explain } from '../files.ts'

const FORMAT = 1
const MANIFEST = 'tiles.json'

/** All that decides a tile's samples and bytes, apart from the engine. */
export interface Recipe {
  readonly tileSize: number
  readonly encoding: string
  readonly [setting: string]: unknown
}

export type EngineRecord = Pick<Engine, 'renderer'> & { readonly engine: Engine['name'] }

/** With `isFirst`, a file that another shard has just made stays as it is. */
function writeJSON(path: string, value: object, isFirst = false): void {
  const temporary = `${path}.${randomUUID()}.part`
  try {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(temporary, `${JSON.stringify(value)}\n`)
    ;(isFirst ? linkSync : renameSync)(temporary, path)
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException
    if (syscall !== 'link') throw new InputError(explain(path, error))
    // Some disks have no links.
    if (code !== 'EEXIST' && !existsSync(path)) renameSync(temporary, path)
  } finally {
    if (existsSync(temporary)) rmSync(temporary)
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

type Manifest = { minzoom: number; maxzoom: number; noiseloom?: Recipe & { format: number } }

/** Refuses a folder whose tiles were made from anything else. Gives its manifest, if it has one. */
export function checkManifest(folder: string, recipe: Recipe): Manifest | undefined {
  const found = readJSON<Manifest>(join(folder, MANIFEST))
  if (!found) return undefined
  if ((found.noiseloom?.format ?? 0) > FORMAT)
    throw new InputError(`${folder} was made by a newer noiseloom. Upgrade it.`)
  const wanted = JSON.parse(JSON.stringify({ format: FORMAT, ...recipe }))
  const other = Object.keys({ ...wanted, ...found.noiseloom }).find(
    (key) => !isDeepStrictEqual(wanted[key], found.noiseloom?.[key]),
  )
  if (!other) return found
  throw new InputError(
    `${folder} holds tiles whose ${other} is not this one's. Use the same settings, or another folder.`,
  )
}

export function claimFolder(
  folder: string,
  recipe: Recipe,
  [least, most]: readonly number[],
  faces: readonly string[],
): void {
  const manifestFor = (minzoom: number, maxzoom: number): object => ({
    tilejson: '3.0.0',
    tiles: [faces[0] ? '{face}/{z}/{x}/{y}.png' : '{z}/{x}/{y}.png'],
    minzoom,
    maxzoom,
    tileSize: recipe.tileSize,
    encoding: { 'terrain-rgb': 'mapbox', terrarium: 'terrarium' }[recipe.encoding],
    noiseloom: { format: FORMAT, ...recipe },
  })
  const path = join(folder, MANIFEST)
  if (!existsSync(path)) writeJSON(path, manifestFor(least, most), true)
  const { minzoom, maxzoom } = checkManifest(folder, recipe) as Manifest
  if (least < minzoom || most > maxzoom)
    writeJSON(path, manifestFor(Math.min(least, minzoom), Math.max(most, maxzoom)))
}

const recordPath = (folder: string, [index, count]: readonly number[]): string =>
  join(folder, 'engines', `${index}-of-${count}.json`)

export const recordEngine = (
  folder: string,
  shard: readonly number[],
  record: EngineRecord,
): void => writeJSON(recordPath(folder, shard), record)

/** Threads give the same bits however many there are. */
const identityOf = ({ engine, renderer }: EngineRecord): string =>
  engine === 'gpu' ? renderer : `the ${engine} engine`

export function enginesIn(folder: string): string[] {
  const records = join(folder, 'engines')
  const names = existsSync(records)
    ? readdirSync(records).filter((name) => name.endsWith('.json'))
    : []
  return [
    ...new Set(names.map((name) => identityOf(readJSON(join(records, name)) as EngineRecord))),
  ]
}

/** The options that bring back the engine with which a shard began, and a check of the one that comes. */
export function resumedEngine(
  folder: string,
  shard: readonly number[],
  options: EngineOptions,
): [EngineOptions, (found: EngineRecord) => void] {
  const began = readJSON<EngineRecord>(recordPath(folder, shard))
  if (!began) return [options, () => {}]
  const kind = began.engine === 'gpu' ? driverOf(began.renderer) : undefined
  const isFree = (options.engine ?? 'auto') === 'auto' && !options.driver
  const check = (found: EngineRecord): void => {
    if (identityOf(found) === identityOf(began)) return
    throw new InputError(
      `These tiles were begun on ${identityOf(began)}, not ${identityOf(found)}. Go on with that, or remove ${recordPath(folder, shard)} to mix them.`,
    )
  }
  return [
    isFree
      ? { ...options, engine: began.engine, driver: kind === 'software' ? undefined : kind }
      : options,
    check,
  ]
}
