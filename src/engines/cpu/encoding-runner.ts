/** The SIMD runner for bakes to files, whose threads also encode the rows that they compute. */
import type { RunnerType } from '../threads/pool.ts'
import { createRunner } from './encoding-thread.ts'
import script from './encoding-thread.ts?script'
import type { Runnable, Task } from './runner.ts'

export const ENCODING_SIMD_RUNNER: RunnerType<Runnable, Task> = { create: createRunner, script }
