/** What is kept of a release. `n` is the library: the release's when recording, and today's when testing. */
import { createHash } from 'node:crypto'
import { join } from 'node:path'

const POINTS = [
  [0.31, 0.17],
  [-0.43, 0.59],
  [0.12, -0.26],
  [1.37, 2.71],
  [3.3, 0.9],
  [-17.23, 905.41],
  [0.21, 0.47, -0.83],
]
const TIME = 1.7

/** A grid over [0, 0, 4, 4]. Lakes and rivers are 0 at most points, so a few would miss them. */
const GRID = Array.from({ length: 400 }, (_, at) => [
  ((at % 20) + 0.4) / 5,
  (Math.floor(at / 20) + 0.7) / 5,
])

const each = (record, make) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, make(value, name)]))

const erosionsIn = ({ nodes }) => Object.values(nodes).filter(({ type }) => type === 'erosion')

/** Whether it simulates at the default resolution, which takes seconds. */
export const isSlow = (graph) => erosionsIn(graph).some(({ resolution }) => !resolution)

/** The same graph file, with erosions that take a moment. */
export function coarsened(graph) {
  const copy = structuredClone(graph)
  for (const erosion of erosionsIn(copy)) erosion.resolution = 64
  return copy
}

// JSON has no infinity.
const rangeOf = (n, field) => n.range(field).map((end) => (Number.isFinite(end) ? end : `${end}`))

function valuesOf(n, field, settings, points = POINTS) {
  const sample = n.sampler(field, { time: TIME, ...settings })
  return points.flatMap((point) => sample(...point))
}

const sumOverGrid = (n, field) => valuesOf(n, field, {}, GRID).reduce((sum, value) => sum + value)

export function worldFacts(n, field, graph) {
  const reseeded = graph.params?.seed && !isSlow(graph) && { params: { seed: 3 } }
  return {
    range: rangeOf(n, field),
    values: {
      plain: valuesOf(n, field, {}),
      faded: valuesOf(n, field, { sampleSize: 1 / 20 }),
      ...(reseeded && {
        reseeded: valuesOf(n, field, reseeded),
        reseededAndFaded: valuesOf(n, field, { ...reseeded, sampleSize: 1 / 150 }),
      }),
      ...(erosionsIn(graph).length > 0 && { sum: [sumOverGrid(n, field)] }),
    },
    ...(field.outputs && {
      outputs: each(field.outputs, (output) => ({
        kind: output.kind,
        range: rangeOf(n, output),
        values: valuesOf(n, output, {}),
        sum: sumOverGrid(n, output),
      })),
    }),
  }
}

/** What a tile set would record: with the params at their defaults, and with each of them set. */
export function fingerprintsOf(fingerprintOf, field, { params }) {
  const set = params && [each(params, ({ value }) => value + 0.25)]
  return [{}, ...(set ?? [])].map((values) => fingerprintOf(field, values))
}

/** Bakes every named output to a PNG in `folder`. Returns each one's greatest value and default range. */
export async function bakedOutputs(bake, field, folder, scale) {
  const output = join(folder, 'map.png')
  const reports = await bake(field, { outputs: 'all', output, width: 32, engine: 'cpu', scale })
  return each(field.outputs, (_, name) => ({ max: reports[name].max, range: reports[name].range }))
}

const pixelHash = (floats) => createHash('sha256').update(floats).digest('hex')

/** Without its comments, and with even spaces. */
const bare = (code) =>
  code
    .replace(/\/\/.*/g, '')
    .replace(/\s+/g, ' ')
    .trim()

/** The lines that a host binds data by: uniforms, a WGSL struct's members, and the ports of Unity's node. */
export const bindingsAmong = (lines) =>
  lines
    .filter((line) => /^\s*(uniform |@group|Texture2D|void \w+_float\(|\w+: f32,)/.test(line))
    .map(bare)

/** The signatures of the functions that a host calls, without the names of their parameters. */
function entriesOf({ name, code }) {
  const signature = RegExp(`^\\w+ (${name}|${name}_Custom|mainImage)\\([^{]*`, 'gm')
  return code.match(signature).map((text) => bare(text).replace(/\w+: | \w+(?=[,)])/g, ''))
}

/** All that a host program depends on. A precise table's layout belongs to its code, so only its name is kept. */
export function snippetFacts(snippet, { precise }) {
  const { name, code, uniforms, textures } = snippet
  const values = snippet.values({ time: TIME, sampleSize: 1 / 20 })
  return {
    name,
    entries: entriesOf(snippet),
    uniforms: precise ? Object.keys(uniforms) : uniforms,
    values: precise ? Object.keys(values) : values,
    declarations: precise ? [] : bindingsAmong(code.split('\n')),
    textures: each(textures, ({ width, height, data }) => ({
      width,
      height,
      sha256: pixelHash(data),
    })),
  }
}
