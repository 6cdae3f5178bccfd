/**
 * The studio's edits. Each takes a graph and returns a new one, or throws the reason why it cannot.
 * They are built on the library's `editGraph`, and add the studio's own rules, such as which node
 * becomes the output.
 */
import { editGraph, type FieldKind, type GraphEditor, type GraphJSON } from 'noiseloom'
import {
  allEntriesOf,
  type Entry,
  entriesIn,
  getOwn,
  hintsOf,
  infoOf,
  LOAD_OPTIONS,
  nodesIn,
  type Scope,
  setOwn,
} from './graph.ts'
import {
  checkFormulaName,
  FORMULA_PORT,
  isFormula,
  type Link,
  linksIn,
  namesIn,
  relinked,
} from './links.ts'
import { sideOutputOf } from './simulations.ts'

type Steps = ReturnType<GraphEditor['open']>

/** Runs some of `editGraph`'s steps on a copy of the graph, in the given scope. */
export function edited(
  graph: GraphJSON,
  scope: Scope,
  work: (steps: Steps, editor: GraphEditor) => unknown,
): GraphJSON {
  const editor = editGraph(graph, LOAD_OPTIONS)
  work(scope === undefined ? editor : editor.open(scope), editor)
  return editor.toJSON()
}

/**
 * Changes a copy of the graph's data directly, and then checks it. It is for changes that
 * `editGraph` has no step for, or that are valid only once complete.
 */
export function rewritten(graph: GraphJSON, work: (draft: GraphJSON) => unknown): GraphJSON {
  const draft = structuredClone(graph)
  work(draft)
  return editGraph(draft, LOAD_OPTIONS).toJSON()
}

/** Whether a node describes its source, as a slope does, and is not a changed form of it. */
export const isMask = (graph: GraphJSON, entry: Entry): boolean =>
  !!hintsOf(graph, entry.type).isMask || !!sideOutputOf(graph, entry)

/** Sets the main output. The named output `height` follows, if it was the same node. */
export const setOutput = (graph: GraphJSON, scope: Scope, name: string): GraphJSON =>
  edited(graph, scope, (steps) => {
    steps.setOutput(name)
    if (scope === undefined && getOwn(graph.outputs, 'height') === graph.output && graph.output)
      steps.setOutput(name, 'height')
  })

/**
 * Makes a node a named output, which gets its own file in a bake. With no `wanted` name, it stops
 * being one.
 */
export const nameOutput = (graph: GraphJSON, reference: string, wanted?: string): GraphJSON =>
  edited(graph, undefined, (steps) => {
    const { outputs = {}, output } = graph
    if (wanted !== undefined && (getOwn(outputs, wanted) ?? reference) !== reference)
      throw new Error(`The output "${wanted}" is ${outputs[wanted]} already. Choose another name.`)
    if (!graph.outputs && output !== undefined && output !== reference && wanted !== 'height')
      steps.setOutput(output, 'height')
    for (const [name, source] of Object.entries(outputs))
      if (source === reference) steps.setOutput(undefined, name)
    if (wanted !== undefined) steps.setOutput(reference, wanted)
  })

/**
 * Links a source to a port, and nothing more. For a formula, that adds the source's name to the end
 * of its text.
 */
export function wire(
  graph: GraphJSON,
  scope: Scope,
  source: string,
  target: string,
  port: string,
): GraphJSON {
  const entry = getOwn(nodesIn(graph, scope), target)
  if (!entry || !isFormula(graph, entry) || port !== FORMULA_PORT)
    return edited(graph, scope, (steps) => steps.link(source, target, port))
  if (!/^[A-Za-z_][\w.]*$/.test(source))
    throw new Error(`A formula cannot read "${source}". Use letters, digits and _ in its name.`)
  const { text = '0' } = entry
  return set(graph, scope, target, port, text === '0' ? source : `${text} + ${source}`)
}

/**
 * Links a source to a port, and moves the output along. If the source was the output and nothing
 * reads the target, the target becomes the output, unless it is a mask. If it turns heights into a
 * colour, it becomes the output `color` instead.
 */
export function link(
  graph: GraphJSON,
  scope: Scope,
  source: string,
  target: string,
  port: string,
): GraphJSON {
  const linked = wire(graph, scope, source, target, port)
  const isEnd = !linksIn(graph, scope).some((other) => other.source === target)
  if (scope !== undefined || !isEnd || isMask(linked, linked.nodes[target])) return linked
  const editor = editGraph(linked, LOAD_OPTIONS)
  const [from, to] = [source, target].map((name) => editor.field<FieldKind>(name).kind)
  if (getOwn(graph.outputs, 'color') === source && to === 'color')
    return edited(linked, scope, (steps) => steps.setOutput(target, 'color'))
  if (graph.output !== source) return linked
  if (from !== 'scalar' || to !== 'color') return setOutput(linked, scope, target)
  return getOwn(graph.outputs, 'color') ? linked : nameOutput(linked, target, 'color')
}

export function unlink(
  graph: GraphJSON,
  scope: Scope,
  { source, target, port }: Omit<Link, 'reference'>,
): GraphJSON {
  const entry = getOwn(nodesIn(graph, scope), target) as Entry
  if (typeof entry[port] === 'string' && !isFormula(graph, entry))
    return edited(graph, scope, (steps) => steps.unlink(target, port))
  const cut = relinked(graph, entriesIn(graph, scope), target, (other) =>
    other.source === source && other.port === port ? 0 : undefined,
  )
  return set(graph, scope, target, port, cut[port])
}

/** Sets one setting of a node or of a param. */
export const set = (
  graph: GraphJSON,
  scope: Scope,
  name: string,
  key: string,
  value: unknown,
): GraphJSON =>
  edited(graph, scope, (steps, editor) => {
    const param = scope === undefined && getOwn(graph.params, name)
    if (param) editor.setParam(name, { ...param, [key]: value })
    else steps.set(name, key, value)
  })

/** The studio finds a formula's wires by a pattern, which misses the names that need quotes. */
function checkFormulasCanRead(graph: GraphJSON, scope: Scope, node: string, instead: string): void {
  const entries = entriesIn(graph, scope)
  const isReadByFormula = linksIn(graph, scope).some(
    ({ source, target }) => source === node && isFormula(graph, entries.get(target) as Entry),
  )
  if (isReadByFormula) checkFormulaName(instead)
}

/** Links the readers of a node that is about to be deleted to what it reads, where the kinds allow. */
function closeChain(given: GraphJSON, scope: Scope, name: string): GraphJSON {
  const entry = entriesIn(given, scope).get(name) as Entry
  // A named output goes with its node, and does not pass to the node's source.
  const graph = edited(given, scope, (steps) => {
    if (scope !== undefined || given.output === name) return
    for (const [key, source] of Object.entries(given.outputs ?? {}))
      if (source === name) steps.setOutput(undefined, key)
  })
  const links = linksIn(graph, scope)
  const incoming = links.filter(({ target }) => target === name)
  if (incoming.length === 0) return graph
  try {
    return edited(graph, scope, (steps) => {
      if (!hintsOf(graph, entry.type).isLayer) {
        checkFormulasCanRead(graph, scope, name, incoming[0].reference)
        return steps.bypass(name)
      }
      // Layers form a chain of their own, and only that one is closed.
      const above = incoming.find(({ port }) => port === 'above')
      for (const { source, target, port } of links)
        if (above && source === name && port === 'above') steps.link(above.reference, target, port)
    })
  } catch {
    return graph
  }
}

function removeOne(given: GraphJSON, scope: Scope, name: string): GraphJSON {
  const graph = closeChain(given, scope, name)
  if (getOwn(nodesIn(graph, scope), name))
    return edited(graph, scope, (steps) => steps.remove(name))
  if (scope !== undefined) return graph
  const unlinked = linksIn(graph, scope)
    .filter(({ source }) => source === name)
    .reduce((next, cut) => unlink(next, scope, cut), graph)
  return rewritten(unlinked, (draft) => {
    delete draft.params?.[name]
    if (draft.output === name) delete (draft as Partial<GraphJSON>).output
  })
}

/**
 * Deletes nodes and params, and closes the chains that they were in. The named outputs go too if
 * only `height` is left.
 */
export function remove(graph: GraphJSON, scope: Scope, names: readonly string[]): GraphJSON {
  const next = names.reduce((rest, name) => removeOne(rest, scope, name), graph)
  const { outputs = {}, lengths: _, ...plain } = next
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
  checkFormulasCanRead(graph, scope, name, wanted)
  const renamed = edited(graph, scope, (steps) => steps.rename(name, wanted))
  return scope === undefined ? withOutputRenamed(renamed, name, wanted) : renamed
}

/** An output that was called after its node, as a layer's is, takes the node's new name and keeps its order. */
function withOutputRenamed(graph: GraphJSON, oldName: string, newName: string): GraphJSON {
  const { outputs = {} } = graph
  const follows =
    getOwn(outputs, oldName) === newName &&
    !['height', 'color'].includes(oldName) &&
    /^[\w-]+$/.test(newName) &&
    !getOwn(outputs, newName)
  if (!follows) return graph
  const follow = (key: string): string => (key === oldName ? newName : key)
  const renamed = Object.entries(outputs).map(([key, source]) => [follow(key), source])
  return rewritten(graph, (draft) => {
    draft.outputs = Object.fromEntries(renamed)
    draft.lengths &&= draft.lengths.map(follow)
  })
}

/** Makes the selected nodes a group. Params and inputs among them stay outside it. */
export function group(
  graph: GraphJSON,
  scope: Scope,
  selected: readonly string[],
  name: string,
): GraphJSON {
  const members = selected.filter((member) => getOwn(nodesIn(graph, scope), member))
  if (members.length === 0)
    throw new Error('Select the nodes to group: drag round them with Shift held.')
  return edited(graph, scope, (steps) => steps.group(members, { name, dimensions: 2 }))
}

/** Gives a new random seed to the param `seed`, and to every node whose seed is not linked. */
export const reseed = (graph: GraphJSON): GraphJSON =>
  rewritten(graph, (draft) => {
    const random = (low = 0, high = 99_999): number =>
      Math.floor(low + Math.random() * Math.min(high - low + 1, 100_000))
    const param = getOwn(draft.params, 'seed')
    if (param)
      param.value = random(Math.max(param.min ?? 0, Math.min(param.max ?? 0, 0)), param.max)
    const isSeeded = (entry: Entry): boolean =>
      'seed' in infoOf(draft, entry.type).options &&
      (typeof entry.seed !== 'string' || !infoOf(draft, entry.type).options.seed.takesField)
    for (const entry of allEntriesOf(draft).filter(isSeeded)) entry.seed = random()
  })

/**
 * Takes out what a broken graph's error points at: a setting, or else the whole node, which becomes
 * a constant.
 */
export function repair(
  graph: GraphJSON,
  scope: Scope,
  name: string,
  key: string | undefined,
): GraphJSON {
  const draft = structuredClone(graph)
  const entry = getOwn(nodesIn(draft, scope), name) as Entry
  const isInput = infoOf(draft, entry.type).inputs.some((input) => input.name === key)
  if (key !== undefined && isInput && entry[key] !== 0) entry[key] = 0
  else if (key !== undefined && key !== 'type' && !isInput && key in entry) delete entry[key]
  else setOwn(nodesIn(draft, scope), name, { type: 'constant' })
  return draft
}
