import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ROOT } from '../../support/command.js'

test('the built declarations still fit the released types', () => {
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'
  const { status, stdout } = spawnSync(
    process.execPath,
    [
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...flags.split(' '),
      'types.mts',
      'nodes.mts',
      'usage.mts',
    ],
    { cwd: join(ROOT, 'test/e2e/interface'), encoding: 'utf8' },
  )
  expect(stdout).toBe('')
  expect(status).toBe(0)
})
