/** What a bake may be asked for, beyond one job's grid. */
import type { Format } from '../../formats/encoders.ts'
import type { Tint } from '../../formats/preview.ts'
import type { Range } from '../../graph/view.ts'
import type { AnimationOptions } from '../plan/frames.ts'
import type { LengthOptions } from '../plan/lengths.ts'
import {
  type BakeOptions,
  MAP_OPTIONS,
  type OutputChoice,
  type VolumeOptions,
} from '../plan/options.ts'

export const NORMALS = ['opengl', 'directx', 'object'] as const
export const SURFACES = ['plane', 'sphere', 'cylinder', 'cube', 'mercator'] as const
/** In the order of GL's cube maps. */
export const FACES = ['px', 'nx', 'py', 'ny', 'pz', 'nz'] as const

export interface SurfaceOptions {
  /** A sphere gives an equirectangular map, and a cube the six faces of one. Default `plane`. */
  readonly surface?: (typeof SURFACES)[number]
  /** The radius of the sphere or the cylinder. Default 1. */
  readonly radius?: number
  /** The metres in a unit, across and up. It multiplies heights, and leaves slopes and colours as they are. */
  readonly scale?: number
}

export interface SeriesOptions
  extends SurfaceOptions,
    AnimationOptions,
    Pick<VolumeOptions, 'layers' | 'zBounds'> {
  /** Bakes a normal map, whose green points up or down the picture. */
  readonly normals?: (typeof NORMALS)[number]
}

export interface OutputOptions {
  /** A file's path, or a stream, which is left open. */
  readonly output?: string | object
  /** The file format. Default: the one that the file's extension names. */
  readonly format?: Format
  /**
   * The values that become the least and the greatest level of an integer file. By default the field's
   * guaranteed range, so that separate bakes meet without seams. `fit` takes this bake's own extremes.
   */
  readonly range?: Range | 'fit'
  /** Bits a channel in a PNG. Default 8 for a colour, and otherwise 16. */
  readonly depth?: 8 | 16
  /** Compresses a TIFF or an EXR, without loss. */
  readonly compress?: boolean
  /** Makes a TIFF a GeoTIFF, whose coordinates are the bounds, in the system of this EPSG code. */
  readonly epsg?: number
  /** How far a terrain mesh may be from any sample. Default: a thousandth of the range. */
  readonly maxError?: number
  /** The path of a tinted, hill-shaded PNG to write as well. */
  readonly preview?: string
  /** The preview's colours. Default `green`. */
  readonly tint?: Tint
}

export interface FilePlanOptions
  extends BakeOptions,
    SeriesOptions,
    OutputOptions,
    OutputChoice,
    LengthOptions {
  /** Counts the samples by value. */
  readonly histogram?: boolean
}

export const SURFACE_OPTIONS = ['surface', 'radius', 'scale']

export const FILE_PLAN_OPTIONS = [
  ...MAP_OPTIONS,
  ...SURFACE_OPTIONS,
  ...['frames', 'fps', 'normals', 'lengths', 'histogram', 'preview', 'tint'],
  ...['output', 'format', 'range', 'depth', 'compress', 'epsg', 'maxError'],
]
