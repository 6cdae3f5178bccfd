/** What each game engine's importer accepts, for `--for`. */
import type { Range } from '../../graph/view.ts'

/** One terrain, as its dialog needs it. Lengths are in metres. */
export interface Dimensions {
  readonly width: number
  readonly height: number
  /** The distance between samples, along x and y. */
  readonly spacing: readonly number[]
  readonly range: Range
  /** The samples of all the tiles together. */
  readonly world: readonly number[]
}

export interface Importer {
  /** The file extensions accepted for heights. The first is added to a name that has none. */
  readonly endings: readonly string[]
  readonly sizes?: readonly number[]
  readonly usualSize: number
  readonly isSquare?: boolean
  /** Whether the importer has one spacing for both axes, and pads a map of any size. */
  readonly hasSquareSamples?: boolean
  /** The first row of its heights is the one furthest south. */
  readonly isFlipped?: boolean
  readonly normals: 'opengl' | 'directx'
  /**
   * How layer weights are stored: four to a picture, a picture for each, or the strongest two in one
   * control map.
   */
  readonly layers: 'splat' | 'grey' | 'control'
  /** 1 if neighbouring tiles share their edge. */
  readonly overlap: number
  /** `row` counts from the north, and `fromSouth` the other way. */
  tileSuffix(column: number, row: number, fromSouth: number): string
  /**
   * Whether each map needs its own folder, as the importer takes every file in a folder for a tile of
   * one map.
   */
  readonly needsFolders?: boolean
  /** Returns the labels and values to type into the importer's dialog. */
  dialog(terrain: Dimensions): [string, string | number][]
  /** The minimum and maximum of each dialog value that grows with the scale, by label. */
  readonly limits?: Readonly<Record<string, readonly [number, number]>>
}

const byColumnAndRow = (column: number, row: number): string => `_x${column}_y${row}`

/** The number of regions along a side of Terrain3D's world, which is centred on the origin. */
const REGIONS = 32
/** The side of Terrain3D's default region, in samples. */
const USUAL_REGION = 256

function terrain3dPlacement(world: readonly number[]): [string, string | number][] {
  const region = Math.max(USUAL_REGION, 2 ** Math.ceil(Math.log2(Math.max(...world) / REGIONS)))
  const corner = world.map((side) => -region * Math.ceil(side / region / 2))
  return [
    ...(region > USUAL_REGION ? [['Region Size', region] as [string, number]] : []),
    ['Import Position', corner.join(', ')],
  ]
}

export const IMPORTERS: Readonly<Record<'unity' | 'unreal' | 'godot' | 'blender', Importer>> = {
  unity: {
    endings: ['.raw', '.r16'],
    sizes: [33, 65, 129, 257, 513, 1025, 2049, 4097],
    usualSize: 1025,
    isSquare: true,
    isFlipped: true,
    normals: 'opengl',
    layers: 'splat',
    overlap: 1,
    tileSuffix: (column, _, fromSouth) => `_${column}_${fromSouth}`,
    limits: { 'Terrain Size X': [0, 1e5], 'Terrain Size Y': [0, 1e4], 'Terrain Size Z': [0, 1e5] },
    dialog: ({ width, height, spacing, range: [low, high] }) => [
      ['Depth', 'Bit 16'],
      ['Resolution', width],
      ['Byte Order', 'Windows'],
      ['Flip Vertically', 'off'],
      ['Terrain Size X', spacing[0] * (width - 1)],
      // Unity divides a level by 65536.
      ['Terrain Size Y', ((high - low) * 65536) / 65535],
      ['Terrain Size Z', spacing[1] * (height - 1)],
      ['Position Y', low],
    ],
  },
  unreal: {
    endings: ['.png', '.r16'],
    sizes: [127, 253, 505, 1009, 2017, 4033, 8129],
    usualSize: 1009,
    normals: 'directx',
    layers: 'grey',
    overlap: 0,
    tileSuffix: byColumnAndRow,
    needsFolders: true,
    // Unreal's units are centimetres, and at a scale of 100 its 65536 levels span 512 m about level 32768.
    dialog: ({ world: [width, height], spacing, range: [low, high] }) => [
      ['Resolution', width === height ? width : `${width} x ${height}`],
      ['Scale X', 100 * spacing[0]],
      ['Scale Y', 100 * spacing[1]],
      ['Scale Z', ((high - low) * (65536 / 65535) * 100) / 512],
      ['Location Z', 100 * (low + ((high - low) * 32768) / 65535)],
    ],
  },
  godot: {
    endings: ['.exr'],
    sizes: Array.from({ length: REGIONS }, (_, regions) => USUAL_REGION * (regions + 1)),
    usualSize: 1024,
    hasSquareSamples: true,
    normals: 'opengl',
    layers: 'control',
    overlap: 0,
    tileSuffix: byColumnAndRow,
    limits: { 'Vertex Spacing': [0.25, 100] },
    dialog: ({ spacing, world }) => [
      ['Import Scale', 1],
      ['Height Offset', 0],
      ['Vertex Spacing', spacing[0]],
      ...terrain3dPlacement(world),
    ],
  },
  blender: {
    endings: ['.exr', '.tif'],
    usualSize: 1025,
    normals: 'opengl',
    layers: 'grey',
    overlap: 1,
    tileSuffix: byColumnAndRow,
    dialog: ({ width, height, spacing }) => [
      ['X Subdivisions', width - 1],
      ['Y Subdivisions', height - 1],
      ['Plane Size X', spacing[0] * (width - 1)],
      ['Plane Size Y', spacing[1] * (height - 1)],
      ['Coordinates', 'UV'],
      ['Midlevel', 0],
      ['Strength', 1],
      ['Color Space', 'Non-Color'],
      ['Extension', 'Extend'],
      ['Interpolation', 'off'],
      ['Clamp', 'off'],
    ],
  },
}

export type ImporterName = keyof typeof IMPORTERS
export const IMPORTER_NAMES = Object.keys(IMPORTERS) as ImporterName[]
