/** What the parity suite runs: every example of every registered node, as a scalar field. */
import {
  add,
  animate,
  at,
  component,
  fbm,
  fromJSON,
  multiply,
  param,
  perlin,
  position,
  simplex,
  vector,
} from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect } from 'vitest'
import { measureParity, trialsOver } from '../../dist/node/parity.js'
import { catalogue } from '../../dist/nodes/catalogue.js'

/** Round bounds would put whole rows of samples exactly on cell faces, where some nodes jump. */
export const HOME = [0, 0, 4.12371, 3.97137]

export const SNIPPET_SIZE = 32
/** Anchored at its middle, a row of samples exactly on an axis could land on either side of a jump there. */
export const EVERYWHERE = trialsOver(
  HOME.map((edge) => edge - 0.0137),
  SNIPPET_SIZE,
)
/** Without anchors, float32 holds only near the origin. */
export const NEARBY = [
  { name: 'round the origin', bounds: [-2.01371, -1.97137, 2.11629, 2.15863], time: 1.7 },
]

export const TYPES = catalogue(compat)

const [x, y] = ['x', 'y'].map((axis) => component(position(), { axis }))
/** A plane that cuts every axis at a slant. */
export const slanted = (field) =>
  at(field, vector(x, y, add(multiply(x, 0.37), multiply(y, -0.21))))

/** Unequal weights, so that a mistake in any component, or a swap, shows. */
export function asScalar(field) {
  if (field.kind === 'scalar') return field
  return ['x', 'y', 'z', 'w']
    .map((axis, place) => multiply(component(field, { axis }), 1 + place / 4))
    .reduce((a, b) => add(a, b))
}

const HAVE_FOUR_AXES = ['perlin', 'simplex', 'glslNoise', 'value', 'simplexNoise']

function casesOf(type) {
  return type.examples.flatMap((example, place) => {
    const node = fromJSON(
      {
        format: 1,
        nodes: { it: { type: type.name, ...example } },
        output: 'it',
      },
      { nodes: compat },
    )
    const name = `${type.name} ${place + 1}`
    const field = asScalar(node)
    // A source has a kernel for each number of axes.
    const isSource = type.inputs.every(({ optional }) => optional) && 'frequency' in type.options
    if (!isSource || (place > 0 && type.name !== 'glslNoise')) return [{ name, field }]
    const looping = animate(field, { speed: 0.8, loop: 5 })
    const cases = [
      { name, field },
      { name: `${name} in 3D`, field: slanted(field) },
      { name: `${name} looping`, field: looping },
    ]
    // With a fourth axis, most sources only blend slices of the kernels above.
    if (!HAVE_FOUR_AXES.includes(type.name)) return cases
    cases.push({ name: `${name} in 4D`, field: slanted(animate(field)) })
    return place ? cases : [...cases, { name: `${name} looping in 3D`, field: slanted(looping) }]
  })
}

/** Every fractal shares these options, so they are tried once. */
const OCTAVE_CASES = {
  'odd settings': fbm(perlin(), {
    octaves: 3.5,
    lacunarity: 2.17,
    persistence: -0.6,
    frequency: 0.8,
  }),
  'no extras': fbm(perlin(), { octaves: 3, normalize: false, reseed: false, shift: false }),
  'fbm inside': fbm(fbm(simplex(), { octaves: 2 }), { octaves: 3 }),
  'octaves from a field': fbm(perlin(), { octaves: add(multiply(simplex(), 2), 3) }),
}

export const CASES = [
  ...Object.entries(OCTAVE_CASES).map(([name, field]) => ({ name: `fbm with ${name}`, field })),
  ...[...TYPES.values()].flatMap(casesOf),
  { name: 'param', field: multiply(x, param('height', 0.7)) },
]

/** For a back end whose code another runs in full. With `EXHAUSTIVE` set, it too gets every case. */
export const ONE_OF_EACH = CASES.filter(
  ({ name }) => process.env.EXHAUSTIVE || /^\w+( 1)?$/.test(name),
)

export function expectParity(job, data, where = '') {
  const { passed, ...found } = measureParity(job, data)
  expect(passed, `${where} ${JSON.stringify(found)}`).toBe(true)
}
