/** The commands that read a graph and bake nothing: `export`, `sample` and `convert`. */
import { readFileSync } from 'node:fs'
import * as n from 'noiseloom'
import { perlin, toShader } from 'noiseloom'
import parseExr from 'parse-exr'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { TEXTS } from '../support/files.js'

test('the command prints the same code', async () => {
  const { run } = workplace({
    'a.json': { format: 1, nodes: { perlin: { type: 'perlin' } }, output: 'perlin' },
  })
  expect((await run('export a.json --target glsl100 --name f')).stdout).toBe(
    toShader(perlin(), { target: 'glsl100', name: 'f' }).code,
  )
  const { uniforms } = JSON.parse(
    (await run('export a.json --precise --origin 1e7,0.5 --json')).stdout,
  )
  expect(uniforms.field_Table.value).toEqual([
    ...toShader(perlin(), { precise: true }).values({ origin: [1e7, 0.5] }).field_Table,
  ])
})

test('--textures writes each beside the shader, and a material node is told of its globals', async () => {
  const pixels = { width: 40, height: 30, data: Array.from({ length: 1200 }, (_, at) => at) }
  const { run, files, path } = workplace({ 'a.json': n.toJSON(n.heightmap({ pixels })) })
  expect((await run('export a.json --target unreal -o a.ush --textures')).stderr).toMatch(
    /--binding arguments/,
  )
  const [[id, { data }]] = Object.entries(toShader(n.heightmap({ pixels })).textures)
  expect(files()).toEqual(['a.json', 'a.ush', `${id}.exr`])
  const read = parseExr(new Uint8Array(readFileSync(path(`${id}.exr`))).buffer, 1015)
  // That reader gives the last row first.
  expect(read.data.slice(-160)).toEqual(data.slice(0, 160))
})

test('a mistake in a formula is placed by its line, and then by its character', async () => {
  const { run } = workplace({
    'a.json': {
      format: 1,
      nodes: { hills: { type: 'perlin' }, f: { type: 'formula', text: '2 * hils' } },
      output: 'f',
    },
  })
  expect((await run('sample a.json --at 0,0')).stderr).toMatch(
    /line \d+.*nodes.f.text: .*character 5.*Did you mean "hills"\?\n {2}2 \* hils\n {6}\^/,
  )
})

test('a seed may be text, as for toSeed', async () => {
  const island = n.preset('island')
  const { run } = workplace()
  for (const text of ['hello', '12345678901234567890'])
    expect(await run(`sample island --at 0.1,0.2 --set seed=${text}`)).toMatchObject({
      stdout: `${n.sampler(island, { params: { seed: n.toSeed(text) } })(0.1, 0.2)}\n`,
      stderr: '',
    })
  expect((await run('sample alps --at 0,0 --set relief=high')).stderr).toMatch(
    /Only a seed may be text/,
  )
})

test('the notes of a noisey file change nothing in a converted file', async () => {
  const { run, read } = workplace({
    'a.json': TEXTS.noisey,
    'b.json': TEXTS.noisey.replace('{', '{ "x": 1,'),
  })
  await run('convert a.json -o a.graph.json')
  expect((await run('convert b.json -o b.graph.json')).stderr).toContain('"x"')
  expect(`${read('b.graph.json')}`).toBe(`${read('a.graph.json')}`)
})
