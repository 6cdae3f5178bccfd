/**
 * Keeps what a release gives, as data for the tests beside this file:
 *
 *     node test/release/record.js <a built clone of the release>
 *
 * It writes a folder that is named after the clone's commit, and the tests take that up by
 * themselves. Run it once for each release. What it has written is never rewritten.
 */
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { gzipSync } from 'node:zlib'
import { fileOf, GRAPHS, SNIPPETS, TILE_SETS } from './cases.js'
import {
  bakedOutputs,
  coarsened,
  fingerprintsOf,
  isSlow,
  snippetFacts,
  worldFacts,
} from './facts.js'
import { declarationsOf, load, promisesOf } from './interface.js'
import { studioRecord } from './record-studio.js'
import { pathOf } from './releases.js'

const clone = resolve(process.argv[2])
const commit = execFileSync('git', ['-C', clone, 'rev-parse', '--short=7', 'HEAD'])
const folder = pathOf(`${commit}`.trim())
const scratch = mkdtempSync(join(tmpdir(), 'noiseloom-record-'))
process.env.NOISELOOM_CACHE = join(scratch, 'cache')

const n = await load(clone, 'dist/index.js')
const compat = await load(clone, 'dist/compat/index.js')
const { bake } = await load(clone, 'dist/node.js')
const { fingerprintOf } = await load(clone, 'dist/platform/tiles/fingerprint.js')

/** A list gets a line for each item. */
function write(file, data) {
  const text = Array.isArray(data)
    ? `[\n${data.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`
    : `${JSON.stringify(data)}\n`
  writeFileSync(join(folder, file), file.endsWith('.gz') ? gzipSync(text) : text)
}

const opened = (graph) => n.fromJSON(graph, { nodes: compat })

function allWorlds() {
  const presets = n.presets().flatMap(({ name }) => {
    const field = n.preset(name)
    const whole = { name, preset: name, field }
    if (!isSlow(n.toJSON(field))) return [whole]
    const coarse = opened(coarsened(n.toJSON(field)))
    return [whole, { name: `coarse ${name}`, preset: name, isCoarse: true, field: coarse }]
  })
  const examples = Object.values({ ...n, ...compat })
    .flatMap((item) => item.type ?? [])
    .flatMap(({ name, examples }) =>
      examples.map((example, place) => ({
        name: `${name} ${place + 1}`,
        field: opened(fileOf({ type: name, ...example })),
      })),
    )
  const others = Object.entries(GRAPHS).map(([name, graph]) => ({ name, field: opened(graph) }))
  return [...presets, ...examples, ...others]
}

function recordWorlds(worlds) {
  const records = worlds.map(({ field, ...about }) => {
    const graph = n.toJSON(field)
    const fingerprints = fingerprintsOf(fingerprintOf, opened(graph), graph)
    return { ...about, graph, ...worldFacts(n, field, graph), fingerprints }
  })
  write('worlds.json', records)
}

function recordSnippets(worlds) {
  const records = SNIPPETS.map(([world, options]) => {
    const { field } = worlds.find(({ name }) => name === world)
    return { world, options, ...snippetFacts(n.toShader(field, options), options) }
  })
  write('snippets.json', records)
}

async function recordScaling(worlds) {
  const records = []
  for (const { preset, field } of worlds) {
    if (!preset || !field.outputs || isSlow(n.toJSON(field))) continue
    const scale = 1000
    const plain = await bakedOutputs(bake, field, scratch)
    const outputs = await bakedOutputs(bake, field, scratch, scale)
    const multiplied = Object.keys(plain).filter((name) => outputs[name].max !== plain[name].max)
    records.push({ preset, scale, multiplied, outputs })
  }
  write('scaling.json', records)
}

function recordTileSets() {
  const run = (line) =>
    execFileSync(process.execPath, [join(clone, 'dist/cli/main.js'), ...line.split(' ')], {
      cwd: folder,
    })
  run('bake hills -o coarse.png --size 48')
  run('bake hills -o vertices.png --size 17 --inclusive')
  for (const { name, graph, flags } of TILE_SETS) {
    if (typeof graph !== 'string') write(`${name}.json`, graph)
    run(`tiles ${typeof graph === 'string' ? graph : `${name}.json`} -o tiles/${name} ${flags}`)
  }
}

// This throws if the release has been recorded.
mkdirSync(folder)
try {
  write('interface.json', await promisesOf(clone))
  write('declarations.json.gz', declarationsOf(clone))
  write('schema.json.gz', JSON.parse(readFileSync(join(clone, 'dist/schema.json'))))
  const worlds = allWorlds()
  recordWorlds(worlds)
  recordSnippets(worlds)
  await recordScaling(worlds)
  recordTileSets()
  write('studio.json', await studioRecord(clone, folder, scratch))
} catch (error) {
  rmSync(folder, { recursive: true })
  throw error
} finally {
  rmSync(scratch, { recursive: true })
}
