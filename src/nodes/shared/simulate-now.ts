/** Simulates on this thread, for those who cannot wait for another: a sampler, a snippet or a frame. */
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

function sampled({ field, grid, params }: Sampling): Float32Array {
  const { width, height, x0, y0, stepX, stepY } = grid
  const compiled = compile(field, 2, { params })
  const [valueAt, inputs] = [referenceOf(compiled.main), compiled.params.inputs({ params })]
  const samples = new Float32Array(width * height)
  for (let j = 0, at = 0; j < height; j++)
    for (let i = 0; i < width; i++)
      samples[at++] = valueAt(inputs, x0 + i * stepX, y0 + j * stepY) as number
  return samples
}

export function resultsOf(simulation: Simulation): Results {
  const known = knownResults(simulation)
  if (known) return known
  const samples = simulation.samplings.map(sampled)
  checkSimulatedSamples(simulation, samples)
  const requests = requestsFor(simulation, samples)
  const run = simulation.createRunner()
  let step = requests.next()
  while (!step.done) step = requests.next(run(step.value))
  return step.value
}
