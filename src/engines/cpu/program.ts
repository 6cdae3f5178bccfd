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
  /** The uniform table of the anchor that was last passed to `fill`. */
  readonly table: Float32Array
  readonly fill: (inputs: readonly number[], ...anchor: number[]) => unknown
  /** The coarse grid's spacing in samples, if `main` marks values to interpolate. */
  readonly stride?: number
  private readonly shader: Fn
  private readonly variants: (Pick<Flat, 'assumptions'> & {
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

  /**
   * Returns the code for a grid or for scattered points. It is cached, and rebuilt only if the inputs
   * change a loop's count.
   */
  runnable(inputs: readonly number[], isGrid: boolean): Promise<Runnable> {
    const { shader, table, variants } = this
    const origin = new Array(sizeOf(shader.params[0].type)).fill(0)
    if (!variants.some((code) => code.isGrid === isGrid && code.assumptions.length === 0))
      this.fill(inputs, ...origin)
    const known = variants.find(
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
    variants.push({ assumptions: flat.assumptions, isGrid, runnable })
    return runnable
  }
}

async function assemble(
  { outputs, coarse }: Flat,
  memory: Memory,
  isGrid: boolean,
  stride?: number,
): Promise<Runnable> {
  const channels = outputs.length
  const totals = memory.reserve(48)
  const interpolator = stride ? interpolation(stride, coarse.targets, memory) : undefined
  await pause()
  if (isGrid) memoise([...outputs, ...coarse.outputs])
  await pause()
  const stages: Stage[] = [
    { name: 'block', schedule: schedule(outputs), channels, beforeRow: interpolator?.blend },
  ]
  await pause()
  if (interpolator) stages.push({ name: 'coarse', schedule: schedule(coarse.outputs), channels: 1 })
  await pause()
  const code = emit(
    stages,
    [scanRoutine(totals), ...(interpolator ? [interpolator.widen] : [])],
    memory,
  )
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
    coarse: interpolator?.layout,
  }
}
