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
  translate,
  vector,
} from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { judgeOf, measureParity, movedTo, trialsOver } from '#src/engines/parity.ts'
import { catalogue } from '#src/nodes/catalogue.ts'
import { EXHAUSTIVE, hashOf } from './scope.js'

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

/** These are the same at every point, so their cases move some noise by their value. */
const UNIFORM = ['constant', 'time']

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
    const field = UNIFORM.includes(type.name) ? translate(perlin(), { x: node }) : asScalar(node)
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

/**
 * With `EXHAUSTIVE` set, every case. The quick subset deals each back end the `quickCount` cases whose
 * names hash lowest with its own, so back ends differ, and a new case displaces at most one.
 */
export function casesOn(backEnd, quickCount = 3) {
  if (EXHAUSTIVE) return CASES
  return CASES.map((testCase) => ({ testCase, hash: hashOf(`${testCase.name} on ${backEnd}`) }))
    .sort((a, b) => a.hash - b.hash)
    .slice(0, quickCount)
    .map(({ testCase }) => testCase)
}

export function expectParity(job, data, where = '') {
  const { passed, ...found } = measureParity(job, data)
  expect(passed, `${where} ${JSON.stringify(found)}`).toBe(true)
}

/** By field, and then by trial. The reference's samples are the same for every back end, so each worker computes them once. */
const judges = new WeakMap()

/**
 * What a trial runs. A field that is flat there, such as a polygon far from its corners, must
 * still not be wrong; then it is moved there, so that the trial can fail.
 */
export function runsOf(field, trial, size) {
  if (!judges.has(field)) judges.set(field, new Map())
  const known = judges.get(field)
  function runOf(tried) {
    const job = planJob(tried, { width: size, bounds: trial.bounds, time: trial.time })
    const key = JSON.stringify([size, trial.bounds, trial.time, tried === field])
    if (!known.has(key)) known.set(key, judgeOf(job))
    return { job, judge: known.get(key) }
  }
  const run = runOf(field)
  return run.judge.isFlat
    ? [{ ...run, mayBeFlat: true }, runOf(movedTo(field, HOME, trial))]
    : [run]
}

/** `draw` takes a job and its trial, and gives the samples. */
export async function expectTrials(field, trials, size, draw) {
  for (const trial of trials) {
    for (const { job, judge, mayBeFlat } of runsOf(field, trial, size)) {
      const found = judge.measure(await draw(job, trial))
      const isMet = mayBeFlat ? found.meetsRange : found.passed
      expect(isMet, `${trial.name} ${JSON.stringify(found)}`).toBe(true)
    }
  }
}
