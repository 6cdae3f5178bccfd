import { evaluate } from '../compiler/interpret.ts'
import { type Fn, sizeOf } from '../compiler/program.ts'
import type { ParamSet } from './params.ts'

const PROBES = 128
/** Irrational steps spread the probes evenly, and keep them off every lattice. */
const STEPS = [0.8566748839, 0.7338918566, 0.628706721, 0.5385972572]

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length

/** An estimate for each component, always the same one. What may well be zero is taken as zero. */
export function averageOf({ main, params }: { main: Fn; params: ParamSet }): number[] {
  const steps = STEPS.slice(0, sizeOf(main.params[0].type))
  const samples = Array.from({ length: PROBES }, (_, probe) =>
    evaluate(
      main,
      steps.map((step) => (((probe + 1) * step) % 1) * 97),
      params.inputs(),
    ),
  )
  return samples[0].map((_, component) => {
    const values = samples.map((sample) => sample[component])
    const average = mean(values)
    const uncertainty = Math.sqrt(mean(values.map((x) => (x - average) ** 2)) / PROBES)
    return Math.abs(average) > 3 * uncertainty ? Number(average.toPrecision(3)) : 0
  })
}
