/**
 * Ready-made graphs, which the command knows by name. Each is built from the public nodes, and its
 * settings are params. A released preset must keep giving the same world.
 */

import { checkChoice } from '../base/checks.ts'
import type { Tint } from '../formats/preview.ts'
import type { Bounds, Field, FieldKind } from '../graph/field.ts'
import { alps, badlands, riverlands } from './eroded.ts'
import { island } from './island.ts'
import {
  archipelago,
  canyons,
  clouds,
  dunes,
  hills,
  mountains,
  planet,
  starfruit,
} from './landscapes.ts'
import { fern, marble, stone, sunset, wood } from './textures.ts'

export interface Preset {
  readonly description: string
  readonly build: () => Field<FieldKind>
  readonly bounds: Bounds
  /** The colours that suit its preview. */
  readonly tint?: Tint
}

const entry = (build: Preset['build'], description: string, more?: Partial<Preset>): Preset => ({
  description,
  build,
  bounds: [0, 0, 4, 4],
  ...more,
})

const all = () => ({
  island: entry(island, 'A mountainous island. Sea level is 0.', { bounds: [-1, -1, 1, 1] }),
  mountains: entry(mountains, 'Ridged ranges, worn down their flanks.'),
  canyons: entry(canyons, 'A plateau cut by winding, terraced gorges.', { tint: 'canyon' }),
  dunes: entry(dunes, 'Wind-blown rows of sand.', { tint: 'sand' }),
  archipelago: entry(archipelago, 'Islands on shallow banks. Sea level is 0.'),
  clouds: entry(clouds, 'Cloud thickness from 0 to 1, which changes with time.', {
    tint: 'sky',
  }),
  hills: entry(hills, 'Diamond-square, blended with Perlin and simplex.'),
  planet: entry(planet, 'Continents and ranges, for --surface sphere or cube. Sea level is 0.'),
  starfruit: entry(starfruit, 'A supershape, to bake to .glb.', {
    bounds: [-180, -90, 180, 90],
  }),
  alps: entry(alps, 'Eroded peaks, with lakes, colour and layers.'),
  badlands: entry(badlands, 'Eroded red ridges and washes, with colour and layers.', {
    tint: 'canyon',
  }),
  riverlands: entry(
    riverlands,
    'Eroded hills and flood plains, with colour and layers. Sea level is 0.',
  ),
  wood: entry(wood, 'A plank, in colour.'),
  marble: entry(marble, 'Veined white marble.'),
  sunset: entry(sunset, 'Clouds in colour, which change with time.'),
  stone: entry(stone, 'Paving that tiles without a seam.'),
  fern: entry(fern, "Barnsley's fern, an iterated function system."),
})

export const PRESETS: ReadonlyMap<string, Preset> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries(/* @__PURE__ */ all()),
)

type PresetName = keyof ReturnType<typeof all>
type Colored = 'wood' | 'marble' | 'sunset' | 'stone' | 'fern'

/** Lists the names and descriptions of the ready-made graphs. */
export const presets = (): { name: string; description: string }[] =>
  [...PRESETS].map(([name, { description }]) => ({ name, description }))

/** Builds a ready-made graph, with the bounds that suit it. */
export function preset<Kind extends FieldKind = 'color'>(name: Colored): Field<Kind>
export function preset<Kind extends FieldKind = 'vector'>(name: 'starfruit'): Field<Kind>
export function preset<Kind extends FieldKind = 'scalar', Name extends string = string>(
  name: string extends Name ? Name : Name extends PresetName ? Name : PresetName,
): Field<Kind>
export function preset(name: string): Field<FieldKind> {
  const { build, bounds } = PRESETS.get(checkChoice('preset', name, [...PRESETS.keys()])) as Preset
  return Object.freeze({ ...build(), bounds })
}
