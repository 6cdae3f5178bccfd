/** What is kept of a release. `n` is the library: the release's when recording, and today's when testing. */
import { createHash } from 'node:crypto'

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

export function worldFacts(n, field, { params }) {
  const valuesWith = (settings) => {
    const sample = n.sampler(field, { time: TIME, ...settings })
    return POINTS.flatMap((point) => sample(...point))
  }
  const reseeded = params?.seed && { params: { seed: 3 } }
  return {
    // JSON has no infinity.
    range: n.range(field).map((end) => (Number.isFinite(end) ? end : `${end}`)),
    values: {
      plain: valuesWith({}),
      faded: valuesWith({ sampleSize: 1 / 20 }),
      ...(reseeded && {
        reseeded: valuesWith(reseeded),
        reseededAndFaded: valuesWith({ ...reseeded, sampleSize: 1 / 150 }),
      }),
    },
  }
}

const digestOf = (floats) => createHash('sha256').update(floats).digest('hex')
const each = (record, make) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, make(value)]))

/** All that a host program depends on. A precise table's layout belongs to its code, so only its name is kept. */
export function snippetFacts({ name, code, uniforms, textures }, { precise }) {
  const declaresData =
    /^\s*(uniform |@group|static float |Texture2D|void \w+_float\()|^ {2}\w+: f32,/
  return {
    name,
    uniforms: precise ? Object.keys(uniforms) : uniforms,
    declarations: precise ? [] : code.split('\n').filter((line) => declaresData.test(line)),
    textures: each(textures, ({ width, height, data }) => ({
      width,
      height,
      sha256: digestOf(data),
    })),
  }
}

const fileOf = (node, more) => ({ format: 1, ...more, nodes: { node }, output: 'node' })
const heightsOf = (pixels) => ({ type: 'heightmap', pixels, bounds: [0, 0, 4, 4] })
const DETAIL = { type: 'fbm', source: { type: 'simplex' }, frequency: 2 }
const SMALL = '--zoom 0-1 --tile-size 32 --engine cpu'

/** Those with `changedBy` held wrong values, so they cannot be continued. */
export const TILE_SETS = [
  { name: 'island', graph: 'island', flags: `${SMALL} --set seed=3` },
  {
    name: 'image',
    graph: fileOf({ type: 'add', a: heightsOf('coarse.png'), b: DETAIL }),
    flags: `${SMALL} --encoding terrain-rgb --scale 900`,
  },
  {
    name: 'grouped',
    graph: fileOf(
      { type: 'fbm', source: { type: 'fine' }, frequency: 0.25 },
      {
        types: { fine: { nodes: { it: { type: 'simplex', frequency: 4 } }, outputs: { a: 'it' } } },
      },
    ),
    flags: SMALL,
    changedBy: /faded octaves/,
  },
  {
    name: 'inclusive',
    graph: fileOf(heightsOf('vertices.png')),
    flags: SMALL,
    changedBy: /image/,
  },
]
