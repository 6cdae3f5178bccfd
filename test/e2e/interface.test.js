/** Whatever is listed here is promised. Adding to it needs `vitest -u`; nothing may be taken away. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { interfaceOf } from '../release/interface.js'
import { ROOT } from '../support/command.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')

function signatureOf({ name, inputs, options }) {
  const defaults = Object.entries(options).map(
    ([key, option]) =>
      `${key} = ${JSON.stringify(option.default)}${option.choices ? ` of ${option.choices.join('|')}` : ''}`,
  )
  return `${name}(${[...inputs.map((input) => input.name), ...defaults].join(', ')})`
}

test('the exports, nodes, presets and flags are those that are promised', async () => {
  const { exports, nodes, presets, flags } = await interfaceOf(ROOT)
  const lines = [
    ...exports,
    ...nodes.map(signatureOf),
    ...presets.map((name) => `preset ${name}`),
    ...flags.map(({ command, flag }) => `${command} ${flag}`),
  ]
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot('interface.txt')
  const manual = read('docs/command.md')
  expect(flags.filter(({ flag }) => flag !== '--help' && !manual.includes(flag))).toEqual([])
})

test("a node's declaration carries its description and defaults, for editors to show", () => {
  const text = read('dist/nodes/fractals/fbm.d.ts')
  expect(text).toMatch(/Fractal Brownian motion[^/]*default 6[^/]*\*\/\nexport declare const fbm/)
  expect(text).toMatch(/default 6\)\s+\*\/\s+readonly octaves/)
})
