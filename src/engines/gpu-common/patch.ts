/** On a GPU, one pass through a small program computes a patch of samples: four across, and one or four down. */
import { argument, componentsOf, construct, create, literal } from '../../compiler/build.ts'
import { type Cost, costOf } from '../../compiler/cost.ts'
import { widenByLatticeRows } from '../../compiler/lattice-rows.ts'
import { type Fn, functionsOf } from '../../compiler/program.ts'
import { widen } from '../../compiler/widen.ts'

/** Drivers take about a second to compile this many operations. */
const MOST_WIDENED_CODE = 6000

/** Samples can share only the loops of the main function, so those of a small graph are moved there. */
export const needsInlining = ({ code, loopsInCalls }: Cost): boolean =>
  loopsInCalls > 0 && code * 4 <= MOST_WIDENED_CODE

/** The rows of an anchored shader's patch, or 0 if it must take one sample at a time. */
export function patchRows(shader: Fn): 0 | 1 | 4 {
  const { code, loopsInCalls } = costOf(shader)
  if (shader.result.type !== 'float' || loopsInCalls > 0 || code * 4 > MOST_WIDENED_CODE) return 0
  return code * 16 > MOST_WIDENED_CODE ? 1 : 4
}

/**
 * Builds the function that computes a patch. It takes four xs, four ys and the table's first row, and
 * stores each row of values. `main` is the program before it was anchored.
 */
export function patchFunction(main: Fn, shader: Fn, rows: number, firstRow = shader.params[1]): Fn {
  const [xs, ys] = [argument('vec4', 'xs'), argument('vec4', 'ys')]
  const hasLatticeRows = [...functionsOf(main)].some((fn) => fn.kernel?.hasLatticeRows)
  const widenPatch = hasLatticeRows ? widenByLatticeRows : widen
  const values = widenPatch(shader, componentsOf(xs), componentsOf(ys).slice(0, rows), firstRow)
  const effects = Array.from({ length: rows }, (_, row) =>
    create('store', 'vec4', [
      literal(row, 'int'),
      construct(...values.slice(4 * row, 4 * row + 4)),
    ]),
  )
  return { ...shader, params: [xs, ys, shader.params[1]], result: literal(0), effects }
}
