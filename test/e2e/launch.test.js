import { chmodSync } from 'node:fs'
import { expect, test } from 'vitest'
import { findBrowsers } from '#src/platform/browser/find.ts'
import { workplace } from '../support/command.js'
import { lacking } from '../support/tools.js'

test.skipIf(process.platform === 'win32')(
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
