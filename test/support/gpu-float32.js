/**
 * Float32 as a GPU may do it, for the interpreter. The software drivers round every step correctly,
 * and define what GLSL and WGSL leave open, so they hide what depends on either.
 */

import { anchor } from '#src/compiler/anchor.ts'
import { argument, call, rebuild, zero } from '#src/compiler/build.ts'
import { withExactDivision } from '#src/compiler/exact-division.ts'
import { expand } from '#src/compiler/expand.ts'
import { interpret, NUMBERS } from '#src/compiler/interpret.ts'
import { applyScalar, isInteger } from '#src/compiler/operations.ts'
import { sizeOf } from '#src/compiler/program.ts'
import { fillTable } from '#src/compiler/uniform-layout.ts'
import { compile } from '#src/graph/lower.ts'
import { spacingOf } from '#src/jobs/anchor-spacing.ts'
import { pointOf } from '#src/jobs/job.ts'

/** The kernels of opaque functions, which have no code to run in float32. */
const withoutCode = new WeakSet()

const UNDEFINED = Number.NaN

/** Denormals are flushed to zero. */
const single = (x) => (Math.abs(x) < 2 ** -126 ? 0 * x : Math.fround(x))

/** `lean` is 1 or -1: the way in which every inexact result is off, by about one step. */
export function gpuFloat32(lean) {
  const isExact = (x) => Math.log2(Math.abs(x)) % 1 === 0
  const roughly = (x) => single(isExact(x) ? x : x * (1 + lean * 2 ** -23))
  const div = (a, b) => single(a * roughly(1 / b))
  const log2 = (x) => roughly(Math.log2(x))
  const clamp = (x, low, high) => (low > high ? UNDEFINED : Math.min(Math.max(x, low), high))
  const OWN = {
    div,
    clamp,
    mod: (x, y) => x - single(y * Math.floor(div(x, y))),
    sqrt: (x) => roughly(1 / roughly(1 / Math.sqrt(x))),
    log: (x) => (x > 0 ? log2(x) * single(Math.LN2) : UNDEFINED),
    pow: (x, y) => (x < 0 || (x === 0 && y <= 0) ? UNDEFINED : roughly(2 ** single(y * log2(x)))),
    mix: (a, b, t) =>
      lean > 0 ? single(a * single(1 - t)) + single(b * t) : a + single(single(b - a) * t),
    smoothstep(from, to, x) {
      const t = from < to ? clamp(div(single(x - from), single(to - from)), 0, 1) : UNDEFINED
      return single(t * t) * single(3 - 2 * t)
    },
  }
  return {
    ...NUMBERS,
    // The interpreter does not say which literals are words, so they are rounded where they are used.
    scalar(op, type, args) {
      if (op === 'select') return Number.isNaN(args[0]) ? UNDEFINED : applyScalar(op, type, args)
      if (!isInteger(type))
        return single(OWN[op]?.(...args.map(single)) ?? applyScalar(op, type, args.map(single)))
      const isBeyond = op === 'convert' && !(Math.abs(args[0]) <= 2 ** 32)
      return isBeyond || args.some(Number.isNaN) ? UNDEFINED : applyScalar(op, type, args)
    },
    kernel: (kernel, args) => (withoutCode.has(kernel) ? NUMBERS.kernel(kernel, args) : undefined),
  }
}

/** A function as a shader has it, with each read of the table as a call. */
function asShader(fn, table, known = new Map()) {
  if (fn.isOpaque) {
    if (fn.kernel) withoutCode.add(fn.kernel)
    return fn
  }
  const words = new Int32Array(table.buffer)
  function reader({ type, data: [lane] }) {
    const reference = (row) => [
      ...(type === 'uint' ? words : table).subarray(4 * row + lane, 4 * row + lane + sizeOf(type)),
    ]
    const kernel = { reference, settings: [] }
    withoutCode.add(kernel)
    return { params: [argument('int')], result: zero(type), owner: 'table', isOpaque: true, kernel }
  }
  function step(expr, args) {
    if (expr.op === 'load') return call(reader(expr), ...args)
    return expr.callee ? call(asShader(expr.callee, table, known), ...args) : rebuild(expr, args)
  }
  if (!known.has(fn)) {
    const [result] = expand(withExactDivision(fn), {
      args: fn.params.map((param) => [param]),
      step: (expr, parts) => [step(expr, parts.flat())],
    })
    known.set(fn, { ...fn, result })
  }
  return known.get(fn)
}

/** Bakes a scalar job from its anchors, as an engine would. */
export function bakeInDomain(job, domain) {
  const { field, grid, settings } = job
  const { main, params } = compile(field, 2, settings)
  const program = anchor(main, { wordLanes: 1, inline: false })
  const table = new Float32Array(4 * program.rows)
  const shader = asShader(program.shader, table)
  const spacing = spacingOf(job)
  let filled
  return Float32Array.from({ length: grid.width * grid.height }, (_, index) => {
    const [i, j] = [index % grid.width, Math.floor(index / grid.width)]
    const home = pointOf(grid, i - (i % spacing), j - (j % spacing))
    if (filled !== `${home}`) fillTable(table, 0, program, home, params.inputs(settings))
    filled = `${home}`
    const offset = [(i % spacing) * single(grid.stepX), (j % spacing) * single(grid.stepY)]
    return interpret(shader, [offset.map(single), [0]], domain, { inputs: [] })[0]
  })
}
