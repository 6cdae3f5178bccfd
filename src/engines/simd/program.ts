/** Compiles a program to WebAssembly SIMD. Like a shader, it runs in float32 from float64 anchors. */

import { anchor } from '../../compiler/anchor.ts'
import type { TwinOf } from '../../compiler/javascript.ts'
import { type Fn, sizeOf } from '../../compiler/program.ts'
import { fillerOf } from '../../compiler/reference.ts'
import { pause } from '../pause.ts'
import { emit } from './codegen/emit.ts'
import { importOf } from './codegen/fetch.ts'
import { type Flat, flatten } from './codegen/flatten.ts'
import { Memory } from './codegen/memory.ts'
import { compileModule } from './codegen/modules.ts'
import { schedule } from './codegen/schedule.ts'
import type { Runnable } from './runner.ts'

export class SimdProgram {
  /** What `fill` gave last. */
  readonly table: Float32Array
  readonly fill: (inputs: readonly number[], ...anchor: number[]) => unknown
  private readonly shader: Fn
  private readonly built: (Pick<Flat, 'assumptions'> & {
    isGrid: boolean
    runnable: Promise<Runnable>
  })[] = []

  constructor(main: Fn, twinOf: TwinOf) {
    const anchored = anchor(main, { wordLanes: 1, inline: false })
    this.shader = anchored.shader
    this.table = new Float32Array(4 * anchored.rows)
    this.fill = fillerOf(anchored, this.table, twinOf)
  }

  /** The code for a grid or for scattered points. Only a change in a loop's count needs new code. */
  runnable(inputs: readonly number[], isGrid: boolean): Promise<Runnable> {
    const { shader, table, built } = this
    const origin = new Array(sizeOf(shader.params[0].type)).fill(0)
    if (!built.some((code) => code.isGrid === isGrid && code.assumptions.length === 0))
      this.fill(inputs, ...origin)
    const known = built.find(
      (code) =>
        code.isGrid === isGrid &&
        code.assumptions.every(([index, value]) => table[index] === value),
    )
    if (known) return known.runnable
    const memory = new Memory(table.byteLength, origin.length)
    const { outputs, assumptions } = flatten(
      shader,
      isGrid ? ['column', 'row'] : origin.map(() => 'sample'),
      table,
      memory,
    )
    const runnable = assemble(outputs, memory, isGrid)
    built.push({ assumptions, isGrid, runnable })
    return runnable
  }
}

async function assemble(
  outputs: Flat['outputs'],
  memory: Memory,
  isGrid: boolean,
): Promise<Runnable> {
  const [channels, totals] = [outputs.length, memory.reserve(48)]
  await pause()
  const passes = schedule(outputs)
  await pause()
  const [module, ...imports] = await Promise.all([
    compileModule(emit(passes, channels, memory)),
    ...memory.imports.map(importOf),
  ])
  return {
    module,
    imports,
    contents: [...memory.contents],
    axes: memory.axes,
    totals,
    out: memory.size,
    channels,
    isGrid,
  }
}
