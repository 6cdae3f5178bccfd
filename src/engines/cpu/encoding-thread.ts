/** What the cpu engine's threads run when they bake files: they digest their own rows. */
import { digested } from '../threads/digest-thread.ts'
import { createRunner as createPlainRunner } from './runner.ts'

export function createRunner(): ReturnType<typeof createPlainRunner> {
  const run = createPlainRunner()
  return (message) => digested(run(message), message)
}
