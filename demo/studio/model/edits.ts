/** Each edit takes a graph and gives a new one, or throws and says why not. */
import { editGraph, type GraphEditor, type GraphJSON, sampler } from 'noiseloom'
import {
  type Entry,
  entriesIn,
  freeName,
  infoOf,
  LOADING,
  linksIn,
  nodesIn,
  outputsIn,
  own,
  portsOf,
  put,
  type Scope,
  sourceOf,
} from './graph.ts'
import { fieldsIn } from './inside.ts'

type Steps = ReturnType<GraphEditor['open']>

export function edited(
  graph: GraphJSON,
  scope: Scope,
  work: (steps: Steps, editor: GraphEditor) => unknown,
): GraphJSON {
  const editor = editGraph(graph, LOADING)
  work(scope === undefined ? editor : editor.open(scope), editor)
  return editor.toJSON()
}

/** For a change that takes several steps at once. */
function rewritten(graph: GraphJSON, work: (draft: GraphJSON) => unknown): GraphJSON {
  const draft = structuredClone(graph)
  work(draft)
  return editGraph(draft, LOADING).toJSON()
}

export const add = (graph: GraphJSON, scope: Scope, type: string, name: string): GraphJSON =>
  edited(graph, scope, (steps, editor) => {
    if (type === 'param') return editor.setParam(name, { value: 0.5 })
    steps.add(type, { name })
    return scope === undefined && graph.output === undefined && steps.setOutput(name)
  })

/** When the output feeds a node that feeds nothing, that node becomes the output. */
export const link = (
  graph: GraphJSON,
  scope: Scope,
  source: string,
  target: string,
  port: string,
): GraphJSON =>
  edited(graph, scope, (steps) => {
    steps.link(source, target, port)
    const isEnd = !linksIn(graph, scope).some((other) => other.source === target)
    if (scope === undefined && graph.output === source && isEnd) steps.setOutput(target)
  })

export const set = (
  graph: GraphJSON,
  scope: Scope,
  name: string,
  key: string,
  value: unknown,
): GraphJSON =>
  edited(graph, scope, (steps, editor) => {
    const param = scope === undefined && own(graph.params, name)
    if (param) editor.setParam(name, { ...param, [key]: value })
    else steps.set(name, key, value)
  })

export function remove(graph: GraphJSON, scope: Scope, names: readonly string[]): GraphJSON {
  const unlinked = edited(graph, scope, (steps) => {
    for (const { source, target, port } of linksIn(graph, scope))
      if (names.includes(source)) steps.unlink(target, port)
    for (const name of names) if (own(nodesIn(graph, scope), name)) steps.remove(name)
  })
  return rewritten(unlinked, (draft) => {
    if (scope !== undefined) return
    for (const name of names) delete draft.params?.[name]
    const fallback = linksIn(graph, scope).find(
      ({ source, target }) => target === graph.output && own(draft.nodes, source),
    )
    if (names.includes(graph.output)) draft.output = fallback?.source as string
  })
}

/** Points every reference to `from` at `to`. */
function redirect(
  draft: GraphJSON,
  scope: Scope,
  from: (reference: string) => string | undefined,
): void {
  for (const entry of Object.values(nodesIn(draft, scope)))
    for (const port of portsOf(draft, entry.type))
      if (typeof entry[port] === 'string') entry[port] = from(entry[port]) ?? entry[port]
  const outputs = scope === undefined ? draft : (own(draft.types, scope)?.outputs ?? {})
  for (const [key, reference] of Object.entries(outputs))
    if (typeof reference === 'string') put(outputs, key, from(reference) ?? reference)
}

export function rename(graph: GraphJSON, scope: Scope, name: string, wanted: string): GraphJSON {
  const entries = entriesIn(graph, scope)
  if (!wanted || entries.has(wanted))
    throw new Error(`The name "${wanted}" is empty or taken. Choose another.`)
  return rewritten(graph, (draft) => {
    const home: Record<string, unknown> = own(nodesIn(draft, scope), name)
      ? nodesIn(draft, scope)
      : (draft.params ?? {})
    put(home, wanted, home[name])
    delete home[name]
    redirect(draft, scope, (reference) =>
      sourceOf(entries, reference) === name ? wanted + reference.slice(name.length) : undefined,
    )
  })
}

/** Links among the pasted nodes follow them. Others stay if their source is here. Gives the new names too. */
export function paste(
  graph: GraphJSON,
  scope: Scope,
  clip: GraphJSON,
): [GraphJSON, Map<string, string>] {
  const entries = entriesIn(graph, scope)
  const taken = new Set(entries.keys())
  const names = new Map<string, string>()
  for (const name of Object.keys(clip.nodes))
    names.set(
      name,
      freeName(name, (other) => taken.has(other)),
    ) && taken.add(names.get(name) as string)
  const start = clip.types ? { ...graph, types: { ...clip.types, ...graph.types } } : graph
  const links = linksIn(clip, undefined)
  const next = edited(start, scope, (steps) => {
    for (const [name, { type, ...settings }] of Object.entries(clip.nodes)) {
      const isLoose = ([key, value]: [string, unknown]): boolean =>
        typeof value === 'string' &&
        portsOf(start, type).includes(key) &&
        sourceOf(entries, value) === undefined
      steps.add(type, {
        ...Object.fromEntries(Object.entries(settings).filter((pair) => !isLoose(pair))),
        name: names.get(name),
      })
    }
    for (const { reference, source, target, port } of links)
      steps.link(
        names.get(source) + reference.slice(source.length),
        names.get(target) as string,
        port,
      )
    if (scope === undefined && graph.output === undefined)
      steps.setOutput([...names.values()].at(-1) as string)
  })
  return [next, names]
}

/** Makes the nodes a composite type, and puts one node of that type in their place. */
export function group(
  graph: GraphJSON,
  scope: Scope,
  chosen: readonly string[],
  name: string,
): GraphJSON {
  const members = chosen.filter((member) => own(nodesIn(graph, scope), member))
  if (members.length === 0)
    throw new Error('Select the nodes to group: drag round them with Shift held.')
  const links = linksIn(graph, scope)
  const crossing = (isInward: boolean) =>
    links.filter(
      ({ source, target }) =>
        members.includes(source) !== isInward && members.includes(target) === isInward,
    )
  const ends = members.filter(
    (member) =>
      outputsIn(graph, scope).includes(member) || !links.some(({ source }) => source === member),
  )
  const fieldAt = fieldsIn(graph, scope)
  const portsFor = (
    references: string[],
    isTaken: (port: string) => boolean,
  ): Map<string, string> => {
    const ports = new Map<string, string>()
    for (const reference of new Set(references))
      ports.set(
        reference,
        freeName(
          reference.replaceAll('.', '_'),
          (port) => isTaken(port) || [...ports.values()].includes(port),
        ),
      )
    return ports
  }
  const inputs = portsFor(
    crossing(true).map(({ reference }) => reference),
    (port) => [...members, 'type', 'name', 'output', '__proto__'].includes(port),
  )
  const outputs = portsFor(
    [...crossing(false).map(({ reference }) => reference), ...ends],
    () => false,
  )

  function typeOf(reference: string): string {
    const field = fieldAt(reference)
    return field.kind === 'vector' ? `vec${[sampler(field)(0, 0)].flat().length}` : field.kind
  }

  return rewritten(graph, (draft) => {
    const nodes = nodesIn(draft, scope)
    for (const { reference, target, port } of crossing(true))
      nodes[target][port] = inputs.get(reference)
    const definition = {
      inputs: Object.fromEntries(
        [...inputs].map(([reference, port]) => [port, { type: typeOf(reference) }]),
      ),
      nodes: Object.fromEntries(members.map((member) => [member, nodes[member]])),
      outputs: Object.fromEntries([...outputs].map(([reference, port]) => [port, reference])),
    }
    for (const member of members) delete nodes[member]
    redirect(draft, scope, (reference) =>
      !outputs.has(reference)
        ? undefined
        : outputs.size > 1
          ? `${name}.${outputs.get(reference)}`
          : name,
    )
    draft.types = { ...draft.types, [name]: definition as NonNullable<GraphJSON['types']>[string] }
    put(nodes, name, {
      type: name,
      ...Object.fromEntries([...inputs].map(([reference, port]) => [port, reference])),
    })
  })
}

export const reseed = (graph: GraphJSON): GraphJSON =>
  rewritten(graph, (draft) => {
    const random = (low = 0, high = 99_999): number =>
      Math.floor(low + Math.random() * Math.min(high - low + 1, 100_000))
    const param = own(draft.params, 'seed')
    if (param) param.value = random(param.min, param.max)
    const entries = [draft, ...Object.values(draft.types ?? {})].flatMap(({ nodes }) =>
      Object.values(nodes),
    )
    const isSeeded = (entry: Entry): boolean =>
      'seed' in infoOf(draft, entry.type).options &&
      (typeof entry.seed !== 'string' || !infoOf(draft, entry.type).options.seed.takesField)
    for (const entry of entries.filter(isSeeded)) entry.seed = random()
  })

/** Takes out what a broken graph's error points at: a setting, or else the node. */
export function repair(
  graph: GraphJSON,
  scope: Scope,
  name: string,
  key: string | undefined,
): GraphJSON {
  const draft = structuredClone(graph)
  const entry = own(nodesIn(draft, scope), name) as Entry
  const isInput = infoOf(draft, entry.type).inputs.some((input) => input.name === key)
  if (key !== undefined && isInput && entry[key] !== 0) entry[key] = 0
  else if (key !== undefined && key !== 'type' && !isInput && key in entry) delete entry[key]
  else put(nodesIn(draft, scope), name, { type: 'constant' })
  return draft
}
