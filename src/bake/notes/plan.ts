/** The notes that are known once a bake is planned. */
import type { Node } from '../../graph/field.ts'
import { graphNotes } from '../../graph/notes.ts'
import { asLayer } from '../../nodes/terrain/layers.ts'
import { IMPORTERS } from '../importers/table.ts'
import type { Terrain } from '../importers/terrain.ts'
import type { PlanOptions } from '../options.ts'
import type { Output } from '../output.ts'
import { erodedArea, heightmapUnder, samplesOf } from '../own-samples.ts'
import type { Surface } from '../surfaces.ts'
import {
  georeferenceNotes,
  mismatchNotes,
  oblongNotes,
  surfaceNotes,
  unusedNotes,
} from './settings.ts'
import { short } from './words.ts'

interface Planned {
  readonly outputs: readonly Output[]
  readonly lead: Output
  readonly graph: { readonly main: Node }
  readonly terrain?: Terrain
}

function stretchNotes({ lead, terrain }: Planned, surface: Surface): string[] {
  const [{ grid, bounds }] = lead.faces
  // On other surfaces, and for a mesh of points, the two axes are not lengths.
  if (surface.name !== 'plane' || (lead.encoding?.format === 'glb' && grid.channels > 1)) return []
  if (!lead.place && !lead.source.samples)
    return oblongNotes(terrain?.bounds ?? bounds, grid, grid.inclusive)
  // A file's samples are as they are. That matters only where one spacing must serve both axes.
  const needsSquares = terrain && IMPORTERS[terrain.importer].hasSquareSamples
  return needsSquares &&
    oblongNotes([0, 0, terrain.extent[0], terrain.extent[1]], grid, true).length > 0
    ? [
        `${terrain.importer} has one spacing for both axes, so this size stretches the land. Give only the width.`,
      ]
    : []
}

function unscaledNotes({ outputs, lead }: Planned, { scale = 1, lengths }: PlanOptions): string[] {
  if (lengths && !lead.name) return ['No named outputs are baked, so --lengths had no effect.']
  const names = outputs
    .filter(
      ({ source, recorded, rounding }) =>
        source.kind === 'scalar' && !rounding && !asLayer(source) && recorded.scale === undefined,
    )
    .map(({ name }) => name)
  return scale !== 1 && lead.name && names.length > 0
    ? [
        `--scale multiplies only heights and other lengths, and not ${names.join(', ')}. To choose, list every output that is a length in --lengths.`,
      ]
    : []
}

/** Of a bake that misses most of the heightmap or the erosion that it reads, or goes well past them. */
function coverageNotes({ lead, graph }: Planned, asked: PlanOptions): string[] {
  const { bounds } = lead.faces[0]
  const file = heightmapUnder(lead.source)
  const [area, what] = file
    ? [samplesOf(file).bounds, 'heightmap']
    : [erodedArea(lead.source), 'erosion']
  if (!area) return []
  const sizeOf = (one: readonly number[], axis: number): number =>
    Math.abs(one[axis + 2] - one[axis])
  const shared = [0, 1].map((axis) => {
    const [own, other] = [bounds, area].map((one) =>
      [one[axis], one[axis + 2]].sort((a, b) => a - b),
    )
    return Math.max(0, Math.min(own[1], other[1]) - Math.max(own[0], other[0]))
  })
  const shareOf = (one: readonly number[]): number =>
    (shared[0] * shared[1]) / (sizeOf(one, 0) * sizeOf(one, 1))
  const place = `The ${what} lies over ${area.map((edge) => short(edge, 12))}`
  if (!asked.bounds && !graph.main.bounds && shareOf(area) < 0.5)
    return [
      `${place}, and the bake has the default bounds, ${bounds}. Give --bounds, or "bounds" in the graph file.`,
    ]
  return shareOf(bounds) < (lead.source.samples ? 0.95 : file ? 0.01 : 0.5)
    ? [
        `${place}, and ${short(100 - 100 * shareOf(bounds), 2)}% of the bake lies outside it. Check the bounds.`,
      ]
    : []
}

/** `asked` is what the user gave. */
export function notesOnPlan(plan: Planned, asked: PlanOptions, surface: Surface): string[] {
  const { outputs, lead, terrain } = plan
  const [format, [{ grid, bounds }]] = [lead.encoding?.format, lead.faces]
  const isCompressed = outputs.some(({ encoding }) => encoding?.writer.compress)
  return [
    ...(terrain && grid.channels > 1
      ? [
          `This field has ${grid.channels} channels, so the file is no heightmap. For ${terrain.importer}'s terrain, bake a scalar field.`,
        ]
      : []),
    ...outputs.flatMap(({ source, faces }) =>
      graphNotes(source, { params: faces[0].settings.params }),
    ),
    ...unusedNotes(
      { ...asked, compress: isCompressed ? undefined : asked.compress || undefined },
      format,
      lead.source,
    ),
    ...mismatchNotes({ ...asked, scale: lead.recorded.scale }, format, lead.source),
    ...unscaledNotes(plan, asked),
    ...stretchNotes(plan, surface),
    ...(surface.name === 'plane' ? coverageNotes(plan, asked) : []),
    ...surfaceNotes(asked, bounds),
    ...georeferenceNotes(terrain?.bounds ?? bounds, asked.epsg, surface.name),
  ]
}
