/** Estimates a field's average, for faded octaves to stand at. */
import { type Fn, sizeOf } from '../compiler/program.ts'

const PROBES = 128

/** Irrational steps spread the probes evenly, and keep them off every lattice. */
const STEPS = [0.8566748839, 0.7338918566, 0.628706721, 0.5385972572]

const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length

/** An estimate for each component, always the same one: the roundest number that it may well be. */
export function averageOf(main: Fn, valueAt: (point: number[]) => number[]): number[] {
  const steps = STEPS.slice(0, sizeOf(main.params[0].type))
  const samples = Array.from({ length: PROBES }, (_, probe) =>
    valueAt(steps.map((step) => (((probe + 1) * step) % 1) * 97)),
  )
  return samples[0].map((_, component) => {
    const values = samples.map((sample) => sample[component])
    const average = mean(values)
    const uncertainty = Math.sqrt(mean(values.map((x) => (x - average) ** 2)) / PROBES)
    const fits = (guess: number): boolean => !(Math.abs(guess - average) > 3 * uncertainty)
    return [0, Number(average.toPrecision(3))].find(fits) ?? average
  })
}
