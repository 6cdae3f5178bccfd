/** A node's record is where other code learns about it, so what a record says must be true. */
import { readdirSync, readFileSync } from 'node:fs'
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { expect, test } from 'vitest'
import { planMap } from '#src/bake/plan/map.ts'
import { InputError } from '#src/base/errors.ts'
import { literal } from '#src/compiler/build.ts'
import { bodyOf, functionsOf } from '#src/compiler/program.ts'
import { createNode } from '#src/graph/define.ts'
import { isNode } from '#src/graph/field.ts'
import { lower } from '#src/graph/lower.ts'
import { fileNotes } from '#src/graph/notes.ts'
import { reachOf } from '#src/graph/unmoved.ts'
import { nodesOf, ungroupedNodesOf } from '#src/graph/walk.ts'
import { catalogue } from '#src/nodes/catalogue.ts'

const TYPES = [...catalogue(compat).values()]

const load = (nodes, more) =>
  n.fromJSON({ format: 1, nodes, output: 'it', ...more }, { nodes: compat })

const examplesOf = (type) =>
  type.examples.map((example) => load({ it: { type: type.name, ...example } }))

/** The node with each value of each of its choices, where its other arguments allow that. */
function variantsOf(node) {
  const changes = Object.entries(node.type.options).flatMap(([key, { choices = [] }]) =>
    choices.map((choice) => ({ ...node.args, [key]: choice })),
  )
  return changes.flatMap((args) => {
    try {
      const variant = createNode(node.type, args)
      lower(variant, { dimensions: 2 })
      return variant
    } catch (error) {
      if (error instanceof InputError) return []
      throw error
    }
  })
}

/** Lowers a node, and lists the reads of its arguments that were not at its own point. */
function movedReadsOf(node) {
  const reads = []
  function watchedLower(args, context) {
    const watched = (read) => (value, changes) => {
      if (isNode(value) && changes?.point && changes.point !== context.point)
        for (const key of Object.keys(args).filter((key) => nodesOf(value).has(args[key])))
          reads.push({ key, isScaled: changes.footprint !== context.footprint })
      return read(value, changes)
    }
    const spies = { read: watched(context.read), asFunction: watched(context.asFunction) }
    // A fractal's average takes long to measure, and has no bearing on where it reads.
    return node.type.lower(args, { ...context, ...spies, average: () => literal(0) })
  }
  lower({ ...node, type: { ...node.type, lower: watchedLower } }, { dimensions: 2, fades: true })
  return reads
}

test.for(TYPES.filter(({ inputs }) => inputs.length > 0))(
  '$name says how it moves its inputs',
  (type) => {
    const examples = examplesOf(type)
    const reads = [...examples, ...examples.flatMap(variantsOf)].flatMap(movedReadsOf)
    expect(type.moves !== undefined, 'whether it has `moves`').toBe(reads.length > 0)
    for (const { key, isScaled } of reads)
      expect(isScaled ? ['far'] : ['near', 'far'], key).toContain(reachOf(type, key))
  },
)

test('a record says whether its node reads the time', () => {
  for (const node of TYPES.flatMap(examplesOf)) {
    const body = [...functionsOf(lower(node, { dimensions: 2 }).main)].flatMap(bodyOf)
    const readsTime = body.some(({ op, name }) => op === 'input' && name === 'time')
    const isDeclared = [...ungroupedNodesOf(node)].some(({ type }) => type.readsTime)
    expect(isDeclared, node.type.name).toBe(readsTime)
  }
})

const bounds = [10, 10, 20, 20]
const dem = n.heightmap({ pixels: { width: 2, height: 2, data: [0, 1, 1, 0] }, bounds })
const folded = n.defineNode({
  name: 'folded',
  inputs: { source: {} },
  build: ({ source }) => n.pingPong(source, { frequency: 4 }),
})

test.for([
  ...[n.fbm, n.billow, n.ridged, n.hybrid, n.pingPong, n.eroded].map((fractal) => [
    fractal.type.name,
    fractal(dem, { frequency: 4 }),
  ]),
  ['the noise of a turbulence', n.turbulence(n.perlin(), dem)],
  ['a node of your own', folded(dem)],
])('the erosion of a heightmap under %s needs bounds', ([, source]) => {
  expect(() => n.erosion(source)).toThrow(/has been moved or scaled. Give bounds/)
  expect(n.erosion(source, { bounds: [0, 0, 1, 1] }).bounds).toEqual([0, 0, 1, 1])
})

test('an erosion takes the bounds of a heightmap that was only pushed about', () => {
  expect(n.erosion(n.turbulence(dem)).bounds).toEqual(bounds)
  expect(n.erosion(n.warp(dem, n.perlin(), n.simplex())).bounds).toEqual(bounds)
})

test('a formula with no text is 0, with a note', () => {
  const blank = { type: 'formula' }
  const group = { nodes: { inner: blank }, outputs: { value: 'inner' } }
  for (const [field, label] of [
    [load({ it: blank }), 'formula "it"'],
    [load({ it: { type: 'abs', source: blank } }), 'formula'],
    [load({ it: { type: 'group' } }, { types: { group } }), 'formula "inner"'],
  ]) {
    expect(n.sampler(field)(1, 2)).toBe(0)
    expect(planMap(field, {}).notes).toEqual([
      expect.stringContaining(`${label} has no text, so it is 0`),
    ])
  }
  expect(fileNotes(load({ it: { type: 'formula', text: '0' } }))).toEqual([])
})

test.for([
  ['heightmap', n.heightmap],
  ['image', n.image],
])('%s with no pixels gets a note', ([type, make]) => {
  expect(fileNotes(make())).toEqual([expect.stringContaining(`${type} has no pixels`)])
  expect(fileNotes(load({ it: { type } }))).toEqual([expect.stringContaining('"it" has no pixels')])
  expect(fileNotes(make({ pixels: { width: 1, height: 1, data: [0] } }))).toEqual([])
})

const names = ['param', ...TYPES.map(({ name }) => name)].join('|')

/** The lines of a folder's TypeScript that match any of the patterns. */
function linesMatching(folderName, patterns) {
  const pattern = new RegExp(patterns.join('|'))
  const folder = new URL(`../../${folderName}/`, import.meta.url)
  // The names in a tile set's fingerprint are part of a file format, and must not follow the records.
  const isChecked = (path) => /\.tsx?$/.test(path) && !path.endsWith('fingerprint.ts')
  return readdirSync(folder, { recursive: true })
    .filter(isChecked)
    .flatMap((path) =>
      readFileSync(new URL(path, folder), 'utf8')
        .split('\n')
        .flatMap((line, index) =>
          pattern.test(line) ? `${path}:${index + 1}: ${line.trim()}` : [],
        ),
    )
}

test("no code in src/ tests a node type's name", () => {
  const typeName = String.raw`[\w.?]*\b[tT]ype\??\.name`
  const patterns = [
    `${typeName} [!=]== `,
    `[!=]== ${typeName} (?!\\? undefined : node\\.name)`,
    `\\bname [!=]== '(${names})'`,
    `(includes|has|test|switch )\\(${typeName}\\)`,
    `\\w\\[${typeName}\\]`,
    `${typeName}\\.(startsWith|endsWith|includes|match)\\(`,
  ]
  const found = linesMatching('src', patterns)
  expect(found, "Put the fact in the node's record, and ask that").toEqual([])
})

// There a node is an entry of a graph file, whose `type` is the name itself.
test("no code in demo/ tests a node type's name", () => {
  const found = linesMatching('demo', [
    `\\b(type|name) [!=]== '(${names}|input)'`,
    `\\bcase '(${names})'`,
    `\\.types, '(${names})'`,
    String.raw`(includes|test)\(([\w.]+\.)?type\)`,
    String.raw`\btype\.(startsWith|endsWith|includes|match)\(`,
  ])
  expect(found, "Put the fact in the node's hints, and ask those").toEqual([])
})
