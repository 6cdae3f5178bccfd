/** Cached simulations outlive the code that made them, so results may change only with `EROSION_VERSION`. */
import { createHash } from 'node:crypto'
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { simulationsOf } from '#src/graph/simulations.ts'
import { resultsOf } from '#src/nodes/shared/simulate-now.ts'
import { EROSION_VERSION } from '#src/simulation/erosion/index.ts'
import { slowTest } from '../support/scope.js'

/** The hashes of each version's results. Never edit a row: raise the version, and add one. */
const HASHES = {
  1: { plain: 'fa050ae9f99af6d0', varied: 'edc49d720ad4c549', fine: 'aa5691511febd92d' },
  // Version 1 gave NaN at 64 cells, where a side had an odd number of them.
  2: { plain: 'fa050ae9f99af6d0', varied: 'edc49d720ad4c549', fine: 'aa5691511febd92d' },
}

const shape = n.fbm(n.perlin(), { octaves: 3 })
const patches = n.smoothstep(n.simplex(), { lower: -0.8, upper: 0.5 })
const SETTINGS = {
  plain: { resolution: 64 },
  varied: {
    resolution: 64,
    bounds: [0, 0, 4, 3],
    seaLevel: -0.1,
    strength: 1.5,
    deposition: 2,
    seed: 7,
    hardness: patches,
    rain: n.translate(patches, { x: 9 }),
    mask: n.translate(patches, { y: 9 }),
  },
  // Levels above 256 cells have a survey of their own.
  fine: { resolution: 512 },
}

const simulationFor = (name) => simulationsOf(n.erosion(shape, SETTINGS[name]))[0]

function expectRecorded(name) {
  const hash = createHash('sha256')
  for (const numbers of resultsOf(simulationFor(name))) hash.update(numbers)
  expect(hash.digest('hex').slice(0, 16), 'If the change is meant, raise EROSION_VERSION').toBe(
    HASHES[EROSION_VERSION]?.[name],
  )
}

test.for(['plain', 'varied'])('the %s simulation gives the results of its version', expectRecorded)

slowTest('a fine simulation gives the results of its version', () => expectRecorded('fine'))

test('results that were cached with no version are not reused', () => {
  expect(simulationFor('plain').key).not.toBe('df543f9b5374426ac4f4af6d35736622')
})

test.for([
  [4, 3.0625],
  [3.0625, 4],
])(
  'the coarsest simulation is finite over %f by %f, which is an odd number of cells',
  ([width, height]) => {
    const eroded = n.erosion(shape, { resolution: 64, bounds: [0, 0, width, height] })
    for (const numbers of resultsOf(simulationsOf(eroded)[0]))
      expect(numbers.every(Number.isFinite)).toBe(true)
  },
)
