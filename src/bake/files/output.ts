/** Plans one output of a bake to files: first what to compute, and then, once that has its jobs, how to write it. */
import { InputError, show } from '../../base/errors.ts'
import type { Format } from '../../formats/encoders.ts'
import { type Place, placeOfGrid } from '../../geo/place.ts'
import type { Bounds, Node } from '../../graph/field.ts'
import { groundOf } from '../../graph/ground.ts'
import type { Output, OutputRequest } from '../plan/index.ts'
import { gridFrom } from '../plan/map.ts'
import { exactOn, ownRange } from '../plan/own-samples.ts'
import type { Surface } from '../plan/surfaces.ts'
import type { Cut } from './cut.ts'
import { type Encoding, formatOf, planEncoding } from './encoding.ts'
import type { FilePlanOptions } from './options.ts'
import type { Extent, OutputSpec } from './output-specs.ts'

/** The options that a file records, so that it can be read back or baked again. */
type Recorded = Pick<
  FilePlanOptions,
  | 'surface'
  | 'radius'
  | 'scale'
  | 'frames'
  | 'fps'
  | 'layers'
  | 'zBounds'
  | 'normals'
  | 'inclusive'
  | 'fade'
>

export interface FileOutput extends Output {
  /** Undefined if the output goes only to an array. */
  readonly encoding?: Encoding
  /** The path of its file, before the suffixes of faces and frames. With an encoding and no path, it goes to a stream. */
  readonly path?: string
  readonly cut?: Cut
  /** Where its samples lie on the ground, if the graph knows. */
  readonly place?: Place
  readonly recorded: Recorded
}

/** What all the outputs of a bake have in common. */
export interface Common {
  readonly main: Node
  readonly surface: Surface
  /** The user's options, less those that each spec has for itself. */
  readonly options: Omit<FilePlanOptions, keyof OutputSpec | keyof Extent>
}

const formatFor = ({ output }: OutputSpec, { options: { format } }: Common): Format | undefined =>
  formatOf({ output, format })

/** Fills in the sizes and the bounds that follow from the format and the surface. */
function withDefaults(extent: Extent, format: Format | undefined, surface: Surface): Extent {
  const isMesh = format === 'glb'
  const { width = isMesh ? 513 : 1024 } = extent
  const isRound = surface.name === 'sphere' || surface.name === 'cylinder'
  const { height = isRound ? Math.ceil(width / 2) : width } = extent
  const inclusive = isMesh || extent.inclusive
  // GL puts a texel's sample at its middle.
  const [dx, dy] = surface.name === 'cube' && !inclusive ? [1 / width, 1 / height] : [0, 0]
  const whole = surface.bounds.map((edge, side) => edge + (side % 2 ? dy : dx)) as unknown as Bounds
  return { width, height, inclusive, bounds: extent.bounds ?? whole }
}

function checkFormat(
  format: Format | undefined,
  { normals }: OutputSpec,
  { options }: Common,
): void {
  if (options.layers && format && format !== 'npy' && format !== 'f32')
    throw new InputError(`A volume does not fit in ${format}. Bake to .npy or .f32.`)
  if (normals && format === 'glb')
    throw new InputError(
      'A mesh has normals of its own. Leave out --normals, or bake them to a .png.',
    )
}

/** Runs `plan`, and names the output in any error that it throws. */
function namingErrors<T>(name: string, plan: () => T): T {
  try {
    return plan()
  } catch (error) {
    throw name && error instanceof InputError
      ? new InputError(`The output ${show(name)}: ${error.message}`)
      : error
  }
}

export function requestOutput(spec: OutputSpec, common: Common): OutputRequest {
  const { name, source, scale, normals, rounding } = spec
  const { surface } = common
  const format = formatFor(spec, common)
  checkFormat(format, spec, common)
  const { grid, bounds } = gridFrom(withDefaults(spec.extent, format, surface))
  const faces = surface.faces.map((face) =>
    normals
      ? namingErrors(name, () => surface.normalMap(source, face, { bounds, scale, normals }))
      : surface.flatten(surface.name === 'plane' ? exactOn(source, grid) : source, face, scale),
  )
  return { name, source, faces, grid, bounds, rounding }
}

function placeOf({ source, faces }: Output, { main, surface }: Common): Place | undefined {
  const ground = surface.name === 'plane' ? (groundOf(source) ?? groundOf(main)) : undefined
  const place = ground && placeOfGrid(ground, faces[0].grid)
  if (!place || !surface.scale) return place
  const [acrossX, acrossY] = place.metres.map((length) => Math.abs(length * surface.scale))
  return { ...place, metres: [acrossX, acrossY] }
}

function recordedFor(
  { scale, normals, extent }: OutputSpec,
  output: Output,
  common: Common,
): Recorded {
  const { surface, radius, frames, fps, layers, zBounds, fade } = common.options
  const inclusive = output.faces[0].grid.inclusive || extent.inclusive
  return { surface, radius, scale, frames, fps, layers, zBounds, normals, inclusive, fade }
}

export function withFile(output: Output, spec: OutputSpec, common: Common): FileOutput {
  const { name, source, normals, depth, rounding, cut } = spec
  const format = formatFor(spec, common)
  const place = placeOf(output, common)
  const range = ownRange(source, spec) ?? (normals && [-1, 1])
  // A control map packs all the layers into one channel.
  const written = output.faces.map((job) =>
    rounding?.isControl ? { ...job, grid: { ...job.grid, channels: 1 } } : job,
  )
  const { compress, epsg, maxError, surface } = common.options
  const options = { range, depth, compress, epsg, maxError, surface }
  return {
    ...output,
    cut,
    place,
    encoding:
      format &&
      namingErrors(name, () => planEncoding(format, written, options, common.surface.scale, place)),
    path: typeof spec.output === 'string' ? spec.output : undefined,
    recorded: recordedFor(spec, output, common),
  }
}
