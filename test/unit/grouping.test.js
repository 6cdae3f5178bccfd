/** How a graph is written never changes what it gives. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'
import { graphSeeds } from '../support/scope.js'
import { chooser, load, wildGraph, wildPoints } from '../support/wild-graphs.js'

/** Each is an option's, a type's or an input's name too, which must mean nothing. */
const AWKWARD =
  'frequency factor seed octaves time sampleSize param scale source simplex vector x y angle amount position'.split(
    ' ',
  )

/** A copy with every link, also in nodes that are written in place, passed through `relink`. */
const relinked = (node, known, relink) =>
  JSON.parse(JSON.stringify(node), (key, value) =>
    key !== 'type' && key !== 'axis' && known.includes(value) ? relink(value) : value,
  )

const namesIn = ({ nodes, params }) => [...Object.keys(params), ...Object.keys(nodes)]

function renamed(json, settings, shift) {
  const known = namesIn(json)
  const nameOf = (name) => AWKWARD[(known.indexOf(name) + shift) % AWKWARD.length]
  const each = (record, change = (value) => value) =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [nameOf(name), change(value)]))
  return {
    json: {
      format: 1,
      params: each(json.params),
      nodes: each(json.nodes, (node) => relinked(node, known, nameOf)),
      output: nameOf(json.output),
    },
    settings: { ...settings, params: each(settings.params) },
  }
}

/** Makes `members` a composite type. What they read from outside become its inputs, and each is an output. */
function grouped(json, members, type) {
  const known = namesIn(json)
  const ports = new Map()
  function inside(name) {
    if (members.includes(name)) return name
    if (!ports.has(name)) ports.set(name, AWKWARD[ports.size])
    return ports.get(name)
  }
  const nodes = Object.fromEntries(
    members.map((name) => [name, relinked(json.nodes[name], known, inside)]),
  )
  const given = Object.fromEntries([...ports].map(([name, port]) => [port, name]))
  const definition = {
    inputs: Object.fromEntries([...ports.values()].map((port) => [port, {}])),
    nodes,
    outputs: Object.fromEntries(members.map((name) => [name, name])),
  }
  return {
    ...json,
    types: { ...json.types, [type]: definition },
    nodes: {
      ...json.nodes,
      ...Object.fromEntries(members.map((output) => [output, { type, ...given, output }])),
    },
  }
}

const POINTS = wildPoints(12)

function valuesOf(field, settings) {
  return [undefined, 0.03, 0.4].flatMap((sampleSize) => {
    const sample = n.sampler(field, { ...settings, sampleSize })
    return POINTS.map((point) => sample(...point) + 0)
  })
}

const SEEDS = graphSeeds({ quick: 2, all: 80 })

test.for(SEEDS)('wild graph %i is the same grouped, renamed, and saved', (seed) => {
  const { json, settings } = wildGraph(seed + 5000, 4)
  // Under a fractal, every node is asked for the size of its cells.
  json.nodes.top = { type: 'fbm', source: json.output, octaves: 3 }
  json.output = 'top'
  const wanted = valuesOf(load(json), settings)

  const { pick } = chooser(seed)
  const first = pick([0, 1, 2])
  const run = ['noise', 'n0', 'n1', 'n2', 'n3'].slice(first, first + pick([1, 2, 3]))
  const once = grouped(json, run, pick(['group', 'param']))
  const twice = grouped(once, ['n3', 'top'], 'outer')
  const other = renamed(json, settings, seed)

  expect(valuesOf(load(once), settings), 'grouped').toEqual(wanted)
  expect(valuesOf(load(n.toJSON(load(twice))), settings), 'nested and saved').toEqual(wanted)
  expect(valuesOf(load(n.toJSON(load(other.json))), other.settings), 'renamed').toEqual(wanted)
})
