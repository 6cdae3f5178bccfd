/** The notes that are known once a bake is planned. */
import type { Node } from '../../graph/field.ts'
import type { FilePlanOptions } from '../files/options.ts'
import type { FileOutput } from '../files/output.ts'
import { IMPORTERS } from '../importers/table.ts'
import type { Terrain } from '../importers/terrain.ts'
import type { Surface } from '../plan/surfaces.ts'
import { coverageNotes, oblongNotes } from './grid.ts'
import { georeferenceNotes, mismatchNotes, surfaceNotes, unusedNotes } from './options.ts'
import { unusedLengthsNotes } from './scale.ts'

interface Planned {
  readonly outputs: readonly FileOutput[]
  readonly lead: FileOutput
  readonly graph: { readonly main: Node }
  readonly terrain?: Terrain
}

function spacingNotes({ lead, terrain }: Planned, surface: Surface): string[] {
  const [{ grid, bounds }] = lead.faces
  // On other surfaces, and for a mesh of points, the two axes are not lengths.
  if (surface.name !== 'plane' || (lead.encoding?.format === 'glb' && grid.channels > 1)) return []
  if (!lead.place && !lead.source.samples) return oblongNotes(terrain?.bounds ?? bounds, grid)
  // A file's samples are as they are. That matters only where one spacing must serve both axes.
  const needsSquares = terrain && IMPORTERS[terrain.importer].hasSquareSamples
  return needsSquares && oblongNotes([0, 0, terrain.extent[0], terrain.extent[1]], grid).length > 0
    ? [
        `${terrain.importer} has one spacing for both axes, so this size stretches the land. Give only the width.`,
      ]
    : []
}

/** Returns the notes on a planned bake to files. `asked` holds the user's options, before defaults. */
export function notesOnPlan(plan: Planned, asked: FilePlanOptions, surface: Surface): string[] {
  const { outputs, lead, terrain } = plan
  const format = lead.encoding?.format
  const [{ grid, bounds }] = lead.faces
  const isCompressed = outputs.some(({ encoding }) => encoding?.writer.compress)
  return [
    ...(terrain && grid.channels > 1
      ? [
          `This field has ${grid.channels} channels, so the file is no heightmap. For ${terrain.importer}'s terrain, bake a scalar field.`,
        ]
      : []),
    ...unusedNotes(
      { ...asked, compress: isCompressed ? undefined : asked.compress || undefined },
      format,
      lead.source,
    ),
    ...mismatchNotes({ ...asked, scale: lead.recorded.scale }, format, lead.source),
    ...unusedLengthsNotes(asked, !!lead.name),
    ...spacingNotes(plan, surface),
    ...(surface.name === 'plane'
      ? coverageNotes(lead.source, bounds, !asked.bounds && !plan.graph.main.bounds)
      : []),
    ...surfaceNotes(asked, bounds),
    ...georeferenceNotes(terrain?.bounds ?? bounds, asked.epsg, surface.name),
  ]
}
