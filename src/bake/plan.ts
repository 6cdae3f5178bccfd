/**
 * A bake is planned once. `planBake` checks the options and resolves every default, size and unit
 * into one plain value: the outputs with their encodings, the maps with their jobs, and the notes
 * that are known already. `run` then does what the plan says, on any engine, and decides nothing.
 * Nothing in this folder needs Node.
 */

import { InputError, show } from '../compiler/errors.ts'
import { TINTS, type Tint } from '../formats/preview.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Node } from '../graph/field.ts'
import type { Outputs } from '../graph/outputs.ts'
import { checkChoice } from '../graph/validate.ts'
import { together } from './channels.ts'
import { formatOf } from './encoding.ts'
import { planTerrainSet } from './importers/set.ts'
import { type ImporterOptions, planTerrain, type Terrain } from './importers/terrain.ts'
import { type Bakeable, type Member, plainMembers, select } from './members.ts'
import { notesOnPlan } from './notes/plan.ts'
import type { PlanOptions } from './options.ts'
import { type Output, planOutput } from './output.ts'
import { withOwnSamples } from './own-samples.ts'
import { framesOf, layersOf } from './series.ts'
import { type SharedJob, shareJobs } from './shared-jobs.ts'
import { planSurface, type Surface } from './surfaces.ts'

/** One face in one frame. It makes a file for each output. */
export interface PlannedMap {
  /** What sets its files' names apart from the others'. */
  readonly suffixes: readonly string[]
  readonly jobs: readonly SharedJob[]
}

export interface BakePlan {
  readonly outputs: readonly Output[]
  readonly maps: readonly PlannedMap[]
  /** Of a volume. */
  readonly layers?: number
  /** The output that stands for the whole bake, in its preview and its notes. */
  readonly lead: Output
  readonly preview?: { readonly path: string; readonly tint: Tint }
  readonly hasHistogram: boolean
  /** The graph that its files record. */
  readonly graph: { readonly main: Node; readonly outputs?: Outputs }
  /** For an engine's importer: the terrain, and the names of its layers. */
  readonly terrain?: Terrain & { readonly layers: readonly string[] }
  readonly notes: readonly string[]
}

function checkFiles(
  members: readonly Member[],
  { output, data, frames, layers, preview }: PlanOptions,
  surface: Surface,
): void {
  if ((frames || surface.faces.length > 1) && typeof output !== 'string')
    throw new InputError('Frames and cube faces are each a file. Give a path as the output.')
  if (members.length > 1 && (typeof output === 'object' || data))
    throw new InputError(
      'Each named output needs a place of its own. Give a path as the output, or neither a stream nor data.',
    )
  if (layers && preview) throw new InputError('A volume has no preview. Leave it out.')
  const names = members.map(({ name }) => name.toLowerCase())
  const twice = names.find((name, index) => names.indexOf(name) < index)
  if (twice)
    throw new InputError(
      `The output ${show(twice)} has the name of a map that --for makes. Rename it.`,
    )
}

function planPreview({ preview, tint = 'green' }: PlanOptions, lead: Output): BakePlan['preview'] {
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

function planMaps(
  outputs: readonly Output[],
  surface: Surface,
  options: PlanOptions,
): PlannedMap[] {
  const { grid } = outputs[0].faces[0]
  const slices = layersOf({ ...options, inclusive: grid.inclusive }, grid)
  return surface.faces.flatMap((face, index) => {
    const shared = shareJobs(
      outputs.map(({ name, faces, rounding }) => ({ name, job: faces[index], rounding })),
    )
    return framesOf(options).map(({ number, time }) => ({
      suffixes: [face, number],
      jobs: shared.map((job) => ({ ...job, slices, settings: { ...job.settings, time } })),
    }))
  })
}

export function planBake(
  fields: Bakeable,
  { for: importer, tileSize, ...asked }: PlanOptions & ImporterOptions,
): BakePlan {
  const selection = select(fields, asked)
  const { main } = selection
  const surface = planSurface(asked, main.bounds ?? DEFAULT_BOUNDS)
  if (tileSize !== undefined && !importer)
    throw new InputError(
      "--tile-size cuts a world into an engine's terrains. Add --for, or use the tiles command.",
    )
  const terrain =
    importer && planTerrain(main, { ...asked, for: importer, tileSize }, surface.bounds)
  const set = terrain && planTerrainSet(selection, terrain, asked)
  // A mesh has sizes of its own.
  const members =
    set?.members ??
    plainMembers(selection, formatOf(asked) === 'glb' ? asked : withOwnSamples(main, asked))
  checkFiles(members, asked, surface)

  // A param that any output has may be set, whichever are baked.
  const whole = together([
    ...members.map(({ source }) => source),
    ...(members[0].name ? Object.values(selection.all ?? {}) : []),
  ])
  const outputs = members.map((member) => planOutput(member, { main, whole, scale: surface.scale }))
  const lead =
    outputs.find(({ name }) => name === 'height') ??
    outputs.find(({ source }) => source.kind === 'scalar') ??
    outputs[0]
  const plan = {
    outputs,
    maps: planMaps(outputs, surface, asked),
    layers: asked.layers,
    lead,
    preview: planPreview(asked, lead),
    hasHistogram: !!asked.histogram,
    graph: { main, outputs: lead.name ? (selection.all ?? selection.named) : undefined },
    terrain: terrain && set && { ...terrain, layers: set.layers },
  }
  const notes = [
    ...(terrain?.notes ?? []),
    ...(set?.notes ?? []),
    ...notesOnPlan(plan, asked, surface),
  ]
  return { ...plan, notes: [...new Set(notes)] }
}
