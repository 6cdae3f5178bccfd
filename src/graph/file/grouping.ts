/**
 * The editor's `group`. Links that enter the chosen nodes become the inputs of a new composite type,
 * and links that leave them become its outputs.
 */

import { checkChoice, checkNumber, isPlainObject } from '../../base/checks.ts'
import { InputError, show } from '../../base/errors.ts'
import { sizeOf } from '../../compiler/program.ts'
import { type Composite, knownSize, type PortType, RESERVED_INPUTS } from '../composite.ts'
import type { Node } from '../field.ts'
import { compile } from '../lower.ts'
import { type GraphLinks, graphIn, inputsOfType, ownType, put } from './links.ts'
import { type LoadOptions, loadGraph } from './load.ts'
import { checkNewName, outputReference } from './rewiring.ts'
import type { GraphJSON, TypeJSON } from './save.ts'

export interface GroupOptions {
  /** The name of both the type and its node. By default `group`, with a number if that is taken. */
  readonly name?: string
  /** The dimensions of the point. Needed only if a vector of that size, such as `position`, enters the group. */
  readonly dimensions?: 2 | 3 | 4
}

type Options = GroupOptions & Pick<LoadOptions, 'readImage'>

/** Whether any node of the document has this type, which a new type of the same name would hide. */
function usesType(data: unknown, type: string): boolean {
  if (!isPlainObject(data) && !Array.isArray(data)) return false
  return Object.entries(data).some(
    ([key, value]) => (key === 'type' && value === type) || usesType(value, type),
  )
}

function chooseName(links: GraphLinks, members: ReadonlySet<string>, requested?: string): string {
  const { file } = links
  const allNodes = [file, ...Object.values(file.types ?? {})].map(({ nodes }) => nodes)
  const isTaken = (name: string): boolean =>
    (links.has(name) && !members.has(name)) || !!ownType(file, name) || usesType(allNodes, name)
  if (requested === undefined) {
    let name = 'group'
    for (let count = 2; isTaken(name); count++) name = `group${count}`
    return name
  }
  checkNewName(links, requested)
  if (!isTaken(requested)) return requested
  throw new InputError(`The name ${show(requested)} is taken, by a node or a type. Choose another.`)
}

/** Returns a port name for each reference: its last part, with a number if that is taken. */
function namePorts(references: readonly string[], reserved: Iterable<string>): Map<string, string> {
  const taken = new Set(reserved)
  const ports = new Map<string, string>()
  for (const reference of new Set(references)) {
    let port = reference.split('.').at(-1) as string
    const stem = port.replace(/\d+$/, '') || 'node'
    for (let count = 2; taken.has(port); count++) port = stem + count
    taken.add(port)
    ports.set(reference, port)
  }
  return ports
}

/** The references to members that the group must offer. The first becomes its default output. */
function referencesLeaving(links: GraphLinks, members: ReadonlySet<string>): string[] {
  const outsiders = Object.keys(links.nodes).filter((node) => !members.has(node))
  const readInside = new Set(
    [...members].flatMap((member) => links.into(member)).map(({ source }) => source),
  )
  // A member that feeds another is only a step on the way, so it is a poor default.
  const readOutside = outsiders
    .flatMap((node) => links.into(node))
    .sort((a, b) => Number(readInside.has(a.source)) - Number(readInside.has(b.source)))
    .map(({ reference }) => reference)
  const used = [...links.outputs(), ...readOutside].filter((reference) =>
    members.has(links.sourceOf(reference) as string),
  )
  const usedMembers = new Set(used.map((reference) => links.sourceOf(reference)))
  const unread = [...members].filter((node) => !readInside.has(node) && !usedMembers.has(node))
  return [...used, ...unread]
}

/** The node that a reference names. Inside a composite type, it is reached as that type's only output. */
function loadReference(links: GraphLinks, reference: string, { readImage }: Options): Node {
  const { file, types, type } = links
  if (type === undefined) return loadGraph(file, types, { readImage, output: reference })
  const probe = { ...(graphIn(file, type) as TypeJSON), outputs: { value: reference } }
  // The name is longer than any other, so it hides none.
  const probeName = `${Object.keys(file.types ?? {}).join()} probe`
  const blanks = [...inputsOfType(file, types, type)].filter(([, value]) => value !== undefined)
  const use = loadGraph({ ...file, types: { ...file.types, [probeName]: probe } }, types, {
    readImage,
    output: { ...Object.fromEntries(blanks), type: probeName },
  })
  return (use.type as Composite).outputs.get('value') as Node
}

function portTypeOf(links: GraphLinks, reference: string, options: Options): PortType {
  const node = loadReference(links, reference, options)
  if (node.kind !== 'vector') return node.kind
  const sizeIn = (dimensions: number): number =>
    knownSize(node) ?? sizeOf(compile(node, dimensions).main.result.type)
  if (options.dimensions === undefined && sizeIn(2) !== sizeIn(3))
    throw new InputError(
      `${show(reference)} has as many components as the point, but a group's input has a fixed size. Group it too, or give { dimensions }.`,
    )
  return `vec${sizeIn(options.dimensions ?? 2)}` as PortType
}

function checkMembers(links: GraphLinks, nodes: readonly string[]): Set<string> {
  if (!Array.isArray(nodes) || nodes.length === 0)
    throw new InputError(`group takes a list of one or more nodes' names, not ${show(nodes)}.`)
  for (const node of nodes) {
    if (links.has(node) && !links.isNode(node))
      throw new InputError(
        `${show(node)} is not a node, so it cannot be grouped. Leave it out, and it becomes an input of the group.`,
      )
    checkChoice('node', node, Object.keys(links.nodes))
  }
  return new Set(nodes)
}

/** Returns a copy of the document with the group in it, which has yet to be checked, and the group's name. */
export function groupNodes(
  links: GraphLinks,
  nodes: readonly string[],
  options: Options,
): { draft: GraphJSON; name: string } {
  const members = checkMembers(links, nodes)
  const name = chooseName(links, members, options.name)
  if (options.dimensions !== undefined)
    checkNumber('dimensions', options.dimensions, { min: 2, max: 4, whole: true })
  const entering = Object.keys(links.nodes)
    .filter((node) => members.has(node))
    .flatMap((member) => links.into(member))
    .filter(({ source }) => !members.has(source))
  for (const source of new Set(entering.map((link) => link.source)))
    if (links.isNode(source) && links.dependenciesOf(source).some((node) => members.has(node)))
      throw new InputError(
        `${show(source)} both reads the group and feeds it, which would be a cycle. Group it too.`,
      )
  const inputs = namePorts(
    entering.map(({ reference }) => reference),
    [...members, ...RESERVED_INPUTS],
  )
  const outputs = namePorts(referencesLeaving(links, members), [])

  const draft = structuredClone(links.file)
  const outerNodes = graphIn(draft, links.type).nodes
  const definition: TypeJSON = {
    inputs: Object.fromEntries(
      [...inputs].map(([reference, port]) => [
        port,
        { type: portTypeOf(links, reference, options) },
      ]),
    ),
    nodes: Object.fromEntries([...members].map((member) => [member, outerNodes[member]])),
    outputs: Object.fromEntries([...outputs].map(([reference, port]) => [port, reference])),
  }
  const inputNames = [...inputs.values()]
  for (const [member, entry] of Object.entries(definition.nodes)) {
    links.redirect(entry, member, ({ reference }) => inputs.get(reference), inputNames)
    put(outerNodes, member, undefined)
  }
  links.redirectAll(
    draft,
    ({ reference }) => {
      const output = outputs.get(reference)
      if (output === undefined) return undefined
      return outputs.size > 1 ? outputReference(links, name, output) : name
    },
    [name, ...[...outputs.values()].map((output) => `${name}.${output}`)],
  )
  const sources = [...inputs].map(([reference, port]) => [port, reference])
  put(outerNodes, name, { type: name, ...Object.fromEntries(sources) })
  draft.types = { ...draft.types, [name]: definition }
  return { draft, name }
}
