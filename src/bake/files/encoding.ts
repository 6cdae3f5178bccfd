/** How an output's samples become a file: the format, the range of its levels, and its writer's settings. */

import { checkChoice, checkNumber } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { endingOf } from '../../base/file-names.ts'
import { objection, type WriterOptions } from '../../formats/create.ts'
import { ELEVATION_RANGES, FORMATS, type Format } from '../../formats/encoders.ts'
import type { Place } from '../../geo/place.ts'
import { checkRange, type Range } from '../../graph/view.ts'
import type { Job } from '../../jobs/job.ts'
import { range } from '../../nodes/range.ts'
import type { OutputOptions, SurfaceOptions } from './options.ts'

export interface Encoding {
  readonly format: Format
  /** The values that an integer file's lowest and highest levels stand for. Undefined for floats. */
  readonly range?: Range | 'fit'
  readonly writer: WriterOptions
}

const ENDINGS: Partial<Record<string, Format>> = { '.raw': 'r16', '.tiff': 'tif' }
const NAMED_BY_ENDING = FORMATS.filter((format) => !(format in ELEVATION_RANGES))
/** These formats cannot hold metadata, so it goes in a JSON file beside them. */
export const NEEDS_SIDECAR: readonly Format[] = ['f32', 'r16', 'npy']

export function formatNamedBy(path: string): Format | undefined {
  const ending = endingOf(path).toLowerCase()
  return ENDINGS[ending] ?? NAMED_BY_ENDING.find((name) => ending === `.${name}`)
}

export function formatOf({ output, format }: OutputOptions): Format | undefined {
  if (output === undefined) return undefined
  if (typeof output !== 'string' && typeof (output as { write?: unknown })?.write !== 'function')
    throw new InputError(`output must be a path or a stream, not ${show(output)}.`)
  if (format) return checkChoice('format', format, FORMATS)
  if (typeof output !== 'string')
    throw new InputError(`A stream needs a format. Give one of: ${FORMATS.join(', ')}.`)
  const found = formatNamedBy(output)
  if (found) return found
  throw new InputError(
    `The name ${show(output)} does not tell its format. End it in one of: .${NAMED_BY_ENDING.join(', .')}.`,
  )
}

/**
 * Returns the range of an integer file, or undefined for floats. `faces` has a job for each field that
 * is baked.
 */
function chooseRange(
  format: Format,
  faces: readonly Job[],
  requested: OutputOptions['range'],
): Range | 'fit' | undefined {
  if (format !== 'png' && format !== 'r16') return ELEVATION_RANGES[format]
  if (requested === 'fit') return requested
  if (requested !== undefined) return checkRange(requested, '"fit", or ')
  if (faces[0].field.kind === 'color') return [0, 1]
  const ends = faces.flatMap(({ field, settings }) => range(field, { params: settings.params }))
  const guaranteed = [Math.min(...ends), Math.max(...ends)] as const
  if (guaranteed.every(Number.isFinite)) return guaranteed
  throw new InputError(
    `This graph's values have no limit (${guaranteed.join(' to ')}), and an integer file needs one. ` +
      'Give a range, as in --range 0,100 or --range fit, or bake to .f32.',
  )
}

export const WEB_MERCATOR = 3857
const METRES_IN_DEGREE = (6378137 * Math.PI) / 180

const inWebMetres = (grid: Job['grid']): object =>
  Object.fromEntries(
    (['x0', 'y0', 'stepX', 'stepY'] as const).map((key) => [key, grid[key] * METRES_IN_DEGREE]),
  )

function georeferenceOf(place: Place | undefined): WriterOptions['georeference'] {
  if (!place?.transform) return undefined
  const [x0, y0, stepX, ay, bx, stepY] = place.transform
  return { x0, y0, stepX, stepY, shear: [ay, bx], epsg: place.epsg, keys: place.keys }
}

/** Checks that the format suits the job, and returns the settings of its writer. `scale` is the metres in a unit. */
function writerOptions(
  format: Format,
  { field, grid, settings }: Job,
  options: OutputOptions & SurfaceOptions,
  scale: number,
  place?: Place,
): WriterOptions {
  const { epsg, depth = field.kind === 'color' ? 8 : 16 } = options
  const georeference =
    epsg === undefined
      ? format === 'tif'
        ? georeferenceOf(place)
        : undefined
      : {
          ...grid,
          ...(epsg === WEB_MERCATOR && options.surface === 'mercator' && inWebMetres(grid)),
          epsg: checkNumber('epsg', epsg, { min: 1024, max: 32766, whole: true }),
        }
  const problem = objection(format, { ...grid, georeference })
  if (problem) throw new InputError(problem)
  if (depth !== 8 && depth !== 16)
    throw new InputError(`depth must be 8 or 16, not ${show(depth)}.`)
  if (epsg !== undefined && format !== 'tif')
    throw new InputError(
      `Only a TIFF holds an EPSG code, and this is ${format}. End the name in .tif.`,
    )
  const [low, high] = format === 'glb' ? range(field, { params: settings.params }) : [0, 0]
  return {
    ...grid,
    depth,
    color: field.kind === 'color',
    compress: !!options.compress && (format === 'tif' || format === 'exr'),
    // A map's y runs north, but a mesh's z runs down the picture.
    steps: place?.metres ?? [grid.stepX * scale, grid.stepY * scale],
    maxError: checkNumber(
      'maxError',
      options.maxError ?? (Number.isFinite(high - low) ? (high - low) / 1000 : 0),
      { min: 0 },
    ),
    georeference,
  }
}

export const planEncoding = (
  format: Format,
  faces: readonly Job[],
  options: OutputOptions & SurfaceOptions,
  scale: number,
  place?: Place,
): Encoding => ({
  format,
  writer: writerOptions(format, faces[0], options, scale, place),
  range: chooseRange(format, faces, options.range),
})
