/** Writes a schedule as a WebAssembly module: a function for each pass, and one that runs them over a block. */

import * as w from '../../../wasm/binary.ts'
import { addressesFor } from './addresses.ts'
import type { Instruction, Memo, Rolled } from './instruction-graph.ts'
import { ARRAY_BYTES, type Memory } from './memory.ts'
import type { Predicate } from './predicates.ts'
import { madeBy, type Pass, type Schedule } from './schedule.ts'

/** A pass's first parameter: the byte offset at which its loop ends. */
const STOP = 0
/** The parameter that holds the current row's byte offset in the arrays of row values. */
const ROW = 1
/** The parameter that holds the address of the output row. */
const OUT = 2
/** The parameter that holds the loop's current byte offset. */
const OFFSET = 3
/** The bits of the float 0.5. */
const HALF = 0x3f000000
const LANES = [0, 1, 2, 3]

const op = (name: keyof typeof w.VECTOR_OPCODES): w.Bytes => w.vector(w.VECTOR_OPCODES[name])

/**
 * Emits the function for one pass. If `channels` is 1, each output has its own array. Otherwise
 * outputs are interleaved.
 */
function passRoutine(pass: Pass, addresses: Map<Instruction, number>, channels: number): w.Routine {
  const locals = new Map<Instruction, number>()
  const preamble: w.Bytes[] = []
  let vectors = 0
  const localFor = (value: Instruction): number =>
    locals.set(value, w.PARAMS + vectors++).get(value) as number

  /**
   * Returns code that pushes a value, loading it on first use. Loop-invariant values are loaded before
   * the loop.
   */
  function use(value: Instruction): w.Bytes {
    if (locals.has(value)) return w.get(locals.get(value) as number)
    const address = addresses.get(value) as number
    const isOfRow =
      pass.along === 'columns' && (value.rate === 'row' || value.rate === 'latticeRow')
    if (value.rate !== 'once' && !isOfRow)
      return [w.get(OFFSET), w.load(address), w.set(localFor(value)), use(value)]
    preamble.push([isOfRow ? w.get(ROW) : w.i32(0), w.loadSplat(address), w.set(localFor(value))])
    return use(value)
  }

  function loopCode(
    { args }: Instruction,
    { counter, count, limit, states, body, results }: Rolled,
  ): w.Bytes {
    const loaded = args.map((arg) => [use(arg), w.DROP])
    const starts = states.map(({ variable, first }) => [use(first), w.set(localFor(variable))])
    const start = [w.i32(0), w.SPLAT, w.set(localFor(counter))]
    const stops = states
      .filter((state) => state.stops)
      .map(({ variable }, position) => [
        use(variable),
        w.i32(0),
        w.SPLAT,
        op('differ'),
        position ? op('and') : [],
      ])
    // Exit once every lane has reached its count, or has stopped. Otherwise run the body, and update
    // all the states together.
    const iteration = [
      [
        use(counter),
        use(count),
        w.i32(limit),
        w.SPLAT,
        op('wordMin'),
        op('wordLess'),
        w.ANY_TRUE,
        w.I32_EQZ,
        w.branchIf(1),
      ],
      stops.length ? [stops, w.ALL_TRUE, w.branchIf(1)] : [],
      body.map(stepCode),
      states.map(({ next }) => use(next)),
      states.map(({ variable }) => w.set(locals.get(variable) as number)).reverse(),
      [use(counter), w.i32(1), w.SPLAT, op('wordAdd'), w.set(locals.get(counter) as number)],
    ]
    for (const [position, result] of results.entries())
      locals.set(result, locals.get(states[position].variable) as number)
    return [loaded, starts, start, w.BLOCK, w.LOOP, iteration, w.branch(0), w.END, w.END]
  }

  function memoCode(step: Instruction, { keys, body, results, sources }: Memo): w.Bytes {
    const keyAddress = (index: number): number =>
      (addresses.get(step) as number) + index * ARRAY_BYTES
    const store = (value: Instruction, address: number): w.Bytes => [
      w.get(OFFSET),
      use(value),
      w.store(address),
    ]
    const hasChanged = keys.map((key, index) => [
      use(key),
      w.get(OFFSET),
      w.load(keyAddress(index)),
      op('xor'),
      index ? op('or') : [],
    ])
    const loadedBefore = new Set(locals.keys())
    const update = [
      keys.map((key, index) => store(key, keyAddress(index))),
      body.map(stepCode),
      results.map((result, index) => store(sources[index], addresses.get(result) as number)),
    ]
    // Locals that were set inside the branch are not valid after it, except those hoisted before the
    // loop.
    for (const value of locals.keys())
      if (!loadedBefore.has(value) && value.rate !== 'once') locals.delete(value)
    return [hasChanged, w.ANY_TRUE, w.IF, update, w.END]
  }

  function outputCode({ args: [value], data: channel }: Instruction): w.Bytes {
    const address = [
      w.get(OUT),
      w.get(OFFSET),
      channels > 1 ? [w.i32(channels), w.I32_MUL] : [],
      w.I32_ADD,
    ]
    if (channels === 1) return [address, use(value), w.store(channel * ARRAY_BYTES)]
    return LANES.map((lane) => [
      address,
      use(value),
      w.storeLane(4 * (lane * channels + channel)),
      lane,
    ])
  }

  function valueCode({ op: name, args, data }: Instruction): w.Bytes {
    const offset = (lane: number): w.Bytes => [use(args[0]), w.laneOf(lane)]
    if (name === 'read') return [offset(0), w.loadSplat(data)]
    if (name === 'fetch') return [use(args[0]), w.call(data)]
    if (name === 'gather')
      return [
        [3, 2, 1, 0].map(offset),
        w.loadSplat(data),
        [1, 2, 3].map((lane) => [w.loadLane(data), lane]),
      ]
    const isShift = name === 'shiftLeft' || name === 'shiftRight'
    return [args.map(use), isShift ? w.i32(data) : [], op(name as keyof typeof w.VECTOR_OPCODES)]
  }

  function stepCode(step: Instruction): w.Bytes {
    if (step.op === 'variable' || step.op === 'result') return []
    if (step.op === 'output') return outputCode(step)
    if (step.memo) return memoCode(step, step.memo)
    const code = step.loop ? loopCode(step, step.loop) : [valueCode(step), w.set(localFor(step))]
    const kept = madeBy(step).filter((value) => addresses.has(value))
    return [
      code,
      kept.map((value) => [w.get(OFFSET), use(value), w.store(addresses.get(value) as number)]),
    ]
  }

  const predicateCode = (predicate: Predicate): w.Bytes =>
    predicate.map((tests, which) => [
      tests.map(([condition, isTrue], position) => [
        use(condition),
        isTrue ? [] : op('not'),
        position ? op('and') : [],
      ]),
      which ? op('or') : [],
    ])

  const test = pass.predicate ? [predicateCode(pass.predicate), w.ANY_TRUE, w.IF] : []
  const body = [test, pass.steps.map(stepCode), pass.predicate ? w.END : []]
  const nextIteration = [
    w.advance(OFFSET, w.i32(16)),
    w.get(OFFSET),
    w.get(STOP),
    w.I32_LESS,
    w.branchIf(0),
  ]
  return {
    words: 0,
    vectors,
    code: w.packed([
      preamble,
      pass.along === 'nothing' ? body : [w.LOOP, body, nextIteration, w.END],
    ]),
  }
}

/** One schedule, and the name of the function that runs it. */
export interface Stage {
  readonly name: string
  readonly schedule: Schedule
  readonly channels: number
  /** A routine to call before each row, with the parameters of a pass. */
  readonly beforeRow?: w.Routine
}

/**
 * Emits a stage's functions, numbered from `first`. The last runs a block: it takes the block's
 * columns and rows, and the output's address and row length, all in bytes.
 */
function stageRoutines(
  { name, schedule, channels, beforeRow }: Stage,
  first: number,
  memory: Memory,
): w.Routine[] {
  const { perBlock, perLatticeRow, perRow } = schedule
  const passes = [...perBlock, ...perLatticeRow.flatMap((group) => group.passes), ...perRow]
  const indices = new Map(passes.map((pass, index) => [pass, first + index]))
  const addresses = addressesFor(
    passes,
    perLatticeRow.flatMap(({ keys }) => keys),
    memory,
  )
  // The indices of the block function's four parameters, and of its one local.
  const columns = 0
  const rows = 1
  const out = 2
  const stride = 3
  const row = 4
  const call = (index: number, stop = columns): w.Bytes => [
    w.get(stop),
    w.get(row),
    w.get(out),
    w.i32(0),
    w.call(index),
  ]
  const run = (pass: Pass): w.Bytes =>
    call(indices.get(pass) as number, pass.along === 'rows' ? rows : columns)
  const hasChanged = (key: Instruction): w.Bytes => [
    [0, 4].map((back) => [w.get(row), w.loadWord((addresses.get(key) as number) - back)]),
    w.I32_NE,
    w.I32_OR,
  ]
  // Reset each memo's first key to 0.5. No floor or comparison has that value, so the first row always
  // recomputes.
  const resetMemos = passes
    .flatMap(({ steps }) => steps.filter(({ memo }) => memo))
    .map((step) => [w.get(row), w.i32(HALF), w.SPLAT, w.store(addresses.get(step) as number)])
  const code = [
    [
      w.LOOP,
      resetMemos,
      w.advance(row, w.i32(16)),
      w.get(row),
      w.get(columns),
      w.I32_LESS,
      w.branchIf(0),
      w.END,
    ],
    [w.i32(0), w.set(row)],
    perBlock.map(run),
    w.LOOP,
    perLatticeRow.map(({ keys, passes }) => [
      w.get(row),
      w.I32_EQZ,
      keys.map(hasChanged),
      w.IF,
      passes.map(run),
      w.END,
    ]),
    beforeRow ? call(first + passes.length) : [],
    perRow.map(run),
    w.advance(out, w.get(stride)),
    [w.advance(row, w.i32(4)), w.get(row), w.get(rows), w.I32_LESS, w.branchIf(0)],
    w.END,
  ]
  return [
    ...passes.map((pass) => passRoutine(pass, addresses, channels)),
    ...(beforeRow ? [beforeRow] : []),
    { name, words: 1, vectors: 0, code },
  ]
}

export function emit(
  stages: readonly Stage[],
  others: readonly w.Routine[],
  memory: Memory,
): Uint8Array<ArrayBuffer> {
  const routines = [...others]
  for (const stage of stages)
    routines.push(...stageRoutines(stage, memory.imports.length + routines.length, memory))
  return w.moduleOf(routines, memory.imports.length)
}
