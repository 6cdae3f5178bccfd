/** What to type into an importer's dialog, once the bake has found its range. */
import type { Range } from '../../graph/view.ts'
import { short } from '../notes/short-number.ts'
import { IMPORTERS } from './table.ts'
import { type Terrain, worldOf } from './terrain.ts'

export type Dialog = Record<string, string | number>

/**
 * Returns the dialog's values by label. `layers` are the layers' names, in the order of their channels
 * or numbers.
 */
export function dialogOf(
  terrain: Terrain,
  layers: readonly string[],
  range: Range = [0, 0],
): Dialog {
  const { importer, tile, counts, extent } = terrain
  const world = worldOf(terrain)
  const spacing = extent.map((length, axis) => length / (world[axis] - 1))
  const entries = IMPORTERS[importer].dialog({
    width: tile[0],
    height: tile[1],
    spacing,
    range,
    world,
  })
  if (counts.some((count) => count > 1))
    entries.push(['Tiles', `${counts.join(' x ')}, of ${tile[0]} samples a side`])
  if (layers.length > 0) entries.push(['Layers', layers.join(', ')])
  return Object.fromEntries(
    entries.map(([label, value]) => [label, typeof value === 'number' ? short(value, 7) : value]),
  )
}

export function dialogNotes(
  { importer, extent, isUnscaled, scale }: Terrain,
  dialog: Dialog,
): string[] {
  const { limits = {} } = IMPORTERS[importer]
  const misfits = Object.entries(limits).flatMap(([label, [least, most]]) => {
    const value = dialog[label] as number
    if (value >= least && value <= most) return []
    const [limit, side] = value < least ? [least, 'least'] : [most, 'most']
    const fitting = (Math.abs(scale) * limit) / value
    // A margin, so that the rounded number still fits.
    const advice = short(fitting * (value < least ? 1.005 : 0.995), 3)
    return [
      `${label} is ${short(value)}, and ${importer} takes at ${side} ${limit}. Give a --scale of at ${side} ${advice}.`,
    ]
  })
  if (misfits.length > 0 || !isUnscaled) return misfits
  return [`With no --scale a unit is one metre, so the terrain is ${short(extent[0])} m across.`]
}
