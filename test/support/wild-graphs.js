/**
 * Seeded random graphs with nothing tamed: any node may feed any input or option, so they have
 * poles, roots of negative numbers, raw coordinates, params and time.
 */
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { TYPES } from './cases.js'
import { randomFrom } from './statistics.js'

export const load = (json) => n.fromJSON(JSON.stringify(json), { nodes: compat })

const NOISES = ['perlin', 'simplex']
const FRACTALS = ['fbm', 'billow', 'ridged', 'hybrid', 'pingPong']
const ARITHMETIC = ['add', 'subtract', 'multiply', 'divide', 'min', 'max', 'power']
const NUMBERS = [0, 1, -1, 0.5, 2, -0.3, 3.7, 12.345, 1234.5]

/** Tiling refuses most sources, and has tests of its own. */
const EXAMPLES = [...TYPES.values()]
  .filter(({ name }) => name !== 'tileable')
  .flatMap(({ name, examples }) => examples.map((example) => ({ type: name, ...example })))

export function chooser(seed) {
  const random = randomFrom(7919 * seed + 104729)
  return { random, pick: (list) => list[Math.floor(random() * list.length)] }
}

function attempt(seed, size) {
  const { random, pick } = chooser(seed)
  const nodes = {
    x: { type: 'component', source: { type: 'position' } },
    now: { type: 'time' },
    noise: { type: pick(NOISES), seed, frequency: pick([0.3, 1, 4]) },
  }
  const earlier = () => pick(Object.keys(nodes).slice(random() < 0.8 ? -2 : 0))
  const setting = () => (random() < 0.5 ? pick(NUMBERS) : pick(['p', 'q']))
  const any = () => (random() < 0.6 ? earlier() : setting())

  function fromExample() {
    const reviver = (key, value) => (key && NOISES.includes(value?.type) ? earlier() : value)
    const node = JSON.parse(JSON.stringify(pick(EXAMPLES)), reviver)
    for (const [key, spec] of Object.entries(TYPES.get(node.type).options)) {
      const takesField = typeof spec.default === 'number' && !spec.fixed && !spec.whole
      if (takesField && key !== 'octaves' && random() < 0.2) node[key] = any()
    }
    const isScalar = load(fileOf({ ...nodes, node }, 'node')).kind === 'scalar'
    return isScalar ? node : { type: 'component', source: node, axis: pick(['x', 'y']) }
  }
  function fractal() {
    const type = pick(FRACTALS)
    return {
      type,
      source: earlier(),
      octaves: pick([2, 2.5, 4]),
      persistence: pick([0.5, 0.5, -0.6, 1.3, 'q']),
      normalize: random() < 0.7,
      ...(['ridged', 'hybrid'].includes(type) && { gain: pick([0, 2, 'p']) }),
    }
  }
  const arithmetic = () => ({ type: pick(ARITHMETIC), a: any(), b: earlier() })
  const bounding = () => ({ type: pick(['clamp', 'step', 'smoothstep']), source: earlier() })
  const fileOf = (all, output) => ({ format: 1, params: { p: 2, q: 0.5 }, nodes: all, output })

  const makers = [fromExample, fromExample, fromExample, fractal, arithmetic, arithmetic, bounding]
  for (let place = 0; place < size; place++) nodes[`n${place}`] = pick(makers)()
  const json = fileOf(nodes, `n${size - 1}`)

  const used = Object.keys(n.toJSON(load(json)).params ?? {})
  const settings = {
    params: Object.fromEntries(used.map((name) => [name, pick(NUMBERS)])),
    time: pick([0, 0.7, 40]),
  }
  n.sampler(load(json), settings)
  return { json, settings }
}

/** A graph file's data, and settings that it accepts. One that the library refuses is drawn again. */
export function wildGraph(seed, size = 5) {
  for (let draw = 0; ; draw++) {
    try {
      return attempt(1000 * seed + draw, size)
    } catch (error) {
      if (!(error instanceof n.InputError) || draw === 50) throw error
    }
  }
}

/** Whole coordinates, where gradient noise is 0 and so has its poles, and then others. */
export function wildPoints(count) {
  const random = randomFrom(4242)
  return Array.from({ length: count }, (_, place) =>
    [random(), random()].map((x) => (place < 4 ? Math.round(6 * x - 3) : (2 * x - 1) * 9)),
  )
}
