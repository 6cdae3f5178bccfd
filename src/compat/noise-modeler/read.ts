/** Reads Noise Modeler's `.nm.json` files. Each of its user types becomes a composite type. */

import { checkChoice, checkOptionNames, suggest } from '../../base/checks.ts'
import { show } from '../../base/errors.ts'
import { compositeType, type Port, portNode } from '../../graph/composite.ts'
import { createNode } from '../../graph/define.ts'
import { type Field, isNode, type Node, type Value } from '../../graph/field.ts'
import { unquoted } from '../../graph/file/errors.ts'
import { constant, position } from '../../nodes/index.ts'
import { chosen, type Imported, type Item, readJSON } from '../foreign-json.ts'
import { worded } from '../foreign-notes.ts'
import { builtIns, joined, type ModuleType, type Signal } from './builtins.ts'
import { modelerNotes, terrainNotes } from './notes.ts'

/** Limits recursion, so that a deeply nested file gets a clear error. */
const MAX_NESTED_TYPES = 64
const SIZES = ['1f', '2f', '3f', '4f']

/** The outputs of the modules read so far, by module name and then by output name. */
type Signals = Map<string, Record<string, Signal>>

function addUnique<T>(known: Map<string, T>, nameItem: Item, make: (name: string) => T): void {
  const name = nameItem.required().string()
  if (known.has(name) || !name)
    nameItem.fail(`The name ${show(name)} is ${name ? 'already in use' : 'empty'}. Choose another.`)
  known.set(name, make(name))
}

/** Reads an input's value: a reference such as "module.output", a list of numbers, or a number. */
function signalOf(item: Item, modules: Signals): Signal {
  const reference = item.type === 'string' ? item.string() : undefined
  if (
    reference === undefined ||
    (unquoted(reference) !== reference && !modules.has(reference.split('.')[0]))
  ) {
    const numbers = (item.type === 'array' ? item.items() : [item.required()]).map((part) =>
      part.required().number(),
    )
    if (numbers.length < 1 || numbers.length > 4)
      item.fail(`This has ${numbers.length} numbers. Give one to four.`)
    return { value: joined(numbers), size: numbers.length }
  }
  const [name, ...rest] = reference.split('.')
  const outputs =
    modules.get(name) ??
    item.fail(`There is no module ${show(name)} before this one. ${suggest(name, modules.keys())}`)
  return outputs[
    item.located(() =>
      checkChoice(`output of ${show(name)} called`, rest.join('.'), Object.keys(outputs)),
    )
  ]
}

/** Connects one module's inputs, and returns its outputs. */
function moduleOf(
  entry: Item,
  name: string,
  type: ModuleType,
  modules: Signals,
): Record<string, Signal> {
  const links = new Map(entry.member('inputs').entries())
  for (const [key, item] of links)
    item.located(() =>
      checkChoice(
        'input',
        key,
        type.inputs.map(([input]) => input),
      ),
    )
  const values = type.inputs.map(([key, defaults]) => {
    const item = links.get(key)
    const { value, size } = item
      ? signalOf(item, modules)
      : { value: joined(defaults), size: defaults.length }
    return size === defaults.length
      ? value
      : (item as Item).fail(
          `This input has ${defaults.length} components, and is given ${size}. Use mux or demux.`,
        )
  })
  return entry.located(() => type.outputs(values, name))
}

/** Reads a type that the file defines. `typeOf` resolves the types of its modules. */
function userType(entry: Item, name: string, typeOf: (reference: Item) => ModuleType): ModuleType {
  const sizes = new Map<string, number>()
  for (const input of entry.member('inputs').items()) {
    const sizeItem = input.member('type').required()
    addUnique(
      sizes,
      input.member('name'),
      () =>
        SIZES.indexOf(
          sizeItem.located(() => checkChoice('signal type', sizeItem.string(), SIZES)),
        ) + 1,
    )
  }
  // These names are reserved in our nodes' arguments, so they get an underscore.
  const keyOf = (input: string): string =>
    /^(type|name|output|__proto__)_*$/.test(input) ? `${input}_` : input
  const ports = new Map(
    [...sizes].map(([input, size]): [string, Port] => [
      keyOf(input),
      size > 1 ? { type: `vec${size as 2}`, default: new Array(size).fill(0) } : { default: 0 },
    ]),
  )
  const inputSignals = [...sizes].map(([input, size]) => [
    input,
    { value: portNode(keyOf(input), ports.get(keyOf(input)) as Port), size },
  ])
  const modules: Signals = new Map([['inputs', Object.fromEntries(inputSignals)]])
  for (const module of entry.member('modules').required().items()) {
    addUnique(modules, module.member('name'), (moduleName) =>
      moduleOf(module, moduleName, typeOf(module.member('type').required()), modules),
    )
  }
  const outputs = new Map<string, Signal>()
  for (const output of entry.member('outputs').items())
    addUnique(outputs, output.member('name'), () => signalOf(output.member('source'), modules))

  const asNode = (value: Value): Node => (isNode(value) ? value : constant(value as number)) as Node
  const nodes = new Map([...outputs].map(([key, { value }]) => [key, asNode(value)]))
  const type =
    outputs.size > 0
      ? entry.located(() => compositeType(name, entry.member('description').string(), ports, nodes))
      : undefined
  return {
    inputs: [...sizes].map(([input, size]) => [input, new Array(size).fill(0)]),
    outputs(values, moduleName) {
      const args = Object.fromEntries(
        values.map((value, index) => [[...ports.keys()][index], value]),
      )
      const signals = [...outputs].map(([output, { size }]) => [
        output,
        { value: type && createNode(type, { ...args, output, name: moduleName }), size },
      ])
      return Object.fromEntries(signals)
    },
  }
}

export function importNoiseModeler(root: Item): Imported {
  const known = builtIns()
  const entries = new Map<string, Item>()
  for (const entry of root.member('moduleTypes').required().items()) {
    addUnique(entries, entry.member('name'), (name) =>
      known.has(name) ? entry.fail(`${show(name)} is a built-in type. Rename this one.`) : entry,
    )
  }
  // The chain of types being read, for detecting cycles.
  const unfinished: string[] = []
  function typeOf(reference: Item): ModuleType {
    const name = reference.located(() =>
      checkChoice('type', reference.string(), [...entries.keys(), ...known.keys()]),
    )
    if (known.has(name)) return known.get(name) as ModuleType
    if (unfinished.includes(name)) {
      reference.fail(
        `The type ${show(name)} contains itself: ${[...unfinished.slice(unfinished.indexOf(name)), name].join(' → ')}. Remove one of those modules.`,
      )
    }
    if (unfinished.push(name) > MAX_NESTED_TYPES)
      reference.fail(`Types nest over ${MAX_NESTED_TYPES} deep here. Nest them less.`)
    const type = userType(entries.get(name) as Item, name, typeOf)
    unfinished.pop()
    known.set(name, type)
    return type
  }
  const fields = [...entries].map(([name, entry]) => {
    const type = typeOf(entry.member('name'))
    function asField(): Node {
      const [first] = Object.values(
        type.outputs(type.inputs[0]?.[1].length === 2 ? [position()] : [], name),
      )
      return (
        (first?.value as Node) ??
        entry.fail(`The type ${show(name)} has no output. Give it one, or pick another type.`)
      )
    }
    return [name, asField] as const
  })
  const notes = worded(modelerNotes(root))
  return {
    fields: new Map(fields),
    defaultName: fields[0]?.[0],
    notes: (name) => [...worded(terrainNotes(entries.get(name) as Item)), ...notes],
  }
}

/**
 * Reads the text of a Noise Modeler `.nm.json` file. Returns the first output of a type, with the
 * position as that type's first input. The option `output` names the type; by default it is the
 * first.
 */
export function fromNoiseModeler(text: string, options: { readonly output?: string } = {}): Field {
  checkOptionNames('fromNoiseModeler', options, ['output'])
  return chosen(importNoiseModeler(readJSON(text)), 'type', options.output) as Field
}
