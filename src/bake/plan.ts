/**
 * A bake is planned once. `planBake` checks the options and resolves every default, size and unit
 * into one plain value: the outputs with their encodings, the maps with their jobs, and the notes
 * that are known already. `run` then does what the plan says, on any engine, and decides nothing.
 * Nothing in this folder needs Node.
 */

import { InputError, show } from '../compiler/errors.ts'
import type { Format } from '../formats/encoders.ts'
import { TINTS, type Tint } from '../formats/preview.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import { type Bounds, type Field, type FieldKind, isNode, type Node } from '../graph/field.ts'
import { interned } from '../graph/intern.ts'
import { graphNotes } from '../graph/notes.ts'
import { checkChoice, checkField } from '../graph/validate.ts'
import { add, component } from '../nodes/index.ts'
import { type Encoding, formatOf, planEncoding } from './encoding.ts'
import { type ImporterName, importerNotes, optionsFor } from './importers.ts'
import { type Job, planJob } from './job.ts'
import { georeferenceNotes, mismatchNotes, oblongNotes, unusedNotes } from './notes/settings.ts'
import { type PlanOptions, SERIES_OPTIONS } from './options.ts'
import { type SharedJob, shareJobs, withField } from './outputs.ts'
import { framesOf, layerOf, layersOf, settingsAt } from './series.ts'
import { normalMap, planSurface, type Surface } from './surfaces.ts'

export interface Output {
  /** A bake of one field has one output, with no name. */
  readonly name: string
  /** As it was given. */
  readonly source: Node
  /** The job that would bake it alone, on each face. */
  readonly faces: readonly Job[]
  /** Without one, it goes to an array. */
  readonly encoding?: Encoding
}

/** One face in one frame. It makes a file for each output. */
export interface PlannedMap {
  /** What sets its files' names apart from the others'. */
  readonly suffixes: readonly string[]
  /** An output's layers come in order. */
  readonly jobs: readonly SharedJob[]
}

export interface BakePlan {
  readonly outputs: readonly Output[]
  readonly maps: readonly PlannedMap[]
  /** Of a volume. */
  readonly layers?: number
  /** Of the files, before their suffixes. An output with an encoding and no path goes to a stream. */
  readonly path?: string
  readonly preview?: { readonly path: string; readonly tint: Tint }
  readonly hasHistogram: boolean
  /** The options that a file records. */
  readonly recorded: object
  readonly notes: readonly string[]
}

/** Several outputs, by name. */
export type NamedFields = ReadonlyMap<string, Field<FieldKind>>

/** The sizes and edges that follow from the format and the surface. */
function withDefaults(
  options: PlanOptions,
  format: Format | undefined,
  surface: Surface,
): PlanOptions {
  const isMesh = format === 'glb'
  const { width = isMesh ? 513 : 1024 } = options
  const isRound = surface.name === 'sphere' || surface.name === 'cylinder'
  const { height = isRound ? Math.ceil(width / 2) : width } = options
  const inclusive = isMesh || options.inclusive
  // GL puts a texel's sample at its middle.
  const [dx, dy] = surface.name === 'cube' && !inclusive ? [1 / width, 1 / height] : [0, 0]
  const whole = surface.bounds.map((edge, side) => edge + (side % 2 ? dy : dx)) as unknown as Bounds
  const range = options.range ?? (options.normals && [-1, 1])
  return { ...options, width, height, inclusive, bounds: options.bounds ?? whole, range }
}

function checkCombination(
  options: PlanOptions,
  format: Format | undefined,
  fileCount: number,
): void {
  const { output, preview, layers, normals } = options
  if (fileCount > 1 && typeof output !== 'string')
    throw new InputError('Frames and cube faces are each a file. Give a path as the output.')
  if (layers && format && format !== 'npy' && format !== 'f32')
    throw new InputError(`A volume does not fit in ${format}. Bake to .npy or .f32.`)
  if (normals && format === 'glb')
    throw new InputError(
      'A mesh has normals of its own. Leave out --normals, or bake them to a .png.',
    )
  if (layers && preview) throw new InputError('A volume has no preview. Leave it out.')
}

function planPreview(
  { preview, tint = 'green' }: PlanOptions,
  outputs: readonly Output[],
): BakePlan['preview'] {
  checkChoice('tint', tint, Object.keys(TINTS))
  if (preview === undefined) return undefined
  if (typeof preview !== 'string' || !/\.png$/i.test(preview))
    throw new InputError(
      `The preview is a PNG, so end its name in .png, not as in ${show(preview)}.`,
    )
  const { kind } = outputs[0].faces[0].field
  if (kind !== 'scalar')
    throw new InputError(`A preview shades heights, and this is a ${kind} field. Leave it out.`)
  return { path: preview, tint }
}

/** The grid and the settings that all the jobs share. The params are checked against all the outputs together. */
function commonJob(sources: readonly Node[], options: PlanOptions): Job {
  const { width, height, bounds, inclusive, params, time, fade } = options
  const scalars = sources.map((field) =>
    field.kind === 'scalar' ? (field as Field) : component(field as Field<'vector'>),
  )
  const all = sources.length > 1 ? scalars.reduce((a, b) => add(a, b)) : sources[0]
  return planJob(interned(all as Node), { width, height, bounds, inclusive, params, time, fade })
}

function planMaps(
  outputs: readonly Output[],
  surface: Surface,
  options: PlanOptions,
): PlannedMap[] {
  const layers = layersOf(options, outputs[0].faces[0].grid)
  return surface.faces.flatMap((face, index) => {
    const shared = shareJobs(new Map(outputs.map(({ name, faces }) => [name, faces[index]])))
    return framesOf(options).map(({ number, time }) => ({
      suffixes: [face, number],
      jobs: shared.flatMap((job) => {
        const settings = { ...job.settings, time }
        return (
          layers?.map((z) => ({ ...job, settings: settingsAt(settings, z) })) ?? {
            ...job,
            settings,
          }
        )
      }),
    }))
  })
}

/** `asked` is what the user gave, and `bounds` are in their own order, whatever an importer's is. */
function notesOn(
  { source, faces: [job], encoding }: Output,
  asked: PlanOptions,
  surface: Surface,
  bounds: Bounds,
): string[] {
  const format = encoding?.format
  // On other surfaces, and for a mesh of points, the two axes are not lengths.
  const isLand = surface.name === 'plane' && !(format === 'glb' && job.grid.channels > 1)
  return [
    ...graphNotes(source, { params: job.settings.params }),
    ...unusedNotes(asked, format, source),
    ...mismatchNotes(asked, format, source),
    ...(isLand ? oblongNotes(bounds, job.grid, job.grid.inclusive) : []),
    ...georeferenceNotes(bounds, asked.epsg, surface.name),
  ]
}

export function planBake(
  fields: Field<FieldKind> | NamedFields,
  asked: PlanOptions,
  importer?: ImporterName,
): BakePlan {
  const named = fields instanceof Map && !isNode(fields) ? [...fields] : [['', fields]]
  const sources = named.map(([, field]) => checkField('bake', field))
  const surface = planSurface(asked, sources[0].bounds ?? DEFAULT_BOUNDS)
  const fitted = importer ? optionsFor(importer, asked, asked.bounds ?? surface.bounds) : asked
  const format = formatOf(fitted)
  const options = withDefaults(fitted, format, surface)
  const { normals, layers, output } = options
  checkCombination(options, format, options.frames ? Infinity : surface.faces.length)

  const common = commonJob(sources, options)
  const outputs = sources.map((source, index): Output => {
    const faces = surface.faces.map((face) => {
      const flat = surface.flatten(source, face)
      const shown = normals ? normalMap(flat, common.bounds, normals, surface) : flat
      return withField(common, interned(layers === undefined ? shown : layerOf(shown)))
    })
    const encoding = format && planEncoding(format, faces, options, surface.scale)
    return { name: named[index][0], source, faces, encoding }
  })

  const bounds = asked.bounds ?? (importer ? surface.bounds : common.bounds)
  const notes = outputs.flatMap((one) => [
    ...(importer ? importerNotes(importer, asked, one.faces[0].grid) : []),
    ...notesOn(one, asked, surface, bounds),
  ])
  const recorded = Object.entries(options).filter(([name]) =>
    [...SERIES_OPTIONS, 'inclusive', 'fade'].includes(name),
  )
  return {
    outputs,
    maps: planMaps(outputs, surface, options),
    layers,
    path: typeof output === 'string' ? output : undefined,
    preview: planPreview(options, outputs),
    hasHistogram: !!options.histogram,
    recorded: Object.fromEntries(recorded),
    notes: [...new Set(notes)],
  }
}
