/**
 * How each preset is presented when it is opened. Nodes go by the names that `toJSON` gives them.
 */
import type { WorldSettings } from './world.ts'

export interface PresetLayout {
  /**
   * Params to add. Each lists the settings that it replaces, as `node.key` separated by spaces, and
   * then its limits.
   */
  readonly sliders?: Readonly<Record<string, readonly [settings: string, min: number, max: number]>>
  /** Better names for nodes that are seen from outside their group. */
  readonly names?: Readonly<Record<string, string>>
  /**
   * Groups to make, in order. Each lists its last nodes, and takes in all that those read that no
   * earlier group took.
   */
  readonly groups?: Readonly<Record<string, string>>
  readonly world?: Partial<WorldSettings>
}

const TEXTURE = { view: 'Map', scale: 1 } as const
const ERODED = { clipped: true, scale: 2000 } as const

export const LAYOUTS: Readonly<Partial<Record<string, PresetLayout>>> = {
  island: {
    sliders: {
      coastline: ['multiply.b', 0, 1.5],
      peakHeight: ['multiply6.b', 0, 1.5],
      roughness: ['spurs.persistence', 0.2, 0.6],
      meander: ['island.amount', 0, 0.08],
    },
    groups: { coast: 'land', ridges: 'rugged', uplands: 'shape', island: 'island' },
    world: { scale: 4000, exaggeration: 0.3 },
  },
  mountains: {
    sliders: {
      ridgeFrequency: ['crests.frequency', 0.2, 2],
      sharpness: ['crests.gain', 0, 4],
      wear: ['scaleBias.scale', 0, 0.8],
    },
    names: { scaleBias: 'flanks', rotate: 'turned' },
    groups: { ranges: 'peaks', flanks: 'flanks', mountains: 'mountains' },
    world: { scale: 3000, exaggeration: 0.3, seaLevel: null },
  },
  canyons: {
    sliders: {
      winding: ['fbm.frequency', 0.15, 1.5],
      gullyDepth: ['multiply.b', 0, 0.8],
      grit: ['multiply3.b', 0, 0.02],
    },
    names: { subtract: 'gorges' },
    groups: { courses: 'rivers', gorges: 'gorges', cliffs: 'strata', canyons: 'canyons' },
    world: { palette: 'canyon', exaggeration: 0.25 },
  },
  dunes: {
    sliders: {
      wind: ['downwind.angle', -180, 180],
      rows: ['multiply.b', 0.5, 6],
      duneHeight: ['size.toUpper', 0.03, 0.3],
      rippleHeight: ['small.b', 0, 0.01],
    },
    groups: { drift: 'downwind wander', crests: 'large', ripples: 'small', dunes: 'dunes' },
    world: { palette: 'sand', scale: 200, seaLevel: null },
  },
  archipelago: {
    sliders: {
      islands: ['cellular.frequency', 0.5, 4],
      raggedness: ['multiply3.b', 0, 1],
      meander: ['archipelago.amount', 0, 0.2],
    },
    names: { add3: 'seabed' },
    groups: { seabed: 'seabed', shores: 'shelved', archipelago: 'archipelago' },
    world: { scale: 3000, exaggeration: 0.35 },
  },
  clouds: {
    sliders: { puffiness: ['multiply.b', 0, 2], wisps: ['vapour.amount', 0, 0.2] },
    names: { cover2: 'fronts' },
    groups: { vapour: 'vapour', clouds: 'clouds' },
    world: { view: 'Map', palette: 'sky', seaLevel: null },
  },
  hills: {
    sliders: {
      swell: ['multiply.b', 0, 1],
      lumpHeight: ['scaleBias.scale', 0, 0.6],
      torLine: ['smoothstep.lower', -1, 0.8],
    },
    names: { add2: 'downs', multiply3: 'tors' },
    groups: { downs: 'downs', tors: 'tors' },
    world: { exaggeration: 0.35 },
  },
  planet: {
    sliders: {
      land: ['continents.b', -0.5, 0.5],
      scatter: ['fbm.frequency', 0.3, 3],
      rangeHeight: ['multiply3.b', 0, 1],
    },
    names: { multiply: 'lowlands', multiply3: 'highlands' },
    groups: { crust: 'lowlands', ranges: 'highlands' },
    world: { view: 'Globe', scale: 6000, exaggeration: 0.3 },
  },
  starfruit: {
    names: { component: 'longitude', component2: 'latitude' },
    groups: { angles: 'longitude latitude' },
    world: TEXTURE,
  },
  alps: {
    sliders: {
      valleyFloors: [
        'ground.deposition deposit.deposition smooth.deposition depth.deposition flow.deposition',
        0,
        4,
      ],
    },
    names: { multiply3: 'wooded', smoothstep3: 'rocky', multiply6: 'snowy' },
    groups: {
      massif: 'shape',
      valleys: 'alps lakes deposit steepness flow',
      masks: 'wooded rocky snowy wet',
      colours: 'color',
      layers: 'meadow',
    },
    world: { ...ERODED, seaLevel: null },
  },
  badlands: {
    names: { max: 'washed', smoothstep2: 'steep' },
    groups: {
      plateau: 'caprock',
      valleys: 'badlands lakes deposit steepness flow',
      masks: 'washed steep wet',
      colours: 'color',
      layers: 'scrub',
    },
    world: { ...ERODED, scale: 1000, palette: 'canyon', seaLevel: null },
  },
  riverlands: {
    names: { max: 'flooded', smoothstep3: 'sandy', smoothstep2: 'wooded', smoothstep: 'fertile' },
    groups: {
      uplands: 'shape',
      valleys: 'riverlands lakes deposit steepness flow',
      masks: 'flooded sandy wooded fertile',
      colours: 'color',
      layers: 'heath',
    },
    world: ERODED,
  },
  wood: {
    sliders: {
      ringCount: ['multiply3.b', 4, 40],
      wavering: ['multiply4.b', 0, 2],
      grain: ['multiply6.b', 0, 1],
    },
    groups: { trunk: 'radius', rings: 'rings', fibres: 'tone' },
    world: TEXTURE,
  },
  marble: {
    sliders: {
      wandering: ['turbulence.amount turbulence2.amount turbulence3.amount', 0, 0.8],
      boldVeins: ['multiply.b', 0, 1],
      fineVeins: ['fine.b', 0, 1],
    },
    names: { add7: 'tone' },
    groups: { veins: 'bold', threads: 'fine', clouding: 'tone' },
    world: TEXTURE,
  },
  sunset: {
    sliders: { glowing: ['multiply3.b', 0, 4], clearing: ['smoothstep.lower', -0.5, 0.2] },
    groups: { sky: 'sky', bank: 'glow thickness', lighting: 'cloud', sunset: 'sunset' },
    world: TEXTURE,
  },
  stone: {
    sliders: { jointWidth: ['smoothstep.upper', -0.92, -0.6], bumps: ['multiply2.b', 0, 1] },
    names: { turbulence2: 'joints', blend: 'paving', clamp: 'lit' },
    groups: { slabs: 'paving', lighting: 'lit' },
    world: TEXTURE,
  },
  fern: {
    sliders: { mottling: ['mottle.frequency', 0.3, 6] },
    names: { affine: 'outline' },
    groups: { paper: 'paper', leaf: 'leaf', frond: 'outline' },
    world: TEXTURE,
  },
}
