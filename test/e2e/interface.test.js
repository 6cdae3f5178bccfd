/** Whatever is listed here is promised. Adding to it needs `vitest -u`; nothing may be taken away. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { nodeTypes, presets } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const { exports } = JSON.parse(read('package.json'))

async function exportsOf([entry, { types }]) {
  const module = await import(`noiseloom${entry.slice(1)}`)
  const values = Object.entries(module).flatMap(([name, value]) =>
    typeof value === 'object' ? Object.keys(value).map((key) => `${name}.${key}`) : name,
  )
  const typeNames = [...read(types).matchAll(/export (type )?\{([^}]*)\}/g)].flatMap(
    ([, isAll, list]) =>
      list
        .split(',')
        .filter((item) => item.trim() && (isAll || /\btype /.test(item)))
        .map((item) => `type ${item.trim().split(' ').at(-1)}`),
  )
  return [...values, ...typeNames].sort().map((name) => `noiseloom${entry.slice(1)}: ${name}`)
}

test('the exports, nodes, presets and flags are those that are promised', async () => {
  const { run } = workplace()
  const commands = [
    ...(await run('--help')).stdout.split('Commands:')[1].matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name)
  const flagsOf = async (command) =>
    [...(await run(`${command} --help`)).stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)].map(
      ([, flag]) => `${command} ${flag}`,
    )
  const nodes = nodeTypes({ nodes: compat }).map(({ name, inputs, options }) => {
    const defaults = Object.entries(options).map(
      ([key, option]) =>
        `${key} = ${JSON.stringify(option.default)}${option.choices ? ` of ${option.choices.join('|')}` : ''}`,
    )
    return `${name}(${[...inputs.map((input) => input.name), ...defaults].join(', ')})`
  })
  const lists = await Promise.all([
    ...Object.entries(exports)
      .filter(([, files]) => files.types)
      .map(exportsOf),
    nodes,
    presets().map(({ name }) => `preset ${name}`),
    ...commands.map(flagsOf),
  ])
  await expect(`${lists.flat().join('\n')}\n`).toMatchFileSnapshot('interface.txt')
  const manual = read('docs/command.md')
  expect(
    lists
      .slice(-commands.length)
      .flat()
      .filter((line) => !line.endsWith('--help') && !manual.includes(line.split(' ')[1])),
  ).toEqual([])
})

test("a node's declaration carries its description and defaults, for editors to show", () => {
  const text = read('dist/nodes/fractals/fbm.d.ts')
  expect(text).toMatch(/Fractal Brownian motion[^/]*default 6[^/]*\*\/\nexport declare const fbm/)
  expect(text).toMatch(/default 6\)\s+\*\/\s+readonly octaves/)
})
