/** The SIMD runner for bakes to files, whose threads also encode the rows that they compute. */
import type { RunnerType } from '../threads/pool.ts'
import type { Runnable, Task } from './runner.ts'
import { createRunner } from './thread.ts'
import script from './thread.ts?script'

export const ENCODING_SIMD_RUNNER: RunnerType<Runnable, Task> = { create: createRunner, script }
