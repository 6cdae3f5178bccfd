/**
 * Plans a bake with the command's full set of options, which Node's `bake` and a page's `bakeFiles`
 * share: surfaces, frames, scales, formats and importers. It turns them into a request for `planBake`,
 * and adds to each output of that plan how it is to be written. A page that bakes only arrays leaves
 * this folder out.
 */

import { checkChoice } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { TINTS } from '../../formats/preview.ts'
import { DEFAULT_BOUNDS } from '../../graph/bounds.ts'
import type { Node } from '../../graph/field.ts'
import type { Outputs } from '../../graph/outputs.ts'
import { planTerrainSet } from '../importers/set.ts'
import { type ImporterOptions, planTerrain, type Terrain } from '../importers/terrain.ts'
import { notesOnPlan } from '../notes/files.ts'
import { scaleNotes } from '../notes/scale.ts'
import { framesFrom } from '../plan/frames.ts'
import { type Plan, planBake } from '../plan/index.ts'
import { withLengths } from '../plan/lengths.ts'
import { slicesFrom } from '../plan/map.ts'
import { withOwnGrid, withOwnSamples } from '../plan/own-samples.ts'
import { type Bakeable, select } from '../plan/selection.ts'
import { planSurface, type Surface } from '../plan/surfaces.ts'
import { formatOf } from './encoding.ts'
import type { FilePlanOptions } from './options.ts'
import { type FileOutput, requestOutput, withFile } from './output.ts'
import { type Extent, type OutputSpec, plainSpecs } from './output-specs.ts'
import type { PreviewSettings } from './sinks.ts'

export interface FilePlan extends Plan<FileOutput> {
  /** The stream that the one output goes to, if it has no path. */
  readonly stream?: object
  /** The caller's array for the samples. */
  readonly data?: Float32Array
  readonly preview?: PreviewSettings
  readonly hasHistogram: boolean
  /** The graph that its files record. */
  readonly graph: { readonly main: Node; readonly outputs?: Outputs }
  /** The terrain and the names of its layers, if the bake is for a game engine's importer. */
  readonly terrain?: Terrain & { readonly layers: readonly string[] }
}

function checkFiles(
  specs: readonly OutputSpec[],
  { output, data, frames, layers, preview }: FilePlanOptions,
  surface: Surface,
): void {
  if ((frames || surface.faces.length > 1) && typeof output !== 'string')
    throw new InputError('Frames and cube faces are each a file. Give a path as the output.')
  if (specs.length > 1 && (typeof output === 'object' || data))
    throw new InputError(
      'Each named output needs a place of its own. Give a path as the output, or neither a stream nor data.',
    )
  if (layers && preview) throw new InputError('A volume has no preview. Leave it out.')
  const names = specs.map(({ name }) => name.toLowerCase())
  const twice = names.find((name, index) => names.indexOf(name) < index)
  if (twice)
    throw new InputError(
      `The output ${show(twice)} has the name of a map that --for makes. Rename it.`,
    )
}

function planPreview(
  { preview, tint = 'green' }: FilePlanOptions,
  lead: FileOutput,
): PreviewSettings | undefined {
  checkChoice('tint', tint, Object.keys(TINTS))
  if (preview === undefined) return undefined
  if (typeof preview !== 'string' || !/\.png$/i.test(preview))
    throw new InputError(
      `The preview is a PNG, so end its name in .png, not as in ${show(preview)}.`,
    )
  const { kind } = lead.faces[0].field
  if (kind !== 'scalar')
    throw new InputError(`A preview shades heights, and this is a ${kind} field. Leave it out.`)
  return { path: preview, tint }
}

/** On the plane, a heightmap file gives the default size. A mesh has sizes of its own. */
function extentOf(main: Node, surface: Surface, options: FilePlanOptions): Extent {
  const { width, height, bounds, inclusive } = options
  const extent = { width, height, bounds, inclusive }
  const followsFile = surface.name === 'plane' && formatOf(options) !== 'glb'
  return followsFile ? withOwnSamples(main, extent) : extent
}

/** `owner` is the function that the user called. */
export function planFiles(
  owner: string,
  fields: Bakeable,
  options: FilePlanOptions & ImporterOptions,
): FilePlan {
  const { params, time, fade, output, data } = options
  const selection = withLengths(select(owner, fields, options, withOwnGrid), options)
  const { main } = selection
  const surface = planSurface(options, main.bounds ?? DEFAULT_BOUNDS)
  if (options.tileSize !== undefined && !options.for)
    throw new InputError(
      "--tile-size cuts a world into an engine's terrains. Add --for, or use the tiles command.",
    )
  const terrain = options.for && planTerrain(main, options, surface.bounds)
  const set = terrain && planTerrainSet(selection, terrain, options)
  const specs = set?.specs ?? plainSpecs(selection, options, extentOf(main, surface, options))
  checkFiles(specs, options, surface)

  const common = { main, surface, options }
  const requests = specs.map((spec) => requestOutput(spec, common))
  const isNamed = !!specs[0].name
  const samples = planBake({
    outputs: requests,
    relatives: isNamed ? Object.values(selection.all ?? {}) : [],
    slices: slicesFrom(options, requests[0].grid),
    faces: surface.faces,
    frames: framesFrom(options, time),
    params,
    time,
    fade,
  })

  const outputs = samples.outputs.map((planned, index) => withFile(planned, specs[index], common))
  const lead = outputs[samples.outputs.indexOf(samples.lead)]
  const plan = {
    ...samples,
    outputs,
    lead,
    stream: typeof output === 'object' ? output : undefined,
    data,
    preview: planPreview(options, lead),
    hasHistogram: !!options.histogram,
    graph: { main, outputs: isNamed ? (selection.all ?? selection.named) : undefined },
    terrain: terrain && set && { ...terrain, layers: set.layers },
  }
  const notes = [
    ...(terrain?.notes ?? []),
    ...(set?.notes ?? []),
    ...samples.notes,
    ...notesOnPlan(plan, options, surface),
    ...scaleNotes(
      outputs.filter(({ recorded }) => recorded.scale === undefined),
      selection,
      options,
    ),
  ]
  return { ...plan, notes: [...new Set(notes)] }
}
