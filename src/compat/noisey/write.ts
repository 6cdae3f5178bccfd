/** Writes noisey's JSON configs. */

import { isPlainObject } from '../../base/checks.ts'
import { InputError } from '../../base/errors.ts'
import { checkField } from '../../graph/check-arguments.ts'
import { recordOf } from '../../graph/define.ts'
import { type Field, isNode, labelOf, type Node } from '../../graph/field.ts'
import { fbm, max, min, multiply, scaleBias } from '../../nodes/index.ts'
import { noiseyOpenSimplex, noiseyPerlin, noiseySelect } from './nodes.ts'

/** The numeric keys that noisey saves for every generator, whatever its type. */
const NUMBERS = [
  'Octaves',
  'Persistence',
  'Lacunarity',
  'Frequency',
  'LowerBound',
  'UpperBound',
  'EdgeFalloff',
  'Scale',
  'Bias',
  'Min',
  'Max',
]

const isMadeBy = (node: Node, nodeFunction: unknown): boolean =>
  node.type === recordOf(nodeFunction)

function sourceTypeOf(node: Node): string | undefined {
  if (isMadeBy(node, noiseyPerlin)) return 'perlin'
  return isMadeBy(node, noiseyOpenSimplex) ? 'opensimplex' : undefined
}

function refuse(node: unknown): never {
  throw new InputError(
    `noisey has nothing like ${isNode(node) ? labelOf(node) : node} with these settings. ` +
      'Keep to what fromNoisey gives: an fbm of a seeded noisey source, min(max(scaleBias(…))) and noiseySelect, with plain numbers.',
  )
}

const argsIf = (node: unknown, nodeFunction: unknown): Node['args'] | undefined =>
  isNode(node) && isMadeBy(node, nodeFunction) ? node.args : undefined

/**
 * Matches a node against the shapes that `fromNoisey` builds, and returns the generator's type,
 * inputs and numbers. Throws if none matches.
 */
function recognise(
  node: Node,
): [type: string, inputs: unknown[], numbers: Record<string, unknown>] {
  const { args } = node
  if (
    isMadeBy(node, fbm) &&
    !args.normalize &&
    !args.shift &&
    !args.step &&
    Number.isInteger(args.octaves)
  ) {
    return [
      'fBm2d',
      [args.source],
      {
        Octaves: args.octaves,
        Persistence: args.persistence,
        Lacunarity: args.lacunarity,
        Frequency: args.frequency,
      },
    ]
  }
  if (isMadeBy(node, multiply) && args.b === 0) return ['fBm2d', [args.a], {}]
  if (isMadeBy(node, noiseySelect)) {
    return [
      'select2d',
      [args.a, args.b, args.control],
      { LowerBound: args.lower, UpperBound: args.upper, EdgeFalloff: args.falloff },
    ]
  }
  const raised = argsIf(argsIf(node, min)?.a, max)
  const scaled = argsIf(raised?.a, scaleBias)
  if (!raised || !scaled || args.smoothness || raised.smoothness) refuse(node)
  return [
    'scale2d',
    [scaled.source],
    { Scale: scaled.scale, Bias: scaled.bias, Min: raised.b, Max: args.b },
  ]
}

const sorted = <T>(entries: Map<string, T>): Record<string, T> =>
  Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)))

/**
 * Returns the text of a noisey config with these generators, by name. A single field is saved under
 * its own name, or as `basic`.
 */
export function toNoisey(fields: Field | Readonly<Record<string, Field>>): string {
  const namedFields = isPlainObject(fields)
    ? Object.entries(fields)
    : [[checkField('toNoisey', fields).name ?? 'basic', fields] as const]
  const seeds = new Map<string, string>()
  const sources = new Map<string, object>()
  const generators: object[] = []
  const names = new Map<unknown, string>()
  const taken = new Set(namedFields.map(([name]) => name))

  function nameOf(node: Node): string {
    let name = node.name ?? node.type.name
    for (let count = 2; taken.has(name); count++) name = `${node.name ?? node.type.name}${count}`
    taken.add(name)
    return name
  }

  function writeSource(node: unknown): string {
    if (names.has(node)) return names.get(node) as string
    if (
      !isNode(node) ||
      !sourceTypeOf(node) ||
      node.args.permutation ||
      node.args.frequency !== 1 ||
      node.args.dimensions === 3
    )
      refuse(node)
    const name = nameOf(node)
    seeds.set(name, `${node.args.seed}`)
    sources.set(name, { SourceType: sourceTypeOf(node), Seed: name })
    names.set(node, name)
    return name
  }

  function writeGenerator(node: unknown, asName?: string): string {
    if (!isNode(node)) refuse(node)
    if (names.has(node) && (asName ?? names.get(node)) === names.get(node))
      return names.get(node) as string
    const [type, inputs, numbers] = recognise(node)
    if (Object.values(numbers).some(isNode)) refuse(node)
    const name = asName ?? namedFields.find(([, field]) => field === node)?.[0] ?? nameOf(node)
    const lists =
      type === 'fBm2d'
        ? [inputs.map(writeSource), null]
        : [null, inputs.map((input) => writeGenerator(input))]
    generators.push({
      Name: name,
      GeneratorType: type,
      Sources: lists[0],
      Generators: lists[1],
      ...Object.fromEntries(NUMBERS.map((key) => [key, numbers[key] ?? 0])),
    })
    names.set(node, name)
    return name
  }

  for (const [name, field] of namedFields) writeGenerator(field, name)
  // JSON.stringify cannot write 64-bit integers, so the seeds are formatted by hand.
  const seedLines = Object.entries(sorted(seeds)).map(
    ([name, digits]) => `\n\t\t${JSON.stringify(name)}: ${digits}`,
  )
  const rest = JSON.stringify({ Sources: sorted(sources), Generators: generators }, null, '\t')
  return `{\n\t"Seeds": {${seedLines}\n\t},${rest.slice(1)}\n`
}
