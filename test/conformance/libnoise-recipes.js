/** Each libnoise module, model and map, from the public nodes. */
import * as n from 'noiseloom'
import { libnoise, libnoiseVoronoi } from 'noiseloom/compat'

export const [x, y, z] = ['x', 'y', 'z'].map((axis) => n.component(n.position(), { axis }))

/** libnoise folds coordinates of 2³⁰ and more. */
export function folded(v) {
  const far = n.scaleBias(n.mod(n.abs(v), 2 ** 30), { scale: 2, bias: -(2 ** 30) })
  const signed = n.multiply(far, n.scaleBias(n.step(v), { scale: 2, bias: -1 }))
  return n.select(v, signed, n.abs(v), { lower: 2 ** 30, upper: 1e300 })
}

const evenly = (count) => Array.from({ length: count }, (_, place) => (2 * place) / (count - 1) - 1)

const MODULES = {
  Perlin: libnoise.perlin,
  Billow: libnoise.billow,
  RidgedMulti: libnoise.ridgedMulti,
  Voronoi: libnoiseVoronoi,
  Const: ({ value = 0 }) => n.constant(value),
  Checkerboard: () => n.at(n.checkerboard(), n.vector(...[x, y, z].map(folded))),
  Spheres: n.spheres,
  Cylinders: n.cylinders,
  Abs: n.abs,
  Invert: n.invert,
  Cache: (source) => source,
  Clamp: (source, { bounds: [lower, upper] = [] }) => n.clamp(source, { lower, upper }),
  ScaleBias: n.scaleBias,
  Exponent: n.exponent,
  Add: n.add,
  Multiply: n.multiply,
  Min: n.min,
  Max: n.max,
  Power: n.power,
  Blend: n.blend,
  Curve: (source, { controlPoints }) =>
    n.curve(source, { points: controlPoints, interpolation: 'cardinal', tension: 1 }),
  Terrace: (source, { controlPoints, evenPoints, invert }) =>
    n.terrace(source, { levels: evenPoints ? evenly(evenPoints) : controlPoints, invert }),
  Select: (a, b, control, { bounds: [lower, upper] = [], falloff = 0 }) =>
    n.select(a, b, control, { lower, upper, falloff: Math.max(falloff, 0) }),
  TranslatePoint: (source, { translation: [x, y, z] = [] }) => n.translate(source, { x, y, z }),
  ScalePoint: (source, { scale: [x, y, z] = [] }) => n.scale(source, { x, y, z }),
  RotatePoint: (source, { angles = [0, 0, 0] }) => libnoise.rotatePoint(source, angles),
  Displace: n.warp,
  Turbulence: libnoise.turbulence,
}

export const MODULE_NAMES = Object.keys(MODULES)

export function graphOf(modules) {
  const built = []
  for (const { type, sources = [], ...settings } of modules)
    built.push(MODULES[type](...sources.map((place) => built[place]), settings))
  return built.at(-1)
}

export function modelOf({ model, modules, start = [0, 0, 0], end = [1, 1, 1], attenuate = true }) {
  if (model !== 'line') return n.project(graphOf(modules), { surface: model })
  const along = n.at(
    graphOf(modules),
    n.blend(n.vector(...start), n.vector(...end), x, { lower: 0 }),
  )
  return attenuate ? n.multiply(along, n.multiply(n.multiply(x, 4), n.subtract(1, x))) : along
}

/** A field whose point is a sample's column and row. */
export function mapOf({ builder, bounds, seamless, width, height, modules }) {
  const [x0, x1, y0, y1] =
    builder === 'sphere' ? [...bounds.slice(2), ...bounds.slice(0, 2)] : bounds
  const flat = n.translate(modelOf({ model: builder, modules }), { x: x0, y: y0 })
  const tiled = seamless
    ? n.tileable(flat, n.vector(x1 - x0, y1 - y0), { method: 'crossFade' })
    : flat
  return n.scale(tiled, { x: (x1 - x0) / width, y: (y1 - y0) / height })
}

const fractions = (bytes) => bytes.map((byte) => byte / 255)

/** A colour for each pixel, through a ramp with a stop for each. */
function pictureOf(bytes, width) {
  const stops = Array.from({ length: bytes.length / 4 }, (_, place) => [
    place,
    fractions(bytes.slice(4 * place, 4 * place + 4)),
  ])
  return n.colorRamp(n.add(x, n.multiply(y, width)), { stops })
}

export function imageOf(
  { renderer, wrap, gradient, background, lightColor, intensity: _, ...settings },
  map,
) {
  const size = n.vector(map.width, map.height)
  const inside = wrap
    ? n.mod(n.position(), size)
    : n.min(n.max(n.position(), 0), n.subtract(size, 1))
  const heights = n.at(mapOf(map), inside)
  if (renderer === 'normal') return libnoise.normalMap(heights, settings)
  return libnoise.render(heights, {
    ...settings,
    gradient: Array.isArray(gradient)
      ? gradient.map(([position, ...color]) => [position, fractions(color)])
      : gradient,
    background: background && pictureOf(background, map.width),
    lightColor: lightColor && fractions(lightColor),
  })
}
