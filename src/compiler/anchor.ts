/**
 * Anchoring: float32 shaders that stay exact far from the origin.
 *
 * A program becomes two. The filler takes an anchor point and, in float64, computes all that is
 * the same for a whole draw into a table of uniforms. The shader takes a small offset from the
 * anchor and reads that table. Nodes and kernels are written without knowing of this.
 *
 * For example, take `fract(3 * x)` at x = 1000000.3, where float32 steps by 0.0625. With an anchor
 * at 1000000.1, x is split into that base and an offset of 0.2. Sums and products by uniforms keep
 * the split (`split.ts`), so `3 * x` is 3000000.3 and 0.6. At `fract`, the filler stores the base's
 * fraction, 0.3, and the shader computes `fract(table[0] + 3 * offset)`, which is 0.9. No large
 * number reaches the shader.
 */
import {
  argument,
  call,
  isLiteral,
  keyOf,
  literal,
  loopsAround,
  named,
  rebuild,
  zero,
} from './build.ts'
import { dependents, expand } from './expand.ts'
import { OpenLoop, resultOf } from './loops.ts'
import {
  type Expr,
  type Fn,
  type Loop,
  reachable,
  type Split,
  type SplitRule,
  statesOf,
} from './program.ts'
import { isSplit, isSteadySum, keepSplit, splitRuleOf } from './split.ts'
import { type Pair, TableLayout } from './uniform-layout.ts'

export interface Anchored {
  /** The float32 half. Its parameters are the offset from the anchor and the table's first row. */
  readonly shader: Fn
  /** The float64 half. It takes the anchor, and stores into the uniform table. */
  readonly filler: Fn
  /** The length of the uniform table, in rows of four lanes. */
  readonly rows: number
  readonly wordLanes: AnchorOptions['wordLanes']
}

export interface AnchorOptions {
  /** How many lanes of the table a `uint` takes: one for its bits, or four for its bytes as floats. */
  readonly wordLanes: 1 | 4
  /**
   * Inlines every function that reads the table, since GLSL ES 1.00 indexes uniforms only by loop
   * counters.
   */
  readonly inline: boolean
}

/** A function specialised for arguments that are split in a certain way. */
interface Specialised extends Pair<Fn> {
  readonly rows: number
  readonly result: Split
}

/** The state of one run of `anchor`: its options, and a cache of the functions specialised so far. */
interface AnchorPass extends AnchorOptions {
  readonly specialised: Map<Fn, Map<string, Specialised>>
  readonly rule?: SplitRule
}

/**
 * Whether a part of an argument is passed at run time. A literal is built into the specialised
 * function instead, unless it is a seed: there are so many that each would need its own copy.
 */
const isPassed = (part: Expr | undefined, value: Split): part is Expr =>
  !!part && (!isLiteral(part) || part.type === 'uint' || isSplit(value))

const passed = (values: readonly Split[], part: 'base' | 'offset'): Expr[] =>
  values.flatMap((value) => (isPassed(value[part], value) ? [value[part]] : []))

/** Splits `fn` into a CPU and a GPU function. Calls whose arguments are split alike share the pair. */
function specialise(fn: Fn, args: readonly Split[], pass: AnchorPass): Specialised {
  const shapes = args.map(({ base, offset, whole }) =>
    base && !isPassed(base, { base, offset }) ? keyOf(base) : [!base, !offset, !whole],
  )
  const variants = pass.specialised.get(fn) ?? new Map<string, Specialised>()
  pass.specialised.set(fn, variants)
  const cached = variants.get(`${shapes}`)
  if (cached) return cached

  const params = args.map((arg, index): Split => {
    const { type, name = '' } = fn.params[index]
    const base = isPassed(arg.base, arg) ? argument(type, name) : arg.base
    return { base, offset: arg.offset && argument(type, name), whole: arg.whole }
  })
  const firstRow = { cpu: argument('int', 'row'), gpu: argument('int', 'row') }
  const table = new TableLayout(firstRow, pass.wordLanes)
  const result = stage(fn, params, table, pass)
  const { rows } = table
  const side = (key: keyof Pair<Fn>, part: 'base' | 'offset'): Fn => ({
    ...fn,
    kernel: undefined,
    owner: fn.owner ?? fn.name,
    params: [...passed(params, part), ...(rows ? [firstRow[key]] : [])],
    result: result[part] ?? zero(fn.result.type),
  })
  const cpu = { ...side('cpu', 'base'), effects: table.effectsIn() }
  const variant = { cpu, gpu: side('gpu', 'offset'), rows, result }
  variants.set(`${shapes}`, variant)
  return variant
}

/** Translates a call into one call on each side, and reserves the table rows that the callee uses. */
function stageCall(
  callee: Fn,
  args: readonly Split[],
  table: TableLayout,
  pass: AnchorPass,
): Split {
  const { cpu, gpu, rows, result } = specialise(callee, args, pass)
  const bases = passed(args, 'base')
  const offsets = passed(args, 'offset')
  if (rows) {
    const row = table.reserve(rows, loopsAround(bases).at(-1))
    bases.push(row.cpu)
    offsets.push(row.gpu)
  }
  const base = call(cpu, ...bases)
  if (rows) table.keep(base)
  return {
    base: result.base && base,
    offset: result.offset && call(gpu, ...offsets),
    whole: result.whole,
  }
}

/**
 * Stages the body of `fn`: divides each expression into its CPU part (the base) and its GPU part
 * (the offset), given arguments that are split as `fnArgs` are.
 */
function stage(fn: Fn, fnArgs: readonly Split[], table: TableLayout, pass: AnchorPass): Split {
  const values = new Map(fn.params.map((param, index) => [param, fnArgs[index]]))
  const get = (expr: Expr): Split => values.get(expr) as Split
  const exprs = reachable([fn.result])
  const perSample = exprs.filter((e) => (e.op === 'index' ? e.loop?.isLocal : get(e)?.offset))
  const varying = dependents(fn, perSample)
  const loops = new Map<Loop | undefined, Pair<OpenLoop>>()
  const parents = new Map(
    exprs.filter((e) => e.op === 'loop').map((e) => [e.loop, e.within.at(-1)]),
  )
  const outerLoop = loopsAround(passed(fnArgs, 'base')).at(-1)
  const { join } = table

  /** Opens a copy of the loop on each side, and returns its counter. */
  function openLoop(loop: Loop): Split {
    const cpu = new OpenLoop(loop)
    const gpu = new OpenLoop(loop)
    loops.set(loop, { cpu, gpu })
    const parent = loops.get(parents.get(loop))?.cpu.loop ?? outerLoop
    table.enterLoop(cpu.loop, parent, { cpu: cpu.index, gpu: gpu.index })
    return loop.isLocal ? { offset: gpu.index } : { base: cpu.index }
  }

  /** Declares a loop variable on the CPU, on the GPU, or on both if it can stay split. */
  function openState(state: Expr, { cpu, gpu }: Pair<OpenLoop>): Split {
    const initial = get(state.args[0])
    const staysSplit = pass.rule && varying.has(state) && isSteadySum(state, exprs, varying)
    const first = staysSplit
      ? { base: initial.base ?? zero('float'), offset: initial.offset ?? zero('float') }
      : initial
    const keepsBase = !varying.has(state) || isSplit(first)
    if (!keepsBase) return { offset: gpu.state(join(first), state.name, state.data) }
    return {
      base: cpu.state(first.base as Expr, state.name),
      offset: first.offset && gpu.state(first.offset, state.name),
    }
  }

  function closeLoop({ loop, args }: Expr, { cpu, gpu }: Pair<OpenLoop>): Split {
    for (const state of statesOf(fn, loop)) {
      const { base, offset } = get(state)
      const next = get(state.args[1])
      if (base) cpu.update(base, next.base ?? zero(state.type))
      if (offset) gpu.update(offset, base ? (next.offset ?? zero(state.type)) : join(next))
    }
    const count = get(args[0])
    const offset = gpu.close(join(count))
    // Where the count varies by sample, the table covers every iteration up to the loop's limit.
    const cpuCount = count.offset ? literal(cpu.loop.limit, 'int') : (count.base as Expr)
    const effects = table.effectsIn(cpu.loop)
    const base = cpu.close(cpuCount, effects)
    if (effects.length) table.keep(base)
    return { base, offset }
  }

  function finalValue(result: Expr): Split {
    const [state, loop] = result.args.map(get)
    return {
      base: state.base && resultOf(state.base, loop.base as Expr),
      offset: state.offset && resultOf(state.offset, loop.offset as Expr),
    }
  }

  function translate(expr: Expr): Split {
    const { op, loop, callee } = expr
    if (op === 'argument') return get(expr)
    if (op === 'result') return finalValue(expr)
    if (loop) {
      if (op === 'index') return openLoop(loop)
      return (op === 'state' ? openState : closeLoop)(expr, loops.get(loop) as Pair<OpenLoop>)
    }
    const args = expr.args.map(get)
    // With no per-sample argument, the whole expression is computed on the CPU.
    if (!args.some((arg) => arg.offset)) {
      const bases = args.map((arg) => arg.base as Expr)
      return { base: rebuild(expr, bases) }
    }
    const rule = callee && pass.rule
    return (
      rule?.(callee as Fn, args, table.load, () => join(stageStep(expr, args))) ??
      stageStep(expr, args)
    )
  }

  /** Translates an operation or call that has a per-sample argument, keeping it split if possible. */
  function stageStep(expr: Expr, args: Split[]): Split {
    const { callee } = expr
    if (callee && !callee.isOpaque && (callee.owner || args.some(isSplit))) {
      // A kernel's helpers are inlined, so that they share its table entries.
      const staysCall = (callee.owner || callee.kernel) && !pass.inline
      return (staysCall ? stageCall : stage)(callee, args, table, pass)
    }
    const kept = keepSplit(expr, args, table.load)
    return kept ?? { offset: rebuild(expr, args.map(join)) }
  }

  for (const expr of exprs) {
    const value = translate(expr)
    if (value.offset) named(expr.name, value.offset)
    values.set(expr, value)
  }
  return get(fn.result)
}

/** Splits `main` into a float32 shader and the float64 function that fills its uniform table. */
export function anchor(main: Fn, options: AnchorOptions): Anchored {
  const { wordLanes } = options
  const { type, name = '' } = main.params[0]
  const point = { base: argument(type, name), offset: argument(type, name) }
  const firstRow = { cpu: literal(0, 'int'), gpu: argument('int', 'row') }
  const table = new TableLayout(firstRow, wordLanes)
  const result = table.join(
    stage(main, [point], table, {
      ...options,
      specialised: new Map(),
      rule: splitRuleOf(main),
    }),
  )
  return {
    shader: { ...main, params: [point.offset, firstRow.gpu], result },
    filler: { ...main, params: [point.base], result: literal(0), effects: table.effectsIn() },
    rows: table.rows,
    wordLanes,
  }
}

/** Fixes an anchored shader's first row at 0 and drops that parameter, for a table that is not shared. */
export function withOwnTable(shader: Fn): Fn {
  const params = shader.params.slice(0, 1)
  const [result] = expand(shader, {
    args: [params, [literal(0, 'int')]],
    step: (expr, args) => [rebuild(expr, args.flat())],
  })
  return { ...shader, params, result }
}
