/** Runs the outside programs that counting needs. */
import { execFileSync } from 'node:child_process'

/** The error for a machine that lacks something. A test then skips, except in CI. */
export class MissingTool extends Error {
  constructor(what) {
    super(`No tools to count cycles: ${what} is missing. .ci/run lists the Debian packages.`)
  }
}

/** Returns the program's output. */
export function run(program, args, options = {}) {
  try {
    const usual = { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 }
    return execFileSync(program, args, { ...usual, ...options })
  } catch (error) {
    if (error.code === 'ENOENT') throw new MissingTool(program)
    throw new Error(`${error.message}${error.stdout?.slice(-2000)}`)
  }
}
