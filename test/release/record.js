/**
 * Keeps what a release gives, as data for the tests beside this file:
 *
 *     node test/release/record.js <a built clone of the release> test/release/<its commit>
 *
 * Run it once for each release. What it has written is never rewritten.
 */
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { snippetFacts, TILE_SETS, worldFacts } from './facts.js'

const [clone, folder] = process.argv.slice(2).map((path) => resolve(path))
const load = (path) => import(pathToFileURL(join(clone, 'dist', path)).href)
const [n, compat] = await Promise.all(['index.js', 'compat/index.js'].map(load))

const graphOf = (node) => ({ format: 1, nodes: { node }, output: 'node' })
const examples = Object.values({ ...n, ...compat })
  .flatMap((item) => item.type ?? [])
  .flatMap(({ name, examples }) =>
    examples.map((example, place) => ({
      name: `${name} ${place + 1}`,
      field: n.fromJSON(graphOf({ type: name, ...example }), { nodes: compat }),
    })),
  )
const presets = n.presets().map(({ name }) => ({ name, preset: name, field: n.preset(name) }))

const worlds = [...presets, ...examples].map(({ field, ...about }) => {
  const graph = n.toJSON(field)
  return { ...about, graph, ...worldFacts(n, field, graph) }
})

const SNIPPETS = [
  ['island', { uniforms: true }],
  ['island', { uniforms: true, fade: true, target: 'wgsl' }],
  ['clouds', { uniforms: true, fade: true, target: 'unity', name: 'sky' }],
  ['clouds', { precise: true }],
  ['mountains', { uniforms: true, fade: true, target: 'regl' }],
  ['hills', { target: 'three' }],
  ['hills', { target: 'wgsl', uniforms: true }],
  ['fern', { target: 'glsl100' }],
  ['image 1', { target: 'glsl100' }],
  ['polygon 2', { target: 'glsl100' }],
  ['libnoiseGradient 1', { target: 'glsl100' }],
  ['simplexNoise 1', { target: 'glsl100' }],
]
const snippets = SNIPPETS.map(([world, options]) => {
  const { field } = [...presets, ...examples].find(({ name }) => name === world)
  return { world, options, ...snippetFacts(n.toShader(field, options), options) }
})

mkdirSync(folder, { recursive: true })
const write = (name, text) => writeFileSync(join(folder, name), `${text}\n`, { flag: 'wx' })
const oneALine = (list) => `[\n${list.map((item) => JSON.stringify(item)).join(',\n')}\n]`
write('worlds.json', oneALine(worlds))
write('snippets.json', oneALine(snippets))

const run = (line) =>
  execFileSync(process.execPath, [join(clone, 'dist/cli/main.js'), ...line.split(' ')], {
    cwd: folder,
  })
run('bake hills -o coarse.png --size 48')
run('bake hills -o vertices.png --size 17 --inclusive')
for (const { name, graph, flags } of TILE_SETS) {
  if (typeof graph !== 'string') write(`${name}.json`, JSON.stringify(graph))
  run(`tiles ${typeof graph === 'string' ? graph : `${name}.json`} -o tiles/${name} ${flags}`)
}
