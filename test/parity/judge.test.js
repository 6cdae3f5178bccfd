/** The parity suite is worth only as much as its judge refuses. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { judgeOf, measureParity, TOLERANCE, trialsOver } from '#src/engines/parity.ts'
import { casesOn, EVERYWHERE, HOME, NEARBY, runsOf, SNIPPET_SIZE } from '../support/cases.js'
import { EXHAUSTIVE } from '../support/scope.js'

const SIZE = 36
const ON_ENGINES = trialsOver(HOME, SIZE).map((trial) => [trial, SIZE])
const ON_TARGETS = [...NEARBY, ...EVERYWHERE].map((trial) => [trial, SNIPPET_SIZE])
const TRIALS = EXHAUSTIVE ? [...ON_ENGINES, ...ON_TARGETS] : [ON_ENGINES[2]]

/** Wrong answers, made from the right one without asking the judge what it allows. */
function mistakesOf(right, size) {
  const sorted = right.toSorted()
  const spread = sorted.at(-1) - sorted[0]
  // Three tolerances, if the span is four spreads. If it is less, more.
  const slip = 3 * TOLERANCE * 4 * spread
  const shifted = (by) => right.map((value, place) => right[place + by] ?? value)
  return {
    'a far constant': right.map(() => 12345),
    'the median': right.map(() => sorted[sorted.length >> 1]),
    'a column on': shifted(1),
    // A field may depend on x alone.
    ...(right.some((value, place) => value !== right[place % size]) && {
      'a row on': shifted(size),
    }),
    'a little more': right.map((value) => value + slip),
    'three a little less': right.map((value, place) => (place % 400 === 77 ? value - slip : value)),
    'one NaN': right.with(500, Number.NaN),
  }
}

test.for(casesOn('judge', 20))('$name: only the right samples pass', ({ field }) => {
  for (const [trial, size] of TRIALS) {
    const { judge } = runsOf(field, trial, size).at(-1)
    const right = Float32Array.from(judge.expected)
    expect(judge.measure(right).verdict, trial.name).toBe('matches')
    for (const [name, data] of Object.entries(mistakesOf(right, size)))
      expect(judge.measure(data).verdict, `${trial.name}: ${name}`).toBe('differs')
  }
})

function prepared(field, bounds = HOME) {
  const job = planJob(field, { width: 64, bounds })
  return [job, Float32Array.from(judgeOf(job).expected)]
}

test.for([0, 64 * 63, 64 * 64 + 1])('%i samples in place of 64² fail', (length) => {
  const [job, right] = prepared(n.perlin())
  const data = Float32Array.from({ length }, (_, place) => right[place])
  expect(measureParity(job, data)).toMatchObject({ passed: false, verdict: 'miscounted' })
})

test.for([
  ['a constant', n.constant(0.3), HOME],
  ['gradient noise at whole coordinates', n.perlin(), [0, 0, 64, 64]],
  ['a spread of a few steps of float32', n.add(n.perlin(), 1e7), HOME],
  ['numbers too small for float32', n.multiply(n.perlin(), 1e-40), HOME],
])('%s is flat, and so does not pass', ([, field, bounds]) =>
  expect(measureParity(...prepared(field, bounds))).toMatchObject({
    passed: false,
    verdict: 'flat',
  }),
)

test('the span is the range, or four spreads if that is less, but never finer than float32', () => {
  const spanOf = (field, bounds = [0, 0, 1, 1]) =>
    judgeOf(planJob(field, { width: 9, bounds, inclusive: true })).span
  const ramp = n.clamp(n.component(n.position()), { lower: 0, upper: 2000 })
  expect(spanOf(ramp, [0, 0, 1000, 1])).toBe(2000)
  expect(spanOf(ramp)).toBe(4)
  expect(spanOf(ramp, [1023, 0, 1024, 1]) * TOLERANCE).toBe(1024 * 2 ** -21)
})

test('one wrong sample fails', () => {
  const [job, data] = prepared(n.glslNoise())
  data[777] += 2 ** -14
  expect(measureParity(job, data).verdict).toBe('differs')
})

test('one sample in a thousand may land on the other side of a jump, and no more', () => {
  // The whole of column 32 lies on the edge.
  const [job, right] = prepared(n.step(n.component(n.position()), { edge: 2 }), [0, 0, 4, 4])
  const [low, high] = [right[0], right[63]]
  const flipping = (rows, column) =>
    measureParity(
      job,
      right.map((value, place) =>
        place % 64 === column && place < 64 * rows ? low + high - value : value,
      ),
    )
  expect(flipping(4, 32)).toMatchObject({ passed: true, atJumps: 4 })
  expect([flipping(5, 32).passed, flipping(1, 31).passed]).toEqual([false, false])
})
