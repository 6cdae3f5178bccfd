/** Notes on settings that are valid, but probably not what was meant. They are known before a sample is computed. */

import { ELEVATION_RANGES, type Format } from '../../formats/encoders.ts'
import { epsgKind } from '../../geo/epsg.ts'
import type { Bounds, Node } from '../../graph/field.ts'
import { ungroupedNodesOf } from '../../graph/walk.ts'
import { formatNamedBy, WEB_MERCATOR } from '../files/encoding.ts'
import type { OutputOptions, SeriesOptions } from '../files/options.ts'

export function georeferenceNotes(
  [x0, y0, x1, y1]: Bounds,
  epsg: number | undefined,
  surface: string,
): string[] {
  if (epsg === undefined) return []
  const kind = epsgKind(epsg)
  const fits =
    surface === 'mercator' ? epsg === WEB_MERCATOR : surface === 'sphere' && kind !== 'projected'
  if (surface !== 'plane' && !fits)
    return [
      `The coordinates of a ${surface}'s map are not those of EPSG:${epsg}, so the GeoTIFF lies in the wrong place. Bake a sphere with --epsg 4326, or mercator with ${WEB_MERCATOR}.`,
    ]
  const northUp = [Math.min(x0, x1), Math.max(y0, y1), Math.max(x0, x1), Math.min(y0, y1)]
  // A few systems count in grads, 100 of them to the pole, so this leaves room for those.
  const isOffEarth = Math.max(Math.abs(y0), Math.abs(y1)) > 100 || Math.abs(x1 - x0) > 400
  return [
    (y0 < y1 || x0 > x1) &&
      `The GeoTIFF is ${y0 < y1 ? 'south-up' : 'mirrored'}, which tools such as gdalbuildvrt skip. For north up, give --bounds ${northUp}.`,
    kind === undefined &&
      `EPSG:${epsg} is not a system that noiseloom knows, so its kind is a guess. Check the file with gdalinfo.`,
    kind === 'geographic' &&
      isOffEarth &&
      `EPSG:${epsg} holds angles, and the bounds lie off the globe. Give longitudes and latitudes, or a projected system.`,
  ].filter((note) => note !== false)
}

type Options = OutputOptions & SeriesOptions

/** Beyond this, features of the usual size are far smaller than a sample. */
const GREATEST_LIKELY_RADIUS = 1000

export function surfaceNotes(
  { surface = 'plane', radius = 1 }: SeriesOptions,
  [, y0, , y1]: Bounds,
): string[] {
  if (surface === 'plane') return []
  return [
    radius < 0 && `A radius of ${radius} turns the ${surface} inside out. Give one above 0.`,
    radius > GREATEST_LIKELY_RADIUS &&
      `The radius of ${radius} is in the graph's units, in which noise has a feature or so to each. For metres, give --scale.`,
    surface === 'sphere' &&
      Math.max(Math.abs(y0), Math.abs(y1)) > 90 &&
      'The bounds reach past a pole, and come back on its other side. Latitudes go from −90 to 90.',
  ].filter((note) => note !== false)
}

/** Returns notes on options that were given, and have no effect on this bake. */
export function unusedNotes(options: Options, format: Format | undefined, field: Node): string[] {
  const { kind } = field
  const { surface = 'plane', frames, layers, preview } = options
  const reasons: [option: keyof Options, flag: string, reason: string | false][] = [
    [
      'range',
      '--range',
      format && format in ELEVATION_RANGES
        ? `The levels of ${format} are fixed`
        : format !== 'png' && format !== 'r16' && 'Floats are written as they are',
    ],
    ['compress', '--compress', 'Only a TIFF or an EXR has a choice of compression'],
    ['depth', '--depth', format !== 'png' && 'Only a plain PNG has a choice of depth'],
    [
      'maxError',
      '--max-error',
      (format !== 'glb' || kind !== 'scalar') && 'This is no terrain mesh',
    ],
    ['tint', '--tint', preview === undefined && 'There is no preview'],
    ['scale', '--scale', kind === 'color' && 'A colour has no length'],
    ['radius', '--radius', surface === 'plane' && 'The surface is the plane'],
    ['fps', '--fps', frames === undefined && 'There are no frames'],
    ['zBounds', '--z-bounds', layers === undefined && 'The size has no third number'],
  ]
  return reasons.flatMap(([option, flag, reason]) =>
    reason && options[option] !== undefined ? [`${reason}, so ${flag} had no effect.`] : [],
  )
}

function followsTime(field: Node): boolean {
  return [...ungroupedNodesOf(field)].some(({ type }) => type.readsTime)
}

/** Returns notes on options that take effect, but do not suit each other or the field. */
export function mismatchNotes(options: Options, format: Format | undefined, field: Node): string[] {
  const { output, surface = 'plane', scale = 1, frames = 1 } = options
  const named = typeof output === 'string' ? formatNamedBy(output) : undefined
  const [top] = ungroupedNodesOf(field)
  return [
    !!named &&
      !!format &&
      named !== (format in ELEVATION_RANGES ? 'png' : format) &&
      `The file is ${format}, though its name says ${named}.`,
    format === 'glb' &&
      field.kind === 'scalar' &&
      surface !== 'plane' &&
      `A terrain mesh is flat, so this is the ${surface}'s map and not its shape.`,
    scale !== 1 &&
      top?.type.unit?.(top.args) === 'ratio' &&
      `--scale has multiplied the values of ${top.type.name}, which are not lengths. Leave it out.`,
    frames > 1 &&
      !followsTime(field) &&
      'The graph does not change with time, so all its frames are the same. Wrap it in animate.',
  ].filter((note) => note !== false)
}
