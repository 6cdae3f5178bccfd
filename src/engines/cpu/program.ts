/** Compiles a program to WebAssembly SIMD. Like a shader, it runs in float32 from float64 anchors. */

import { anchor } from '../../compiler/anchor.ts'
import { type Fn, sizeOf } from '../../compiler/program.ts'
import { fillerOf } from '../../compiler/reference.ts'
import { pause } from '../threads/pause.ts'
import { compileModule } from './codegen/compile-module.ts'
import { emit, type Stage } from './codegen/emit.ts'
import { importOf } from './codegen/fetch.ts'
import { type Flat, flatten } from './codegen/flatten.ts'
import { interpolation } from './codegen/interpolate.ts'
import { memoise } from './codegen/memoise.ts'
import { Memory } from './codegen/memory.ts'
import { scanRoutine } from './codegen/scan.ts'
import { schedule } from './codegen/schedule.ts'
import type { Runnable } from './runner.ts'

export class SimdProgram {
  /** What `fill` gave last. */
  readonly table: Float32Array
  readonly fill: (inputs: readonly number[], ...anchor: number[]) => unknown
  /** Of the coarse grid, if `main` has markers. */
  readonly stride?: number
  private readonly shader: Fn
  private readonly built: (Pick<Flat, 'assumptions'> & {
    isGrid: boolean
    runnable: Promise<Runnable>
  })[] = []

  constructor(main: Fn, stride?: number) {
    this.stride = stride
    const anchored = anchor(main, { wordLanes: 1, inline: false })
    this.shader = anchored.shader
    this.table = new Float32Array(4 * anchored.rows)
    this.fill = fillerOf(anchored, this.table)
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
    const flat = flatten(
      shader,
      isGrid ? ['column', 'row'] : origin.map(() => 'sample'),
      table,
      memory,
    )
    const runnable = assemble(flat, memory, isGrid, this.stride)
    built.push({ assumptions: flat.assumptions, isGrid, runnable })
    return runnable
  }
}

async function assemble(
  { outputs, coarse }: Flat,
  memory: Memory,
  isGrid: boolean,
  stride?: number,
): Promise<Runnable> {
  const [channels, totals] = [outputs.length, memory.reserve(48)]
  const between = stride ? interpolation(stride, coarse.targets, memory) : undefined
  await pause()
  if (isGrid) memoise([...outputs, ...coarse.outputs])
  await pause()
  const stages: Stage[] = [
    { name: 'block', schedule: schedule(outputs), channels, beforeRow: between?.blend },
  ]
  await pause()
  if (between) stages.push({ name: 'coarse', schedule: schedule(coarse.outputs), channels: 1 })
  await pause()
  const code = emit(stages, [scanRoutine(totals), ...(between ? [between.widen] : [])], memory)
  await pause()
  const [module, ...imports] = await Promise.all([
    compileModule(code),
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
    coarse: between?.layout,
  }
}
