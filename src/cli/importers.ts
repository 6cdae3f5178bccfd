/** What each engine's importer wants: `--for`. */
import { extname } from 'node:path'
import { InputError, show } from '../compiler/errors.ts'
import type { Bounds } from '../graph/field.ts'
import type { BakeOptions, BakeReport } from '../node/index.ts'

interface Importer {
  /** The first is added to a name that has none. */
  readonly endings: readonly string[]
  readonly sizes?: readonly number[]
  readonly usualSize: number
  /** Its first row is the one furthest south. */
  readonly isFlipped?: boolean
  /** What to type into its dialog. Lengths are in metres. */
  dialog(map: {
    side: number
    across: number
    along: number
    low: number
    high: number
  }): [string, string | number][]
}

const IMPORTERS = {
  unity: {
    endings: ['.raw', '.r16'],
    sizes: [33, 65, 129, 257, 513, 1025, 2049, 4097],
    usualSize: 1025,
    isFlipped: true,
    dialog: ({ side, across, along, low, high }) => [
      ['Depth', 'Bit 16'],
      ['Resolution', side],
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
    dialog: ({ side, across, along, low, high }) => [
      ['Resolution', side],
      ['Scale X', (100 * across) / (side - 1)],
      ['Scale Y', (100 * along) / (side - 1)],
      ['Scale Z', ((high - low) * (65536 / 65535) * 100) / 512],
      ['Location Z', 100 * (low + ((high - low) * 32768) / 65535)],
    ],
  },
  godot: {
    endings: ['.exr'],
    sizes: Array.from({ length: 32 }, (_, regions) => 256 * (regions + 1)),
    usualSize: 1024,
    dialog: ({ side, across }) => [
      ['Import Scale', 1],
      ['Height Offset', 0],
      ['Vertex Spacing', across / (side - 1)],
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
  const { endings, sizes, usualSize, isFlipped }: Importer = IMPORTERS[name]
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
  const asked = Math.max(options.width ?? usualSize, options.height ?? 0)
  const side = sizes?.reduce((best, size) =>
    Math.abs(size - asked) <= Math.abs(best - asked) ? size : best,
  )
  return {
    ...options,
    output: ending ? options.output : options.output + endings[0],
    width: side ?? options.width ?? usualSize,
    height: side ?? options.height,
    inclusive: true,
    bounds: isFlipped ? [x0, y1, x1, y0] : [x0, y0, x1, y1],
  }
}

export function dialogOf(
  name: ImporterName,
  { width, bounds: [x0, y0, x1, y1], range: [low, high] = [0, 0] }: BakeReport,
  scale = 1,
): Record<string, string | number> {
  const { dialog }: Importer = IMPORTERS[name]
  const entries = dialog({
    side: width,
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
