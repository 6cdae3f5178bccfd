/** The renderers of libnoise's noiseutils, as colour fields over a flat map. */

import { checkNumber, checkOptionNames } from '../../base/checks.ts'
import type { Color, Field, Scalar } from '../../graph/field.ts'
import {
  add,
  blend,
  clamp,
  colorRamp,
  component,
  divide,
  length,
  max,
  multiply,
  rgba,
  scaleBias,
  subtract,
  translate,
  vector,
} from '../../nodes/index.ts'

type Stops = readonly (readonly [position: number, color: Color])[]

const GRADIENTS = {
  grayscale: [
    [-1, '#000000'],
    [1, '#ffffff'],
  ],
  terrain: [
    [-1, '#000080'],
    [-0.2, '#204080'],
    [-0.04, '#4060c0'],
    [-0.02, '#c0c080'],
    [0, '#00c000'],
    [0.25, '#c0c000'],
    [0.5, '#a06040'],
    [0.75, '#80ffff'],
    [1, '#ffffff'],
  ],
} as const

export interface NeighbourOptions {
  /** The distance between the map's samples: relief is per sample, not per unit. Default 1. */
  readonly spacing?: number
}

export interface RenderOptions extends NeighbourOptions {
  readonly gradient?: keyof typeof GRADIENTS | Stops
  readonly background?: Field<'color'>
  readonly light?: boolean
  readonly azimuth?: number
  readonly elevation?: number
  readonly contrast?: number
  readonly brightness?: Scalar
  readonly lightColor?: Color
}

const channels = (color: Field<'color'>): Field[] =>
  (['x', 'y', 'z', 'w'] as const).map((axis) => component(color, { axis }))

/** Returns the light's intensity, from the map's central differences. */
function lightOn(map: Field, options: RenderOptions): Field {
  const { spacing = 1, brightness = 1 } = options
  const [azimuth, elevation] = (['azimuth', 'elevation'] as const).map(
    (name) => (checkNumber(`libnoise.render: ${name}`, options[name] ?? 45) * Math.PI) / 180,
  )
  const flat = Math.sin(elevation) * Math.SQRT1_2
  const relief =
    (1 - flat) *
    checkNumber('libnoise.render: contrast', options.contrast ?? 1, { min: 0 }) *
    Math.SQRT2 *
    Math.cos(elevation)
  const [across, up] = ['x', 'y'].map((axis) =>
    subtract(translate(map, { [axis]: -spacing }), translate(map, { [axis]: spacing })),
  )
  const lit = add(
    scaleBias(across, { scale: relief * Math.cos(azimuth), bias: flat }),
    multiply(up, relief * Math.sin(azimuth)),
  )
  return multiply(max(lit, 0), brightness)
}

/** libnoise's RendererImage: colours a map with a gradient, and lights it if `light` is set. */
export function render(map: Field, options: RenderOptions = {}): Field<'color'> {
  const names = [
    'spacing',
    'gradient',
    'background',
    'light',
    'azimuth',
    'elevation',
    'contrast',
    'brightness',
    'lightColor',
  ]
  checkOptionNames('libnoise.render', options, names)
  const { gradient = 'grayscale', background = rgba(1, 1, 1), lightColor = '#fff' } = options
  const tint = colorRamp(map, {
    stops: typeof gradient === 'string' ? (GRADIENTS[gradient] ?? gradient) : gradient,
  })
  const opacity = channels(tint)[3]
  const unlit = blend(background, tint, opacity, { lower: 0 })
  const lamp = colorRamp(0, {
    stops: [
      [0, lightColor],
      [1, lightColor],
    ],
  })
  const [red, green, blue] = channels(
    clamp(options.light ? multiply(multiply(unlit, lamp), lightOn(map, options)) : unlit, {
      lower: 0,
    }),
  )
  return rgba(red, green, blue, max(opacity, channels(background)[3]))
}

/** libnoise's RendererNormalMap. The result's alpha is 0, as libnoise leaves it. */
export function normalMap(
  map: Field,
  options: NeighbourOptions & { readonly bumpHeight?: Scalar } = {},
): Field<'color'> {
  checkOptionNames('libnoise.normalMap', options, ['spacing', 'bumpHeight'])
  const { spacing = 1, bumpHeight = 1 } = options
  const [x, y] = ['x', 'y'].map((axis) =>
    multiply(subtract(map, translate(map, { [axis]: spacing })), bumpHeight),
  )
  const size = length(vector(x, y, 1))
  const [red, green, blue] = [x, y, 1].map((part) =>
    scaleBias(clamp(divide(part, size)), { scale: 0.5, bias: 0.5 }),
  )
  return rgba(red, green, blue, 0)
}
