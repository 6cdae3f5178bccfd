/**
 * Runs a bake's shader over its grid on the CPU, as far as is needed to learn what each wave does at
 * the loops and branches that depend on data. The results are the givens of `count.js`.
 */
import { literal } from '#src/compiler/build.ts'
import { interpret, NUMBERS } from '#src/compiler/interpret.ts'
import { byComponent } from '#src/compiler/operations.ts'
import { bodyOf, sizeOf } from '#src/compiler/program.ts'
import { fillTable } from '#src/compiler/uniform-layout.ts'
import { runIterations, walk } from '#src/compiler/walk.ts'
import { pointOf } from '#src/jobs/job.ts'

export const WAVE_LANES = 64

const upTo = (length) => Array.from({ length }, (_, index) => index)
const hasComputedCount = ({ op, args }) => op === 'loop' && args[0].op !== 'literal'

/** Runs `fn`, and returns the iterations of each loop with a computed count, in the order met. */
function iterationsIn(fn, args, table) {
  const computed = new Set(fn.effects.filter(hasComputedCount).map(({ loop }) => loop))
  const words = new Int32Array(table.buffer)
  const iterations = []
  walk(fn, args, {
    step(expr, values) {
      const { op, type, data, callee } = expr
      if (op === 'literal') return data
      if (callee) return interpret(callee, values, NUMBERS, { inputs: [] })
      if (op !== 'load') return byComponent(expr, values, NUMBERS.scalar)
      const start = 4 * values[0][0] + data[0]
      return [...(type === 'uint' ? words : table).subarray(start, start + sizeOf(type))]
    },
    loop(ahead) {
      const count = Math.min(ahead.count[0], ahead.loop.limit)
      if (computed.has(ahead.loop)) iterations.push(count)
      return runIterations(ahead, count, (iteration) => [iteration])
    },
  })
  return iterations
}

/**
 * Observes the loops of a patch's function whose counts it computes, which are those over lattice rows.
 * Returns no observer if it has none.
 */
export function latticeRowObservers(patchFn, { program, grid, spacing, inputs }) {
  const loops = bodyOf(patchFn).filter(({ op }) => op === 'loop')
  if (!loops.some(hasComputedCount)) return []
  // With no result and no stores, only what the counts need is run.
  const fn = { ...patchFn, result: literal(0), effects: loops }
  const readsX = bodyOf(fn).includes(fn.params[0])
  const tables = new Map()
  const known = new Map()

  function tableAt(anchor) {
    if (!tables.has(`${anchor}`)) {
      const table = new Float32Array(4 * program.rows)
      fillTable(table, 0, program, pointOf(grid, ...anchor), inputs)
      tables.set(`${anchor}`, table)
    }
    return tables.get(`${anchor}`)
  }

  function countsAt(x, y) {
    const anchor = [x - (x % spacing), y - (y % spacing)]
    const key = `${readsX ? x : anchor[0]} ${y}`
    if (!known.has(key)) {
      const xs = upTo(4).map((step) => (x - anchor[0] + step) * grid.stepX)
      const ys = upTo(4).map((step) => (y - anchor[1] + step) * grid.stepY)
      known.set(key, iterationsIn(fn, [xs, ys, [0]], tableAt(anchor)))
    }
    return known.get(key)
  }
  return [{ name: 'the loop over lattice rows', kind: 'loop', countsAt }]
}

/**
 * Observes the tests that keep a compute shader's stores within the grid. The compiler may merge them,
 * so they share one count, and a patch that would pass only some is refused.
 */
export function boundsObserver(grid, [width, height]) {
  function countsAt(x, y) {
    if (x >= grid.width || y >= grid.height) return 0
    if (x + width <= grid.width && y + height <= grid.height) return 1
    throw new Error(`The patch at ${x}, ${y} crosses the grid's edge. Use a grid of whole patches.`)
  }
  return { name: 'the bounds tests of stores', kind: 'branch', holds: /_store_/, countsAt }
}

/** A wave does as much as the busiest of its lanes, each time. */
function greatest(lanes) {
  if (!Array.isArray(lanes[0])) return Math.max(...lanes)
  if (lanes.some(({ length }) => length !== lanes[0].length))
    throw new Error('The lanes of a wave must each have the same number of counts.')
  return lanes[0].map((_, visit) => Math.max(...lanes.map((counts) => counts[visit])))
}

/**
 * Returns each different way in which a wave behaves: its `givens`, and its `share` of the grid's waves.
 * An observer is a given with `countsAt(x, y)` in place of `counts`, for the invocation whose first
 * sample is there. `patch` is an invocation's size in samples, and a wave is `across` invocations wide.
 */
export function observeWaves(observers, grid, patch, across) {
  const width = across * patch[0]
  const height = (WAVE_LANES / across) * patch[1]
  const share = 1 / (Math.ceil(grid.width / width) * Math.ceil(grid.height / height))
  const behaviours = new Map()
  for (let y = 0; y < grid.height; y += height) {
    for (let x = 0; x < grid.width; x += width) {
      const givens = observers.map(({ countsAt, ...given }) => {
        const lanes = upTo(WAVE_LANES).map((lane) =>
          countsAt(x + (lane % across) * patch[0], y + Math.floor(lane / across) * patch[1]),
        )
        return { ...given, counts: greatest(lanes) }
      })
      const key = JSON.stringify(givens)
      behaviours.set(key, { givens, share: share + (behaviours.get(key)?.share ?? 0) })
    }
  }
  return [...behaviours.values()]
}
