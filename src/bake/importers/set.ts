/** The maps that a game engine imports for a terrain: heights, normals, colour and the weights of layers. */
import { InputError } from '../../base/errors.ts'
import { endingOf } from '../../base/file-names.ts'
import type { Bounds, Field, Node } from '../../graph/field.ts'
import { interleaved } from '../../jobs/channels.ts'
import { component, constant, rgba } from '../../nodes/index.ts'
import { range } from '../../nodes/range.ts'
import type { FilePlanOptions } from '../files/options.ts'
import type { OutputSpec, Treatment } from '../files/output-specs.ts'
import { isLength, type SelectionWithLengths } from '../plan/lengths.ts'
import { layersAmong } from './layers.ts'
import { IMPORTERS } from './table.ts'
import { type Terrain, worldOf } from './terrain.ts'

export interface TerrainSet {
  readonly specs: readonly OutputSpec[]
  /** The layers' names, in order. */
  readonly layers: readonly string[]
  readonly notes: readonly string[]
}

const ROUNDING = { top: 255, isWhole: true }
const SPLAT_LAYERS = 4

/** The grid and the files of one map of a terrain. */
function placed(
  terrain: Terrain,
  path: string,
  isHeights: boolean,
): Pick<OutputSpec, 'output' | 'extent' | 'cut'> {
  const { importer, counts, bounds } = terrain
  const { isFlipped, layers, overlap, tileSuffix, needsFolders } = IMPORTERS[importer]
  // Unity spreads a picture of 2ⁿ texels from edge to edge of 2ⁿ + 1 heights.
  const tile = terrain.tile.map((side) => (layers === 'splat' && !isHeights ? side - 1 : side))
  const [width, height] = worldOf({ ...terrain, tile })
  const isSouthFirst = isFlipped && isHeights
  const [x0, y0, x1, y1] = bounds
  const ordered: Bounds = isSouthFirst ? [x0, y1, x1, y0] : bounds
  const whole = { output: path, extent: { width, height, inclusive: true, bounds: ordered } }
  const [columns, rows] = counts
  if (columns * rows === 1) return whole
  const ending = endingOf(path)
  const stem = path.slice(0, -ending.length)
  const start = needsFolders ? `${stem}/${stem.replace(/.*[/\\]/, '')}` : stem
  const paths = Array.from({ length: rows }, (_, index) => {
    const row = isSouthFirst ? rows - 1 - index : index
    return Array.from(
      { length: columns },
      (_, column) => start + tileSuffix(column, row, rows - 1 - row) + ending,
    )
  })
  return { ...whole, cut: { width: tile[0], height: tile[1], overlap, paths } }
}

/** Sets alpha to 0.5. Terrain3D reads alpha as a change of roughness, and 0.5 is no change. */
function withNeutralRoughness(color: Node): Node {
  const [red, green, blue] = (['x', 'y', 'z'] as const).map((axis) =>
    component(color as Field<'color'>, { axis }),
  )
  return rgba(red, green, blue, 0.5) as Node
}

export function planTerrainSet(
  selection: SelectionWithLengths,
  terrain: Terrain,
  { scale, range: heightRange }: FilePlanOptions,
): TerrainSet {
  const { main, all = {} } = selection
  const importer = IMPORTERS[terrain.importer]
  const heights = {
    name: '',
    source: main,
    ...placed(terrain, terrain.path, true),
    scale,
    range: heightRange,
  }
  // A graph with no named outputs gives its heights alone, unless more is asked for.
  if (!selection.named && !selection.all && !main.samples)
    return { specs: [heights], layers: [], notes: [] }

  const stem = terrain.path.slice(0, -endingOf(terrain.path).length)
  function spec(
    name: string,
    source: Node,
    ending: string,
    treatment: Treatment,
    rounding?: OutputSpec['rounding'],
  ): OutputSpec {
    return {
      name,
      source,
      ...placed(terrain, `${stem}-${name}${ending}`, false),
      ...treatment,
      rounding,
    }
  }

  const { height: land = all.height ?? main, ...others } = selection.named ?? all
  const rest = Object.fromEntries(
    Object.entries(others).filter(([, { args }]) => args !== land.args),
  )
  const candidates = Object.entries(rest).filter(([name]) => !isLength(name, selection))
  const { weights, notes } = layersAmong(Object.fromEntries(candidates), all)
  const taken = Object.keys(weights).find((name) => name.toLowerCase() === 'normal')
  if (taken)
    throw new InputError(
      `The layer "${taken}" would take the place of the normal map. Give it another name.`,
    )
  const specs: OutputSpec[] = [{ ...heights, name: 'height', source: land }]
  if (!Object.keys(rest).some((name) => name.toLowerCase() === 'normal') && land.kind === 'scalar')
    specs.push(spec('normal', land, '.png', { normals: importer.normals, depth: 8, scale }))

  for (const [name, field] of Object.entries(rest)) {
    if (Object.hasOwn(weights, name)) continue
    const isColor = field.kind === 'color'
    const isBounded = isColor || range(field).every(Number.isFinite)
    const source = isColor && importer.layers === 'control' ? withNeutralRoughness(field) : field
    specs.push(
      spec(name, source, isBounded ? '.png' : '.exr', isLength(name, selection) ? { scale } : {}),
    )
  }

  const layers = Object.keys(weights)
  const fields = Object.values(weights)
  const levels = { depth: 8, range: [0, 1] } as const
  if (importer.layers === 'grey')
    specs.push(...layers.map((name) => spec(name, weights[name], '.png', levels, ROUNDING)))
  else if (importer.layers === 'splat')
    for (let first = 0; first < fields.length; first += SPLAT_LAYERS) {
      const four = Array.from(
        { length: SPLAT_LAYERS },
        (_, channel) => fields[first + channel] ?? (constant(0) as Node),
      )
      specs.push(spec(`splat${first / SPLAT_LAYERS}`, interleaved(four), '.png', levels, ROUNDING))
    }
  else if (fields.length > 0)
    specs.push(spec('control', interleaved(fields), '.exr', {}, { ...ROUNDING, isControl: true }))
  return { specs, layers, notes }
}
