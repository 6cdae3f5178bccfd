/** Graphs that every entry point of a bake must treat alike, in Node and in a page. */
import {
  component,
  divide,
  fbm,
  formula,
  multiply,
  normal,
  param,
  perlin,
  position,
  simplex,
  subtract,
  toColor,
} from 'noiseloom'

const height = multiply(fbm(simplex(), { octaves: 3 }), param('gain', 1))

/** Together they have six channels, which is more than a shader gives at once. */
export const OUTPUTS = { height, color: toColor(normal(perlin())), detail: perlin({ seed: 5 }) }

/** This volume is flat at both its ends, and needs close anchors in between. */
export const STEEP_MIDDLE = {
  field: formula`${fbm(perlin(), { octaves: 8 })} * z * (2 - z)`,
  options: {
    width: 64,
    layers: 3,
    inclusive: true,
    zBounds: [0, 2],
    bounds: [0, 0, 3751.3, 3751.3],
  },
}

/** It is infinite where x is 2. */
export const POLE = divide(1, subtract(component(position()), 2), { name: 'pole' })

/** Over 64 units with 64 samples, every sample of this lies on a zero of the noise. */
export const ON_LATTICE = perlin()

/** Over the same grid, this has many cells between one sample and the next. */
export const TOO_FINE = perlin({ frequency: 7.31 })

const messageOf = (baking) =>
  baking.then(
    () => 'It was not refused.',
    (error) => `${error.name}: ${error.message}`,
  )

/**
 * Puts the same questions to an entry point, and returns its answers as plain data.
 * `bake` takes fields and options, and bakes 64 × 64 samples, `step` apart, from the origin.
 */
export async function answersOf(bake) {
  const named = await bake(OUTPUTS, { step: 1 / 16, params: { gain: 3 } })
  const notesOf = async (field, step) => (await bake(field, { step })).notes
  return {
    named: Object.fromEntries(
      Object.entries(named).map(([name, { data, min, max }]) => [
        name,
        { data: [...data], min, max },
      ]),
    ),
    notes: {
      sound: await notesOf(height, 1 / 16),
      flat: await notesOf(ON_LATTICE, 1),
      static: await notesOf(TOO_FINE, 1),
    },
    errors: {
      pole: await messageOf(bake(POLE, { step: 1 })),
      param: await messageOf(bake(OUTPUTS, { step: 1, params: { gian: 3 } })),
      flag: await messageOf(bake(height, { step: 1, fade: 'no' })),
      falseSignal: await messageOf(bake(height, { step: 1, signal: false })),
      signal: await messageOf(bake(height, { step: 1, signal: new AbortController() })),
    },
  }
}

/** Adapts an entry point that takes a width and bounds, for `answersOf`. */
export const overBounds =
  (bake) =>
  (fields, { step, ...options }) =>
    bake(fields, { ...options, width: 64, bounds: [0, 0, 64 * step, 64 * step] })
