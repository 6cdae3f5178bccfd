/** Estimates a field's average, which takes the place of octaves that have faded out. */
import { evaluateBatch } from '../compiler/batch.ts'
import { type Fn, sizeOf } from '../compiler/program.ts'

/** The number of points sampled. The estimate's standard error falls with its square root. */
const PROBES = 128

/** Irrational steps spread the probes evenly, and keep them off every lattice. */
const STEPS = [0.8566748839, 0.7338918566, 0.628706721, 0.5385972572]

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length

/**
 * Returns a repeatable estimate of each component's average. It is 0, or else rounded to three digits,
 * if that lies within three standard errors.
 */
export function averageOf(main: Fn, inputs: readonly number[]): number[] {
  const steps = STEPS.slice(0, sizeOf(main.params[0].type))
  const points = Array.from({ length: PROBES }, (_, probe) =>
    steps.map((step) => (((probe + 1) * step) % 1) * 97),
  )
  return evaluateBatch(main, points, inputs).map((values) => {
    const average = mean(values)
    const uncertainty = Math.sqrt(mean(values.map((x) => (x - average) ** 2)) / PROBES)
    const fits = (guess: number): boolean => !(Math.abs(guess - average) > 3 * uncertainty)
    return [0, Number(average.toPrecision(3))].find(fits) ?? average
  })
}
