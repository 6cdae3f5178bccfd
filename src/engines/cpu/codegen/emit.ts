/** Writes a schedule as a WebAssembly module: a function for each pass, and one that runs them over a block. */

import * as w from '../../../wasm/binary.ts'
import { addressesFor } from './addresses.ts'
import type { Instruction, Memo, Rolled } from './graph.ts'
import { ARRAY_BYTES, type Memory } from './memory.ts'
import type { Predicate } from './predicates.ts'
import { madeBy, type Pass, type Schedule } from './schedule.ts'

/** The parameters of a pass, as offsets in bytes. */
const [STOP, ROW, OUT, AT] = [0, 1, 2, 3]
/** As the bits of a float. */
const HALF = 0x3f000000
const LANES = [0, 1, 2, 3]

const op = (name: keyof typeof w.VECTOR_OPCODES): w.Bytes => w.vector(w.VECTOR_OPCODES[name])

/** With `channels` of 1, each output has an array of its own. Otherwise they are interleaved. */
function passRoutine(pass: Pass, addresses: Map<Instruction, number>, channels: number): w.Routine {
  const locals = new Map<Instruction, number>()
  const before: w.Bytes[] = []
  let vectors = 0
  const localFor = (value: Instruction): number =>
    locals.set(value, w.PARAMS + vectors++).get(value) as number

  /** What does not change along the pass is loaded before its loop. */
  function use(value: Instruction): w.Bytes {
    if (locals.has(value)) return w.get(locals.get(value) as number)
    const address = addresses.get(value) as number
    const isOfRow =
      pass.along === 'columns' && (value.rate === 'row' || value.rate === 'latticeRow')
    if (value.rate !== 'once' && !isOfRow)
      return [w.get(AT), w.load(address), w.set(localFor(value)), use(value)]
    before.push([isOfRow ? w.get(ROW) : w.i32(0), w.loadSplat(address), w.set(localFor(value))])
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
      .map(({ variable }, at) => [
        use(variable),
        w.i32(0),
        w.SPLAT,
        op('differ'),
        at ? op('and') : [],
      ])
    const turn = [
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
    for (const [at, result] of results.entries())
      locals.set(result, locals.get(states[at].variable) as number)
    return [loaded, starts, start, w.BLOCK, w.LOOP, turn, w.branch(0), w.END, w.END]
  }

  function memoCode(step: Instruction, { keys, body, results, sources }: Memo): w.Bytes {
    const keptAt = (index: number): number => (addresses.get(step) as number) + index * ARRAY_BYTES
    const store = (value: Instruction, address: number): w.Bytes => [
      w.get(AT),
      use(value),
      w.store(address),
    ]
    const hasChanged = keys.map((key, index) => [
      use(key),
      w.get(AT),
      w.load(keptAt(index)),
      op('xor'),
      index ? op('or') : [],
    ])
    const loadedBefore = new Set(locals.keys())
    const update = [
      keys.map((key, index) => store(key, keptAt(index))),
      body.map(stepCode),
      results.map((result, index) => store(sources[index], addresses.get(result) as number)),
    ]
    // What was loaded in the branch is not there after it, unless that was before the loop.
    for (const value of locals.keys())
      if (!loadedBefore.has(value) && value.rate !== 'once') locals.delete(value)
    return [hasChanged, w.ANY_TRUE, w.IF, update, w.END]
  }

  function outputCode({ args: [value], data: channel }: Instruction): w.Bytes {
    const address = [
      w.get(OUT),
      w.get(AT),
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
      kept.map((value) => [w.get(AT), use(value), w.store(addresses.get(value) as number)]),
    ]
  }

  const needCode = (predicate: Predicate): w.Bytes =>
    predicate.map((tests, which) => [
      tests.map(([condition, isTrue], at) => [
        use(condition),
        isTrue ? [] : op('not'),
        at ? op('and') : [],
      ]),
      which ? op('or') : [],
    ])

  const test = pass.predicate ? [needCode(pass.predicate), w.ANY_TRUE, w.IF] : []
  const body = [test, pass.steps.map(stepCode), pass.predicate ? w.END : []]
  const onward = [w.advance(AT, w.i32(16)), w.get(AT), w.get(STOP), w.I32_LESS, w.branchIf(0)]
  return {
    words: 0,
    vectors,
    code: w.packed([before, pass.along === 'nothing' ? body : [w.LOOP, body, onward, w.END]]),
  }
}

/** One schedule, and the name of the function that runs it. */
export interface Stage {
  readonly name: string
  readonly schedule: Schedule
  readonly channels: number
  /** It is run as a pass is, before each row. */
  readonly beforeRow?: w.Routine
}

/** Its functions are numbered from `first`. The last takes a block's columns and rows, and the output's address and row length, all in bytes. */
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
  const [columns, rows, out, stride, row] = [0, 1, 2, 3, 4]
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
  // No floor and no truth is a half, so every column's first row finds its keys changed.
  const forget = passes
    .flatMap(({ steps }) => steps.filter(({ memo }) => memo))
    .map((step) => [w.get(row), w.i32(HALF), w.SPLAT, w.store(addresses.get(step) as number)])
  const code = [
    [
      w.LOOP,
      forget,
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
