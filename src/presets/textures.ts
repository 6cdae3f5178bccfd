/** Colour textures. */
import type { Field } from '../graph/field.ts'
import * as n from '../nodes/index.ts'
import { seeds } from './landscapes.ts'

type Texture = Field<'color'>

const across = (): Field => n.component(n.position())
const down = (): Field => n.component(n.position(), { axis: 'y' })

/** Multiplies a colour's brightness, and leaves its alpha. */
const shaded = (color: Texture, light: Field): Texture =>
  n.clamp(n.multiply(color, n.rgba(light, light, light)), { lower: 0 })

export function wood(): Texture {
  const seed = seeds()
  // A plank is a slice, at a slight slant, through the rings of a trunk.
  const depth = n.add(
    n.scaleBias(down(), { scale: 0.16, bias: 0.25 }),
    n.multiply(n.simplex({ ...seed(0), frequency: 0.35 }), 0.1),
  )
  const radius = n.length(n.vector(n.multiply(n.subtract(across(), 1.7), 0.55), depth), {
    name: 'radius',
  })
  const waver = n.scale(n.fbm(n.simplex(seed(1)), { octaves: 5 }), {
    x: 2.5,
    y: 0.45,
    name: 'waver',
  })
  const years = n.add(n.multiply(radius, 15), n.multiply(waver, 0.55), { name: 'years' })
  const rings = n.curve(n.mod(years, 1), {
    points: [
      [0, 0.1],
      [0.1, 0],
      [0.55, 0.3],
      [0.88, 1],
      [1, 0.1],
    ],
    name: 'rings',
  })
  const fibres = n.scale(n.fbm(n.perlin(seed(2)), { octaves: 3, persistence: 0.7 }), {
    x: 60,
    y: 2,
    name: 'fibres',
  })
  const tone = n.add(
    n.add(n.multiply(rings, 0.55), n.multiply(fibres, 0.45)),
    n.multiply(waver, 0.25),
    { name: 'tone' },
  )
  return n.colorRamp(tone, {
    stops: [
      [-0.3, '#e0b078'],
      [0.15, '#c08648'],
      [0.5, '#8f5427'],
      [0.95, '#4f2a12'],
    ],
    name: 'wood',
  })
}

export function marble(): Texture {
  const seed = seeds()
  const veins = (offset: number, angle: number, period: number, width: number): Field => {
    const bands = n.wave(n.rotate(across(), { angle }), { shape: 'triangle', period })
    const stirred = n.turbulence(bands, {
      ...seed(offset),
      amount: 0.3,
      frequency: 0.45,
      octaves: 9,
      persistence: 0.52,
    })
    return n.power(n.subtract(1, n.abs(stirred)), width)
  }
  const presence = n.smoothstep(n.simplex({ ...seed(2), frequency: 0.5 }), {
    lower: -0.9,
    upper: 0.7,
    name: 'presence',
  })
  const clouding = n.scaleBias(
    n.fbm(n.simplex(seed(3)), { octaves: 8, frequency: 0.8, persistence: 0.62 }),
    { scale: 0.22, bias: 0.05 },
  )
  const bold = n.add(
    n.multiply(veins(0, 35, 2.6, 24), 0.55),
    n.multiply(veins(0, 35, 2.6, 3), 0.25),
    { name: 'bold' },
  )
  const fine = n.multiply(n.multiply(veins(1, 60, 1.3, 40), presence), 0.4, { name: 'fine' })
  return n.colorRamp(n.add(n.add(bold, fine), clouding), {
    stops: [
      [0, '#f7f5f1'],
      [0.2, '#dddbd9'],
      [0.5, '#9c9da2'],
      [0.8, '#565a63'],
      [1.1, '#8a7448'],
    ],
    name: 'marble',
  })
}

export function sunset(): Texture {
  const seed = seeds()
  // Clouds crowd together towards the horizon.
  const distance = n.divide(4, n.max(n.subtract(4.9, down()), 0.5), { name: 'distance' })
  const overhead = n.vector(n.multiply(n.subtract(across(), 2), distance), n.multiply(distance, 4))
  const vapour = n.fbm(n.simplex(seed(0)), {
    octaves: 8,
    frequency: 0.3,
    persistence: 0.54,
    name: 'vapour',
  })
  const thickness = n.at(vapour, overhead, { name: 'thickness' })
  const glow = n.at(n.subtract(vapour, n.translate(vapour, { y: 0.16 })), overhead, {
    name: 'glow',
  })
  const sky = n.colorRamp(down(), {
    stops: [
      [0, '#27407c'],
      [1.8, '#7179b4'],
      [3, '#e9a088'],
      [4, '#ffd98e'],
    ],
    name: 'sky',
  })
  const cloud = n.colorRamp(
    n.add(n.subtract(n.multiply(glow, 1.7), n.multiply(thickness, 0.7)), n.multiply(down(), 0.06)),
    {
      stops: [
        [-0.4, '#40395f'],
        [-0.05, '#8e5f82'],
        [0.2, '#f08e74'],
        [0.5, '#ffe0a8'],
      ],
      name: 'cloud',
    },
  )
  return n.animate(
    n.blend(sky, cloud, n.smoothstep(thickness, { lower: -0.08, upper: 0.24 }), { lower: 0 }),
    { speed: 0.02, name: 'sunset' },
  )
}

export function stone(): Texture {
  const seed = seeds()
  const cells = (output: 'border' | 'value'): Field =>
    n.turbulence(n.cellular({ ...seed(0), output, frequency: 1.5, jitter: 0.9 }), {
      ...seed(1),
      amount: 0.015,
      frequency: 2,
      octaves: 5,
    })
  const border = cells('border')
  const grain = n.fbm(n.simplex(seed(2)), {
    octaves: 7,
    frequency: 3,
    persistence: 0.62,
    name: 'grain',
  })
  const relief = n.add(
    n.smoothstep(border, { lower: -0.95, upper: -0.45 }),
    n.multiply(grain, 0.3),
    { name: 'relief' },
  )
  const rock = n.colorRamp(n.add(cells('value'), n.multiply(grain, 0.7)), {
    stops: [
      [-1, '#6f7378'],
      [-0.3, '#9a968e'],
      [0.3, '#b5a58c'],
      [1, '#a5806a'],
    ],
    name: 'rock',
  })
  const joint = n.colorRamp(grain, {
    stops: [
      [-0.3, '#2e2a24'],
      [0.4, '#55643a'],
    ],
    name: 'joint',
  })
  const surface = n.blend(joint, rock, n.smoothstep(border, { lower: -0.93, upper: -0.84 }), {
    lower: 0,
  })
  const light = n.hillshade(relief, { height: 0.07, method: 'forward', spacing: 0.004 })
  return n.tileable(shaded(surface, n.scaleBias(light, { scale: 0.95, bias: 0.35 })), 4, {
    name: 'stone',
  })
}

/**
 * Michael Barnsley's fern, in a rectangle that holds it. Its stem is given some width, so that the
 * stem's map can be inverted.
 */
export function fern(): Texture {
  // The fern's rectangle. The maps are shifted right by `left`, so that it starts at x = 0.
  const left = 2.3
  const width = 5.1
  const height = 10.1
  const maps = [
    [0.85, 0.04, 0, -0.04, 0.85, 1.6],
    [0.2, -0.26, 0, 0.23, 0.22, 1.6],
    [-0.15, 0.28, 0, 0.26, 0.24, 0.44],
    [0.014, 0, 0, 0, 0.16, 0],
  ].map(([a, b, c, d, e, f]) => [a, b, c + left * (1 - a), d, e, f - left * d])
  const frond = n.ifs({
    maps,
    width,
    height,
    depth: 48,
    detail: 1.2e-5,
    steps: 1500,
    name: 'frond',
  })
  const upright = n.affine(frond, { matrix: [2.7, 0, -2.85, 0, -2.7, 10.45] })
  const seed = seeds()
  const mottle = n.fbm(n.simplex(seed(0)), { frequency: 1.5, name: 'mottle' })
  const leaf = n.colorRamp(n.add(down(), mottle), {
    stops: [
      [0, '#a9c94e'],
      [2, '#3f8a3a'],
      [4, '#1d4f2e'],
    ],
    name: 'leaf',
  })
  const paper = n.colorRamp(n.add(n.length(n.subtract(n.position(), 2)), mottle), {
    stops: [
      [0.5, '#f6f0df'],
      [3.4, '#dfd0ae'],
    ],
    name: 'paper',
  })
  return n.blend(paper, leaf, upright, { name: 'fern' })
}
