/** What each engine's importer wants: `--for`. */

import { extname } from 'node:path'
import { InputError, show } from '../compiler/errors.ts'
import type { Bounds } from '../graph/field.ts'
import type { BakeOptions, BakeReport } from '../node.ts'
import { oblongNotes } from './notes/settings.ts'
import { short } from './notes/words.ts'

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
  options: BakeOptions & { output: string },
  [x0, y0, x1, y1]: Bounds,
): BakeOptions & { output: string } {
  const { endings, sizes, usualSize, isSquare, isFlipped }: Importer = IMPORTERS[name]
  const ending = extname(options.output).toLowerCase()
  if (ending && !endings.includes(ending))
    throw new InputError(
      `${name} does not import ${show(options.output)}. End the name in ${endings.join(' or ')}.`,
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
    output: ending ? options.output : options.output + endings[0],
    width: nearest(isSquare ? Math.max(width, height) : width),
    height: nearest(isSquare ? Math.max(width, height) : height),
    inclusive: true,
    bounds: isFlipped ? [x0, y1, x1, y0] : [x0, y0, x1, y1],
  }
}

export function dialogOf(
  name: ImporterName,
  { width, height, bounds: [x0, y0, x1, y1], range: [low, high] = [0, 0] }: BakeReport,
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

/** The report's notes, and those on what the importer will make of the map. `asked` is what the user gave. */
export function notesFor(
  name: ImporterName,
  asked: BakeOptions & { bounds: Bounds },
  report: BakeReport,
): string[] {
  const { limits = {} }: Importer = IMPORTERS[name]
  const { width, height = width, scale, bounds } = asked
  const dialog = dialogOf(name, report, scale)
  const notes: string[] = []
  if (width && (width !== report.width || height !== report.height))
    notes.push(
      `${name} does not take ${width}×${height}. The nearest is ${report.width}×${report.height}.`,
    )

  if (report.channels > 1)
    notes.push(
      `This field has ${report.channels} channels, so the file is no heightmap. For ${name}'s terrain, bake a scalar field.`,
    )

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
  if (misfits.length === 0 && scale === undefined)
    notes.push(
      `With no --scale a unit is one metre, so the terrain is ${short(Math.abs(bounds[2] - bounds[0]))} m across.`,
    )

  // The bake saw the bounds in the importer's row order, and the user must be told them in their own.
  const [baked] = oblongNotes(report.bounds, report, true)
  return [
    ...notes,
    ...misfits,
    ...oblongNotes(bounds, report, true),
    ...report.notes.filter((note) => note !== baked),
  ]
}
