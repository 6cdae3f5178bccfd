import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { add, fbm, formula, multiply, range, sampler, simplex, translate } from 'noiseloom'
import { expect, onTestFinished, test } from 'vitest'
import { evaluateBatch } from '#src/compiler/batch.ts'
import { bodyOf, functionsOf } from '#src/compiler/program.ts'
import { interpreted } from '#src/compiler/reference.ts'
import { Pace } from '#src/engines/gpu-common/pace.ts'
import { compile } from '#src/graph/lower.ts'
import { compileKernel } from '../../src/build/kernels.ts'
import { CASES } from '../support/cases.js'

const sizeOf = (field) => [...functionsOf(compile(field, 2).main)].flatMap(bodyOf).length

test.for(CASES)('generated code and the interpreter give the same bits for $name', ({ field }) => {
  const { main, params } = compile(field, 2)
  const stepwise = interpreted(main)(params.inputs({ time: 2.2 }), 0.37, -12.9)
  expect(sampler(field, { time: 2.2 })(0.37, -12.9)).toBe(stepwise)
})

test.for(CASES)('a batch gives each point its own bits for $name', ({ field }) => {
  const { main, params } = compile(field, 2)
  const points = [
    [0.37, -12.9],
    [1.9, 2.3],
    [3.1, 0.6],
  ]
  const columns = evaluateBatch(main, points, params.inputs({ time: 2.2 }))
  const at = sampler(field, { time: 2.2 })
  expect(points.map((_, index) => columns.map((column) => column[index]))).toEqual(
    points.map((point) => [at(...point)].flat()),
  )
})

test('a batch runs a loop for as long as any of its points needs', () => {
  // Where the frequency is higher, more octaves fade, and the loop is shorter.
  const field = fbm(simplex(), { frequency: formula`x`, octaves: 12 })
  const settings = { sampleSize: 0.01 }
  const { main, params } = compile(field, 2, settings)
  const points = [
    [0.13, 1.1],
    [17.3, 1.1],
  ]
  expect(evaluateBatch(main, points, params.inputs(settings))).toEqual([
    points.map((point) => sampler(field, settings)(...point)),
  ])
})

test('simplex keeps its released range where it is read at one point only', () => {
  expect(range(simplex({ frequency: 0 }))).toEqual([-1, 1])
})

test('equal expressions merge, and constants fold', () => {
  expect(sizeOf(add(simplex(), simplex()))).toBe(sizeOf(simplex()) + 1)
  expect(sizeOf(multiply(add(1, 2), 4))).toBe(1)
})

test('a program grows with the graph, not with its paths', () => {
  const doubled = (levels) => {
    let field = simplex()
    for (let level = 0; level < levels; level++)
      field = add(field, translate(field, { x: 2 ** level }))
    return sizeOf(field)
  }
  expect(doubled(10) - doubled(7)).toBe(doubled(7) - doubled(4))
})

test('a kernel outside the GLSL subset fails the build, naming its file and line', () => {
  const folder = mkdtempSync(join(tmpdir(), 'noiseloom-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const file = join(folder, 'odd.glsl')
  writeFileSync(file, 'float odd(float x) {\n  while (x > 1.0) x -= 1.0;\n  return x;\n}\n')
  expect(() => compileKernel(file)).toThrow(/odd.glsl:2: this while statement is outside/)
})

test.for([1e2, 1e4, 1e6])(
  'draws settle far below the watchdog at %d samples a millisecond',
  (rate) => {
    const pace = new Pace(1000)
    const times = Array.from({ length: 20 }, () => {
      const time = pace.samples / rate
      pace.record(pace.samples, time, time)
      return time
    })
    expect(Math.max(...times)).toBeLessThan(1000)
    expect(times.at(-1)).toBeCloseTo(60)
  },
)
