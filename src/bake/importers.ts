/** What each engine's importer wants: `--for`. */

import { InputError, show } from '../compiler/errors.ts'
import type { Bounds } from '../graph/field.ts'
import type { Range } from '../graph/view.ts'
import type { Grid } from './job.ts'
import { short } from './notes/words.ts'
import type { PlanOptions } from './options.ts'
import { endingOf } from './paths.ts'

interface Importer {
  /** The first is added to a name that has none. */
  readonly endings: readonly string[]
  readonly sizes?: readonly number[]
  readonly usualSize: number
  readonly isSquare?: boolean
  /** Its first row is the one furthest south. */
  readonly isFlipped?: boolean
  /** What to type into its dialog. */
  dialog(map: Terrain): [string, string | number][]
  /** The least and the most that it takes for those of them that grow with the scale. */
  readonly limits?: Readonly<Record<string, readonly [number, number]>>
}

/** Lengths are in metres. */
interface Terrain {
  readonly width: number
  readonly height: number
  readonly across: number
  readonly along: number
  readonly low: number
  readonly high: number
}

const IMPORTERS = {
  unity: {
    endings: ['.raw', '.r16'],
    sizes: [33, 65, 129, 257, 513, 1025, 2049, 4097],
    usualSize: 1025,
    isSquare: true,
    isFlipped: true,
    limits: { 'Terrain Size X': [0, 1e5], 'Terrain Size Y': [0, 1e4], 'Terrain Size Z': [0, 1e5] },
    dialog: ({ width, across, along, low, high }) => [
      ['Depth', 'Bit 16'],
      ['Resolution', width],
      ['Byte Order', 'Windows'],
      ['Flip Vertically', 'off'],
      ['Terrain Size X', across],
      // Unity divides a level by 65536.
      ['Terrain Size Y', ((high - low) * 65536) / 65535],
      ['Terrain Size Z', along],
      ['Position Y', low],
    ],
  },
  unreal: {
    endings: ['.png', '.r16'],
    sizes: [127, 253, 505, 1009, 2017, 4033, 8129],
    usualSize: 1009,
    // Its units are centimetres, and at a scale of 100 its 65536 levels span 512 m about level 32768.
    dialog: ({ width, height, across, along, low, high }) => [
      ['Resolution', width === height ? width : `${width} x ${height}`],
      ['Scale X', (100 * across) / (width - 1)],
      ['Scale Y', (100 * along) / (height - 1)],
      ['Scale Z', ((high - low) * (65536 / 65535) * 100) / 512],
      ['Location Z', 100 * (low + ((high - low) * 32768) / 65535)],
    ],
  },
  godot: {
    endings: ['.exr'],
    sizes: Array.from({ length: 32 }, (_, regions) => 256 * (regions + 1)),
    usualSize: 1024,
    limits: { 'Vertex Spacing': [0.25, 100] },
    dialog: ({ width, across }) => [
      ['Import Scale', 1],
      ['Height Offset', 0],
      ['Vertex Spacing', across / (width - 1)],
    ],
  },
  blender: {
    endings: ['.exr', '.tif'],
    usualSize: 1025,
    dialog: ({ across, along }) => [
      ['Color Space', 'Non-Color'],
      ['Midlevel', 0],
      ['Strength', 1],
      ['Plane Size X', across],
      ['Plane Size Y', along],
    ],
  },
} satisfies Record<string, Importer>

export type ImporterName = keyof typeof IMPORTERS
export const IMPORTER_NAMES = Object.keys(IMPORTERS)

/** The options that suit an importer. A size that it cannot take becomes the nearest that it can. */
export function optionsFor(
  name: ImporterName,
  options: PlanOptions,
  [x0, y0, x1, y1]: Bounds,
): PlanOptions {
  const { endings, sizes, usualSize, isSquare, isFlipped }: Importer = IMPORTERS[name]
  const output = options.output as string
  const ending = endingOf(output).toLowerCase()
  if (ending && !endings.includes(ending))
    throw new InputError(
      `${name} does not import ${show(output)}. End the name in ${endings.join(' or ')}.`,
    )
  const clash = (['surface', 'layers', 'normals', 'format', 'depth'] as const).find(
    (key) => options[key] !== undefined,
  )
  if (clash)
    throw new InputError(`--for bakes a flat heightmap in its own format, so leave out --${clash}.`)
  const { width = usualSize, height = width } = options
  const nearest = (asked: number): number =>
    sizes?.reduce((best, size) =>
      Math.abs(size - asked) <= Math.abs(best - asked) ? size : best,
    ) ?? asked
  return {
    ...options,
    output: ending ? output : output + endings[0],
    width: nearest(isSquare ? Math.max(width, height) : width),
    height: nearest(isSquare ? Math.max(width, height) : height),
    inclusive: true,
    bounds: isFlipped ? [x0, y1, x1, y0] : [x0, y0, x1, y1],
  }
}

/** What an importer is told of a finished bake. */
interface Baked {
  readonly width: number
  readonly height: number
  readonly bounds: Bounds
  readonly range?: Range
}

export function dialogOf(
  name: ImporterName,
  { width, height, bounds: [x0, y0, x1, y1], range: [low, high] = [0, 0] }: Baked,
  scale = 1,
): Record<string, string | number> {
  const { dialog }: Importer = IMPORTERS[name]
  const entries = dialog({
    width,
    height,
    across: Math.abs((x1 - x0) * scale),
    along: Math.abs((y1 - y0) * scale),
    low,
    high,
  })
  return Object.fromEntries(
    entries.map(([label, value]) => [
      label,
      typeof value === 'number' ? Number(value.toPrecision(7)) : value,
    ]),
  )
}

/** On what the importer has made of the options that were `asked` for. */
export function importerNotes(name: ImporterName, asked: PlanOptions, grid: Grid): string[] {
  const { width, height = width } = asked
  return [
    !!width &&
      (width !== grid.width || height !== grid.height) &&
      `${name} does not take ${width}×${height}. The nearest is ${grid.width}×${grid.height}.`,
    grid.channels > 1 &&
      `This field has ${grid.channels} channels, so the file is no heightmap. For ${name}'s terrain, bake a scalar field.`,
  ].filter((note) => note !== false)
}

/** On the numbers of its dialog, which may need the range that a bake found. */
export function dialogNotes(name: ImporterName, baked: Baked, scale: number | undefined): string[] {
  const { limits = {} }: Importer = IMPORTERS[name]
  const dialog = dialogOf(name, baked, scale)
  const misfits = Object.entries(limits).flatMap(([label, [least, most]]) => {
    const value = dialog[label] as number
    if (value >= least && value <= most) return []
    const [limit, side] = value < least ? [least, 'least'] : [most, 'most']
    const fitting = (Math.abs(scale ?? 1) * limit) / value
    // A margin, so that the rounded number still fits.
    const advice = short(fitting * (value < least ? 1.005 : 0.995), 3)
    return [
      `${label} is ${short(value)}, and ${name} takes at ${side} ${limit}. Give a --scale of at ${side} ${advice}.`,
    ]
  })
  if (misfits.length > 0 || scale !== undefined) return misfits
  const across = short(Math.abs(baked.bounds[2] - baked.bounds[0]))
  return [`With no --scale a unit is one metre, so the terrain is ${across} m across.`]
}
