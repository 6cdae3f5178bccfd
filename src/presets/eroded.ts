/** Eroded landscapes, each with outputs for its heights, its lakes, its colour and its layers. They are made for [0, 0, 4, 4]. */
import type { Color, Field, Node, Scalar } from '../graph/field.ts'
import { withOutputs } from '../graph/outputs.ts'
import { param } from '../graph/params.ts'
import * as n from '../nodes/index.ts'
import { seeds } from './landscapes.ts'

type ErosionOptions = NonNullable<Parameters<typeof n.erosion>[1]>

interface ErodedLand {
  readonly height: Field
  readonly lakes: Field
  readonly flow: Field
  readonly deposit: Field
  /** The slope, in degrees. */
  readonly steepness: Field
  /** The height before it was scaled, with a little noise, so that zones do not follow contours. */
  readonly altitude: Field
  /** Fine noise, for the edges and the tones of layers. */
  readonly mottle: Field
  /** A mask of the rivers and lakes. */
  readonly wet: Field
}

/**
 * Erodes `shape`, and derives the fields that layers are made from. `relief` scales the heights
 * afterwards, so changing it simulates nothing. `leastRiver` is the flow at which a river begins.
 */
function eroded(
  name: string,
  shape: Field,
  settings: ErosionOptions,
  relief: Field,
  seed: { seed: Field },
  leastRiver: number,
): ErodedLand {
  const [ground, depth, flow, deposit] = (['height', 'water', 'flow', 'deposit'] as const).map(
    (output) =>
      n.erosion(shape, {
        ...settings,
        output,
        name: output === 'height' ? 'ground' : output === 'water' ? 'depth' : output,
      }),
  )
  const height = n.multiply(ground, relief, { name })
  const mottle = n.fbm(n.simplex(seed), {
    frequency: 9,
    octaves: 6,
    persistence: 0.65,
    name: 'mottle',
  })
  return {
    height,
    flow,
    deposit,
    mottle,
    lakes: n.multiply(depth, relief, { name: 'lakes' }),
    steepness: n.slope(n.erosion(shape, { ...settings, detail: 0, name: 'smooth' }), {
      height: relief,
      name: 'steepness',
    }),
    altitude: n.add(ground, n.multiply(mottle, 0.15), { name: 'altitude' }),
    wet: n.max(within(flow, leastRiver, leastRiver + 0.03), within(depth, 0, 0.002), {
      name: 'wet',
    }),
  }
}

/** A mask that rises smoothly from 0 at `lower` to 1 at `upper`. */
const within = (source: Field, lower: Scalar, upper: Scalar): Field =>
  n.smoothstep(source, { lower, upper })

const tones = (by: Field, ...stops: [number, Color][]): Field<'color'> => n.colorRamp(by, { stops })

/**
 * Returns the heights with outputs for the colour, the lakes and each layer's weight. `layers` are in
 * order of priority, and the last covers the rest.
 */
function withLayers(
  { height, lakes }: ErodedLand,
  layers: Record<string, [mask: Scalar, paint: Field<'color'>]>,
): Field {
  const weights: Record<string, Field> = {}
  let above: Field | undefined
  for (const [name, [mask]] of Object.entries(layers)) {
    above = above ? n.layerWeight(mask, above, { name }) : n.layerWeight(mask, { name })
    weights[name] = above
  }
  // Paint from the bottom layer up.
  const [bottomLayer, ...others] = Object.entries(layers).reverse()
  const [, [, bottomPaint]] = bottomLayer
  const color = others.reduce(
    (under, [name, [mask, paint]], index) =>
      n.blend(under, paint, mask, {
        lower: 0,
        name: index < others.length - 1 ? `${name}Paint` : 'color',
      }),
    bottomPaint,
  )
  return withOutputs(height as Node, { height, color, lakes, ...weights }) as Field
}

const carving = (value: number): Field => param('erosion', value, { min: 0, max: 4 })
const reliefOf = (value: number): Field => param('relief', value, { min: 0.01, max: 2 })

export function alps(): Field {
  const seed = seeds()
  const crests = n.ridged(n.perlin(seed(0)), {
    octaves: 5,
    frequency: 0.55,
    persistence: 0.45,
    name: 'crests',
  })
  const massifs = n.fbm(n.simplex(seed(1)), { octaves: 2, frequency: 0.25, name: 'massifs' })
  const shape = n.add(n.scaleBias(crests, { scale: 0.4, bias: 0.45 }), n.multiply(massifs, 0.25), {
    name: 'shape',
  })
  const land = eroded(
    'alps',
    shape,
    { strength: carving(1.2), deposition: 0.7 },
    reliefOf(0.48),
    seed(2),
    0.24,
  )
  const { altitude, steepness, mottle, deposit } = land
  const aboveSnow = n.subtract(altitude, param('snowLine', 0.64, { min: 0, max: 1.2 }), {
    name: 'aboveSnow',
  })
  const bare = n.add(steepness, n.multiply(n.add(aboveSnow, 0.1), 90), { name: 'bare' })
  return withLayers(land, {
    water: [land.wet, tones(land.lakes, [0, '#4f8ba3'], [0.04, '#1c4f6b'])],
    snow: [
      n.multiply(
        within(aboveSnow, -0.02, 0.03),
        within(n.subtract(steepness, n.multiply(aboveSnow, 60)), 50, 38),
      ),
      tones(mottle, [-1, '#e4eaf2'], [1, '#ffffff']),
    ],
    rock: [within(bare, 36, 46), tones(mottle, [-0.5, '#726c66'], [0.5, '#a59c90'])],
    forest: [
      n.multiply(within(aboveSnow, -0.13, -0.2), within(n.subtract(deposit, mottle), 0.6, 0.35)),
      tones(mottle, [-0.5, '#1f3a22'], [0.5, '#39562b']),
    ],
    meadow: [1, tones(altitude, [0.2, '#6a8c3f'], [0.45, '#71823f'], [0.65, '#8d8657'])],
  })
}

export function badlands(): Field {
  const seed = seeds()
  const swell = n.fbm(n.simplex(seed(0)), {
    octaves: 6,
    frequency: 0.45,
    persistence: 0.45,
    name: 'swell',
  })
  const risen = n.add(swell, param('mesas', 0, { min: -0.4, max: 0.4 }), { name: 'risen' })
  const shape = n.curve(risen, {
    points: [
      [-1.5, -0.35],
      [-0.15, 0.12],
      [0.02, 0.3],
      [0.16, 0.8],
      [0.24, 0.88],
      [1.5, 1.25],
    ],
    name: 'shape',
  })
  const caprock = n.remap(within(shape, 0.8, 0.88), {
    fromLower: 0,
    toLower: 0.35,
    toUpper: 0.7,
    name: 'caprock',
  })
  const land = eroded(
    'badlands',
    shape,
    { strength: carving(1.3), deposition: 0.8, hardness: caprock, detail: 1.5 },
    reliefOf(0.25),
    seed(1),
    0.5,
  )
  const { steepness, mottle, deposit, flow, altitude } = land
  const beds = n.wave(n.add(land.height, n.multiply(mottle, 0.004)), {
    name: 'beds',
    period: 0.06,
  })
  return withLayers(land, {
    water: [land.wet, tones(land.lakes, [0, '#7f9a8c'], [0.02, '#3f6f73'])],
    wash: [
      n.max(within(flow, 0.12, 0.22), n.multiply(within(deposit, 0.4, 0.9), 0.7)),
      tones(mottle, [-0.5, '#c9ab83'], [0.5, '#dfc9a2']),
    ],
    strata: [
      within(steepness, 14, 26),
      tones(
        beds,
        [-1, '#8f4630'],
        [-0.4, '#b9683f'],
        [0.1, '#c98e5e'],
        [0.55, '#b36a48'],
        [1, '#e3cba4'],
      ),
    ],
    scrub: [
      1,
      tones(n.add(altitude, mottle), [-0.2, '#b58f62'], [0.6, '#a88a58'], [1.2, '#7f7c48']),
    ],
  })
}

export function riverlands(): Field {
  const seed = seeds()
  const hills = n.fbm(n.simplex(seed(0)), {
    octaves: 6,
    frequency: 0.5,
    persistence: 0.45,
    name: 'hills',
  })
  const inland = n.dot(n.position(), n.vector(-0.07, -0.16), { name: 'inland' })
  const tilt = n.clamp(n.add(inland, 0.72), { lower: -0.3, upper: 0.8, name: 'tilt' })
  const shape = n.add(n.multiply(hills, 0.45), tilt, { name: 'shape' })
  const settings = {
    strength: carving(1),
    deposition: param('plains', 1.6, { min: 0, max: 4 }),
    seaLevel: 0,
  }
  const land = eroded('riverlands', shape, settings, reliefOf(0.2), seed(1), 0.19)
  const { height, steepness, mottle, deposit, altitude } = land
  const deep = n.subtract(land.lakes, n.min(height, 0), { name: 'deep' })
  return withLayers(land, {
    water: [
      n.max(land.wet, within(height, 0, -0.0005)),
      tones(deep, [0, '#4a86a8'], [0.012, '#2f6888'], [0.05, '#1d4466']),
    ],
    sand: [within(height, 0.003, 0.001), tones(mottle, [-1, '#c8b98a'], [1, '#e2d5a8'])],
    forest: [
      within(n.add(steepness, n.multiply(mottle, 26)), 14, 18),
      tones(mottle, [-0.5, '#24442a'], [0.5, '#456630']),
    ],
    field: [
      within(deposit, 0.3, 0.7),
      tones(mottle, [-0.4, '#6f9a45'], [0.1, '#8aa84e'], [0.5, '#b3b062']),
    ],
    heath: [1, tones(altitude, [0, '#6c8f45'], [0.9, '#8c8c55'])],
  })
}
