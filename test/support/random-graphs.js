/** Seeded random graphs, put together from the examples of the registered nodes. */
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { asScalar, TYPES } from './cases.js'
import { randomFrom } from './statistics.js'

const NOISES = ['perlin', 'simplex']
const graphOf = (nodes, output) => n.fromJSON({ format: 1, nodes, output }, { nodes: compat })

const EXAMPLES = [...TYPES.values()]
  .flatMap(({ name, examples }) => examples.map((example) => ({ type: name, ...example })))
  .filter((node) => graphOf({ node }, 'node').kind === 'scalar')

/** `accepts` narrows the types. Later nodes take earlier ones in place of their examples' noise, so some are shared. */
export function randomGraph(seed, size, accepts = () => true) {
  const random = randomFrom(7919 * seed + 104729)
  const pick = (list) => list[Math.floor(random() * list.length)]
  const examples = EXAMPLES.filter(({ type }) => accepts(TYPES.get(type)))
  const nodes = { n0: { type: pick(NOISES), seed } }
  // Examples expect noise in [-1, 1], and some of them need it.
  function earlier(names) {
    const source = pick(names.slice(-3))
    const [fromLower, fromUpper] = n.range(graphOf(nodes, source))
    const isUsable = fromUpper > fromLower && Number.isFinite(fromUpper - fromLower)
    return isUsable ? { type: 'remap', source, fromLower, fromUpper, toLower: -1 } : 'n0'
  }
  for (let place = 1; place < size; place++) {
    const names = Object.keys(nodes)
    const reviver = (key, value) =>
      key && NOISES.includes(value?.type) && random() < 0.7 ? earlier(names) : value
    nodes[`n${place}`] = JSON.parse(JSON.stringify(pick(examples)), reviver)
  }
  const [a, b] = Object.keys(nodes).slice(-2)
  return asScalar(graphOf({ ...nodes, sum: { type: 'add', a, b } }, 'sum'))
}
