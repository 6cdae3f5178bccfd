/**
 * Runs a simulation synchronously, for callers that cannot wait for another thread: a sampler, a
 * snippet or a frame.
 */
import { referenceOf } from '../../compiler/reference.ts'
import { compile } from '../../graph/lower.ts'
import { checkSimulatedSamples } from '../../graph/non-finite.ts'
import {
  knownResults,
  type Results,
  requestsFor,
  type Sampling,
  type Simulation,
} from '../../graph/simulations.ts'

function sampleGrid({ field, grid, params }: Sampling): Float32Array {
  const { width, height, x0, y0, stepX, stepY } = grid
  const compiled = compile(field, 2, { params })
  const valueAt = referenceOf(compiled.main)
  const inputs = compiled.params.inputs({ params })
  const samples = new Float32Array(width * height)
  for (let j = 0, at = 0; j < height; j++)
    for (let i = 0; i < width; i++)
      samples[at++] = valueAt(inputs, x0 + i * stepX, y0 + j * stepY) as number
  return samples
}

/** Returns a simulation's results, from the cache or by running it on this thread. */
export function resultsOf(simulation: Simulation): Results {
  const cached = knownResults(simulation)
  if (cached) return cached
  const samples = simulation.samplings.map(sampleGrid)
  checkSimulatedSamples(simulation, samples)
  const requests = requestsFor(simulation, samples)
  const run = simulation.createRunner()
  let step = requests.next()
  while (!step.done) step = requests.next(run(step.value))
  return step.value
}
