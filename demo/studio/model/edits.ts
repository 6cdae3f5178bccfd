/** Each edit takes a graph and gives a new one, or throws and says why not. */
import { editGraph, type FieldKind, type GraphEditor, type GraphJSON } from 'noiseloom'
import {
  allEntriesOf,
  BUILT_IN,
  type Entry,
  entriesIn,
  infoOf,
  LOADING,
  nodesIn,
  own,
  put,
  type Scope,
} from './graph.ts'
import {
  FORMULA_PORT,
  isFormula,
  type Link,
  linksIn,
  namesIn,
  redirect,
  relinked,
} from './links.ts'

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
export function rewritten(graph: GraphJSON, work: (draft: GraphJSON) => unknown): GraphJSON {
  const draft = structuredClone(graph)
  work(draft)
  return editGraph(draft, LOADING).toJSON()
}

export const isMask = ({ type, output = 'height' }: Entry): boolean =>
  !!BUILT_IN.get(type)?.hints?.isMask || (type === 'erosion' && output !== 'height')

/** The named output `height` moves with the main one. */
export const setOutput = (graph: GraphJSON, scope: Scope, name: string): GraphJSON =>
  edited(graph, scope, (steps) => {
    steps.setOutput(name)
    if (scope === undefined && own(graph.outputs, 'height') === graph.output && graph.output)
      steps.setOutput(name, 'height')
  })

/** Gives a node a file of its own in a bake, under `wanted`, or with nothing takes that away. */
export const nameOutput = (graph: GraphJSON, reference: string, wanted?: string): GraphJSON =>
  edited(graph, undefined, (steps) => {
    const { outputs = {}, output } = graph
    if (wanted !== undefined && (own(outputs, wanted) ?? reference) !== reference)
      throw new Error(`The output "${wanted}" is ${outputs[wanted]} already. Choose another name.`)
    if (!graph.outputs && output !== undefined && output !== reference && wanted !== 'height')
      steps.setOutput(output, 'height')
    for (const [name, source] of Object.entries(outputs))
      if (source === reference) steps.setOutput(undefined, name)
    if (wanted !== undefined) steps.setOutput(reference, wanted)
  })

/** A formula gets the name at its end. */
export function wire(
  graph: GraphJSON,
  scope: Scope,
  source: string,
  target: string,
  port: string,
): GraphJSON {
  const entry = own(nodesIn(graph, scope), target)
  if (!entry || !isFormula(graph, entry) || port !== FORMULA_PORT)
    return edited(graph, scope, (steps) => steps.link(source, target, port))
  if (!/^[A-Za-z_][\w.]*$/.test(source))
    throw new Error(`A formula cannot read "${source}". Use letters, digits and _ in its name.`)
  const { text = '0' } = entry
  return set(graph, scope, target, port, text === '0' ? source : `${text} + ${source}`)
}

/** When the output feeds a node that feeds nothing, that becomes the output; but not a mask. A colour is laid on the land. */
export function link(
  graph: GraphJSON,
  scope: Scope,
  source: string,
  target: string,
  port: string,
): GraphJSON {
  const linked = wire(graph, scope, source, target, port)
  const isEnd = !linksIn(graph, scope).some((other) => other.source === target)
  if (scope !== undefined || !isEnd || isMask(linked.nodes[target])) return linked
  const editor = editGraph(linked, LOADING)
  const [from, to] = [source, target].map((name) => editor.field<FieldKind>(name).kind)
  if (own(graph.outputs, 'color') === source && to === 'color')
    return edited(linked, scope, (steps) => steps.setOutput(target, 'color'))
  if (graph.output !== source) return linked
  if (from !== 'scalar' || to !== 'color') return setOutput(linked, scope, target)
  return own(graph.outputs, 'color') ? linked : nameOutput(linked, target, 'color')
}

export function unlink(
  graph: GraphJSON,
  scope: Scope,
  { source, target, port }: Omit<Link, 'reference'>,
): GraphJSON {
  const entry = own(nodesIn(graph, scope), target) as Entry
  if (typeof entry[port] === 'string' && !isFormula(graph, entry))
    return edited(graph, scope, (steps) => steps.unlink(target, port))
  const cut = relinked(graph, entriesIn(graph, scope), target, (other) =>
    other.source === source && other.port === port ? 0 : undefined,
  )
  return set(graph, scope, target, port, cut[port])
}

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

/** What read the node then reads what it read, if that is of a kind that will do. */
function bypass(graph: GraphJSON, scope: Scope, name: string): GraphJSON {
  const entry = entriesIn(graph, scope).get(name) as Entry
  const inputs = infoOf(graph, entry.type).inputs.map((input) => input.name)
  const read = linksIn(graph, scope).filter(
    ({ target, port }) => target === name && (inputs.includes(port) || isFormula(graph, entry)),
  )
  function through({ source, port }: Link): string | undefined {
    if (source !== name) return undefined
    // Layers are a chain of their own.
    if (entry.type === 'layerWeight')
      return read.find((other) => other.port === 'above' && port === 'above')?.reference
    return read[0]?.reference
  }
  try {
    return rewritten(graph, (draft) => {
      for (const [key, source] of Object.entries(scope === undefined ? (draft.outputs ?? {}) : {}))
        if (source === name && draft.output !== name) delete draft.outputs?.[key]
      redirect(draft, scope, through)
    })
  } catch {
    return graph
  }
}

function removeOne(given: GraphJSON, scope: Scope, name: string): GraphJSON {
  const graph = bypass(given, scope, name)
  if (own(nodesIn(graph, scope), name)) return edited(graph, scope, (steps) => steps.remove(name))
  if (scope !== undefined) return graph
  const unlinked = linksIn(graph, scope)
    .filter(({ source }) => source === name)
    .reduce((next, cut) => unlink(next, scope, cut), graph)
  return rewritten(unlinked, (draft) => {
    delete draft.params?.[name]
    if (draft.output === name) delete (draft as Partial<GraphJSON>).output
  })
}

export function remove(graph: GraphJSON, scope: Scope, names: readonly string[]): GraphJSON {
  const next = names.reduce((rest, name) => removeOne(rest, scope, name), graph)
  const { outputs = {}, ...plain } = next
  return Object.entries(outputs).every(([key, name]) => key === 'height' && name === next.output)
    ? plain
    : next
}

export function rename(graph: GraphJSON, scope: Scope, name: string, wanted: string): GraphJSON {
  const entries = entriesIn(graph, scope)
  if (!wanted || entries.has(wanted))
    throw new Error(`The name "${wanted}" is empty or taken. Choose another.`)
  const formula = [...entries].find(
    ([, entry]) => isFormula(graph, entry) && namesIn(entry.text).includes(wanted),
  )
  if (formula)
    throw new Error(
      `In the formula ${formula[0]}, "${wanted}" means something else. Choose another name.`,
    )
  return rewritten(graph, (draft) => {
    redirect(draft, scope, ({ reference, source }) =>
      source === name ? wanted + reference.slice(name.length) : undefined,
    )
    const home: Record<string, unknown> = own(nodesIn(draft, scope), name)
      ? nodesIn(draft, scope)
      : (draft.params ?? {})
    put(home, wanted, home[name])
    delete home[name]
    // A layer's file is called after it.
    if (
      scope === undefined &&
      own(draft.outputs, name) === wanted &&
      /^[\w-]+$/.test(wanted) &&
      !own(draft.outputs, wanted)
    )
      draft.outputs = Object.fromEntries(
        Object.entries(draft.outputs ?? {}).map(([key, source]) => [
          key === name && !['height', 'color'].includes(key) ? wanted : key,
          source,
        ]),
      )
  })
}

export const reseed = (graph: GraphJSON): GraphJSON =>
  rewritten(graph, (draft) => {
    const random = (low = 0, high = 99_999): number =>
      Math.floor(low + Math.random() * Math.min(high - low + 1, 100_000))
    const param = own(draft.params, 'seed')
    if (param)
      param.value = random(Math.max(param.min ?? 0, Math.min(param.max ?? 0, 0)), param.max)
    const isSeeded = (entry: Entry): boolean =>
      'seed' in infoOf(draft, entry.type).options &&
      (typeof entry.seed !== 'string' || !infoOf(draft, entry.type).options.seed.takesField)
    for (const entry of allEntriesOf(draft).filter(isSeeded)) entry.seed = random()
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
