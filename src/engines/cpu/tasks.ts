/**
 * What `grids` and `points` share in building tasks: size limits, the cache of programs, and the
 * anchors' tables.
 */

import type { Fn } from '../../compiler/program.ts'
import { Pool, type RunnerType } from '../threads/pool.ts'
import { SimdProgram } from './program.ts'
import { createRunner, type Runnable, type Task } from './runner.ts'
import script from './runner.ts?script'

/** Less work than this, in operations, is done before threads could start. */
export const SMALL_WORK = 1e9
/** The most operations, samples and numbers of tables in one task. */
export const MOST_IN_TASK = { work: 8e9, samples: 2 ** 20, tables: 2 ** 20 }

/** Returns the most operations in a task. On the calling thread, a task must take less than a frame. */
export const mostWork = (isOnThisThread: boolean): number =>
  isOnThisThread ? 1.5e8 : MOST_IN_TASK.work

const programs = new WeakMap<Fn, SimdProgram>()

export function programOf(main: Fn): SimdProgram {
  const program = programs.get(main) ?? new SimdProgram(main)
  programs.set(main, program)
  return program
}

export type SimdPool = Pool<Runnable, Task>

/** The SIMD runner for bakes to arrays. Its threads get only a module and tables of anchors. */
export const SIMD_RUNNER: RunnerType<Runnable, Task> = { create: createRunner, script }

/** Returns a pool that works on the calling thread. */
export const simdPool = (): SimdPool => new Pool(SIMD_RUNNER)

/** An anchor, with the inputs that hold there. */
export type AnchorInputs = readonly [inputs: readonly number[], ...anchor: number[]]

export function tablesFor(
  { table, fill }: SimdProgram,
  anchors: readonly AnchorInputs[],
): { tables: Int32Array; tableLength: number } {
  const words = new Int32Array(table.buffer)
  const tables = new Int32Array(words.length * anchors.length)
  for (const [index, anchor] of anchors.entries()) {
    fill(...anchor)
    tables.set(words, index * words.length)
  }
  return { tables, tableLength: words.length }
}
