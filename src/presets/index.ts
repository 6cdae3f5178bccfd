/** Ready-made graphs, which the command knows by name. */
import type { Tint } from '../formats/preview.ts'
import type { Bounds, Field, FieldKind } from '../graph/field.ts'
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

const preset = (build: Preset['build'], description: string, more?: Partial<Preset>): Preset => ({
  description,
  build,
  bounds: [0, 0, 4, 4],
  ...more,
})

export const PRESETS: ReadonlyMap<string, Preset> = new Map(
  Object.entries({
    island: preset(island, 'A mountainous island. Sea level is 0.', { bounds: [-1, -1, 1, 1] }),
    mountains: preset(mountains, 'Ridged ranges, worn down their flanks.'),
    canyons: preset(canyons, 'A plateau cut by winding, terraced gorges.', { tint: 'canyon' }),
    dunes: preset(dunes, 'Wind-blown rows of sand.', { tint: 'sand' }),
    archipelago: preset(archipelago, 'Islands on shallow banks. Sea level is 0.'),
    clouds: preset(clouds, 'Cloud thickness from 0 to 1, which changes with time.', {
      tint: 'sky',
    }),
    hills: preset(hills, 'Diamond-square, blended with Perlin and simplex.'),
    planet: preset(planet, 'Continents and ranges, for --surface sphere or cube. Sea level is 0.'),
    starfruit: preset(starfruit, 'A supershape, to bake to .glb.', {
      bounds: [-180, -90, 180, 90],
    }),
    wood: preset(wood, 'A plank, in colour.'),
    marble: preset(marble, 'Veined white marble.'),
    sunset: preset(sunset, 'Clouds in colour, which change with time.'),
    stone: preset(stone, 'Paving that tiles without a seam.'),
    fern: preset(fern, "Barnsley's fern, an iterated function system."),
  }),
)
