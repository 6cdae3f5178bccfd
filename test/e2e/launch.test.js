import { chmodSync } from 'node:fs'
import { expect, test } from 'vitest'
import { findBrowsers } from '#src/platform/browser/find.ts'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { lacking } from '../support/tools.js'

slowTest.skipIf(process.platform === 'win32')(
  'a browser that crashes as it starts is started again',
  async (context) => {
    const { value: real } = await findBrowsers().next()
    if (!real) lacking(context, 'No browser was found.')
    const { run, path, files } = workplace({
      browser: `#!/bin/sh\n[ -e crashed ] && exec "${real.path}" "$@"\ntouch crashed\nkill -SEGV $$\n`,
    })
    chmodSync(path('browser'), 0o755)
    const line = `bake island -o a.f32 --size 8 --driver swiftshader --browser ${path('browser')}`
    expect(await run(line, real.env)).toMatchObject({ code: 0 })
    expect(files()).toEqual(expect.arrayContaining(['a.f32', 'crashed']))
  },
)

test.skipIf(process.platform === 'win32').for([
  [
    'chrome: error while loading shared libraries: libnss3.so: cannot open shared object file',
    /It said: .*error while .* libnss3.so.* Install that library/,
  ],
  [
    '[0101/1:FATAL:zygote_host.cc(128)] No usable sandbox! Update',
    /It said: No usable sandbox! .* Allow/,
  ],
  ['something else', /It said: something else\./],
])('a browser that cannot start is quoted: %s', async ([words, message]) => {
  const { run, path } = workplace({
    browser: `#!/bin/sh\necho harmless >&2\necho '${words}' >&2\nexit 127\n`,
  })
  chmodSync(path('browser'), 0o755)
  const { code, stderr } = await run(
    `bake island -o a.f32 --driver swiftshader --browser ${path('browser')}`,
  )
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)])
})

slowTest.skipIf(process.platform === 'win32')(
  'a browser is asked to close before it is killed, and clones no application',
  async (context) => {
    const { value: real } = await findBrowsers().next()
    if (!real) lacking(context, 'No browser was found.')
    const { run, path, read } = workplace({
      browser: `#!/bin/sh\necho "$@" > flags\n"${real.path}" "$@"\necho $? > ended\n`,
    })
    chmodSync(path('browser'), 0o755)
    await run(
      `bake island -o a.f32 --size 8 --driver swiftshader --browser ${path('browser')}`,
      real.env,
    )
    expect(`${read('ended')}`).toBe('0\n')
    expect(`${read('flags')}`).toMatch(/--disable-features=\S*MacAppCodeSignClone/)
  },
)
