/** What the buttons and the keys do. */
import * as edits from './edits.ts'
import { download, graphFrom, LINK_MARK, linkTo, textOf, textOfLink } from './files.ts'
import { BUILT_IN, entriesIn, freeName, nodesIn, own } from './graph.ts'
import { arrange, CARD, type Point } from './layout.ts'
import { attempt, commit, current, keyOf, open, update } from './store.ts'

export const addNode = (type: string, near: Point): void =>
  attempt(({ graph, scope, positions }) => {
    const entries = entriesIn(graph, scope)
    const name = freeName(type, (other) => entries.has(other))
    const others = [...entries.keys()].map((other) => positions[keyOf(scope, other)])
    const point = { ...near }
    while (
      others.some(
        ({ x, y }) =>
          Math.abs(x - point.x) < CARD.width + 30 && Math.abs(y - point.y) < CARD.height + 20,
      )
    )
      point.x += 20
    commit(
      {
        graph: edits.add(graph, scope, type, name),
        positions: { ...positions, [keyOf(scope, name)]: point },
      },
      { selected: [name] },
    )
  })

export const link = (source: string, target: string, port: string): void =>
  attempt(
    ({ graph, scope }) => commit({ graph: edits.link(graph, scope, source, target, port) }),
    target,
  )

export const unlink = (target: string, port: string): void =>
  attempt(
    ({ graph, scope }) =>
      commit({ graph: edits.edited(graph, scope, (steps) => steps.unlink(target, port)) }),
    target,
  )

export const setValue = (name: string, key: string, value: unknown, gesture?: unknown): void =>
  attempt(
    ({ graph, scope }) => commit({ graph: edits.set(graph, scope, name, key, value) }, {}, gesture),
    name,
  )

export const makeOutput = (name: string): void =>
  attempt(
    ({ graph, scope }) =>
      commit({ graph: edits.edited(graph, scope, (steps) => steps.setOutput(name)) }),
    name,
  )

export const rename = (name: string, wanted: string): void =>
  attempt(({ graph, scope, positions }) => {
    const moved = { ...positions, [keyOf(scope, wanted)]: positions[keyOf(scope, name)] }
    commit(
      { graph: edits.rename(graph, scope, name, wanted), positions: moved },
      { selected: [wanted] },
    )
  }, name)

export const removeSelected = (): void =>
  attempt(
    ({ graph, scope, selected }) =>
      selected.length > 0 && commit({ graph: edits.remove(graph, scope, selected) }),
    current().selected[0],
  )

export const groupSelected = (): void =>
  attempt(({ graph, scope, selected, positions }) => {
    const name = freeName(
      'group',
      (other) =>
        BUILT_IN.has(other) || entriesIn(graph, scope).has(other) || !!own(graph.types, other),
    )
    const moved = { ...positions, [keyOf(scope, name)]: positions[keyOf(scope, selected[0])] }
    commit(
      { graph: edits.group(graph, scope, selected, name), positions: moved },
      { selected: [name] },
    )
  }, current().selected[0])

export function tidy(): void {
  const { graph, scope, positions } = current()
  const arranged = [...arrange(graph, scope)].map(([name, point]) => [keyOf(scope, name), point])
  commit({ positions: { ...positions, ...Object.fromEntries(arranged) } })
}

export const reseed = (): void => attempt(({ graph }) => commit({ graph: edits.reseed(graph) }))

export function repair(): void {
  const { graph, problem } = current()
  if (problem?.place) commit({ graph: edits.repair(graph, ...problem.place, problem.key) })
}

/** The selected nodes, as the text of a graph file. */
export function copied(): string | undefined {
  const { graph, scope, selected } = current()
  const nodes = Object.entries(nodesIn(graph, scope)).filter(([name]) => selected.includes(name))
  return nodes.length > 0
    ? JSON.stringify({ format: 1, types: graph.types, nodes: Object.fromEntries(nodes) })
    : undefined
}

export const paste = (text: string): void =>
  attempt(({ graph, scope, positions }) => {
    const [next, names] = edits.paste(graph, scope, graphFrom(text))
    const beside = [...names].flatMap(([old, name]) => {
      const point = positions[keyOf(scope, old)]
      return point ? [[keyOf(scope, name), { x: point.x + 24, y: point.y + CARD.height + 20 }]] : []
    })
    commit(
      { graph: next, positions: { ...positions, ...Object.fromEntries(beside) } },
      { selected: [...names.values()] },
    )
  })

export async function openFile(file: File): Promise<void> {
  try {
    open(graphFrom(await textOf(file)))
  } catch (error) {
    update({ problem: { message: `${file.name}: ${(error as Error).message}` } })
  }
}

export function openLink(): void {
  const { hash } = location
  if (!hash.startsWith(LINK_MARK)) return
  // Or a reload would undo the edits that follow.
  history.replaceState(null, '', location.pathname + location.search)
  attempt(() => open(graphFrom(textOfLink(hash))))
}

export const save = (): void =>
  download('world.json', [`${JSON.stringify(current().graph, null, 2)}\n`])

export async function copy(text: string, what: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
    update({ notice: `Copied ${what}.` })
  } catch {
    prompt(`Copy ${what} from here:`, text)
  }
}

export const share = (): Promise<void> =>
  copy(linkTo(current().graph), 'a link that holds the graph')
