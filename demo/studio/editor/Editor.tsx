/** The graph editor: the board, its toolbar, and the search for a node to add. */
import { ReactFlowProvider, useReactFlow } from '@xyflow/react'
import { type ReactElement, useRef, useState } from 'react'
import * as actions from '../model/actions.ts'
import type { Wiring } from '../model/adding.ts'
import { CARD, CARD_SPACING, type Point } from '../model/card-layout.ts'
import { entriesIn, getOwn, outletsOf } from '../model/graph.ts'
import { linksIn } from '../model/links.ts'
import { current, keyOf, useStudio } from '../model/state.ts'
import { enter, select } from '../model/store.ts'
import { CARD_THUMBNAIL_SIZE, thumbnailOf } from '../model/thumbnails.ts'
import { useKeys } from '../panels/keys.ts'
import { Board, FIT_VIEW } from './Board.tsx'
import { NodeSearch } from './NodeSearch.tsx'

export function openGroup(name: string): void {
  const { graph, scope } = current()
  const type = entriesIn(graph, scope).get(name)?.type ?? ''
  if (getOwn(graph.types, type)) enter(type)
}

/** Where a new node will go and how it will be linked, while the user chooses its type. */
interface PendingNode {
  readonly near: Point
  readonly wiring?: Wiring
}

/**
 * Adds the range of the source's values to a wiring, so that the new node's thresholds can be
 * fitted to it.
 */
async function withValueRange(wiring?: Wiring): Promise<Wiring | undefined> {
  if (!wiring || !('source' in wiring)) return wiring
  const { graph, images, scope } = current()
  const { valueRange } = await thumbnailOf({
    graph,
    images,
    scope,
    node: wiring.source,
    size: CARD_THUMBNAIL_SIZE,
  })
  return { ...wiring, valueRange }
}

function Workspace(): ReactElement {
  const { graph, scope, positions, selected } = useStudio()
  const flow = useReactFlow()
  const frame = useRef<HTMLElement>(null)
  const [pending, setPending] = useState<PendingNode>()
  const box = (): DOMRect => (frame.current as HTMLElement).getBoundingClientRect()
  /** Fits the board to its cards, a frame later so that they have moved first. */
  const showAll = (): unknown => requestAnimationFrame(() => flow.fitView(FIT_VIEW))

  function startAdding(): void {
    const [node] = selected
    const beside = selected.length === 1 && positions[keyOf(scope, node)]
    const entry = entriesIn(graph, scope).get(node)
    const [outlet] = outletsOf(graph, entry)
    const source = outlet && !entry?.output ? `${node}.${outlet}` : node
    const { x, y, width, height } = box()
    const middle = flow.screenToFlowPosition({ x: x + width / 4, y: y + height / 2 })
    setPending(
      beside
        ? {
            near: { x: beside.x + CARD_SPACING.x, y: beside.y },
            wiring: { source, isInserted: true },
          }
        : { near: { x: middle.x - CARD.width / 2, y: middle.y - CARD.height / 2 } },
    )
  }

  async function add(type: string, { near, wiring }: PendingNode): Promise<void> {
    actions.addNode(type, near, await withValueRange(wiring))
    const added = current().positions[keyOf(scope, current().selected[0])]
    if (!added || !frame.current) return
    const end = flow.flowToScreenPosition({ x: added.x + CARD.width, y: added.y + CARD.height })
    const isFed = linksIn(current().graph, scope).some(
      ({ source }) => source === current().selected[0],
    )
    if (isFed || end.x > box().right || end.y > box().bottom) showAll()
  }

  function tidy(): void {
    actions.tidy()
    showAll()
  }

  useKeys({
    a: startAdding,
    l: tidy,
    'mod+g': actions.groupSelected,
    'mod+a': () => select([...entriesIn(graph, scope).keys()]),
  })

  return (
    <section className="editor" aria-label="Graph" ref={frame}>
      <div className="tools">
        <button type="button" className="primary" title="A" onClick={startAdding}>
          Add node
        </button>
        <button type="button" title="L" onClick={tidy}>
          Tidy
        </button>
        <button
          type="button"
          title="Ctrl+G"
          disabled={selected.length === 0}
          onClick={actions.groupSelected}
        >
          Group
        </button>
        {scope !== undefined && (
          <>
            <button type="button" onClick={() => enter(undefined)}>
              Back to the graph
            </button>
            <span>
              Inside <b>{scope}</b>
            </span>
          </>
        )}
      </div>
      <Board onOpen={openGroup} onLooseWire={(near, wiring) => setPending({ near, wiring })} />
      {entriesIn(graph, scope).size === 0 && (
        <p className="message">
          Press A to add a source such as simplex, drop a heightmap, or open the gallery.
        </p>
      )}
      {pending && (
        <NodeSearch onPick={(type) => add(type, pending)} onClose={() => setPending(undefined)} />
      )}
    </section>
  )
}

/**
 * The key gives each document and each group a fresh board, with no zoom or drag left from the
 * last.
 */
export function Editor(): ReactElement {
  const { documentId, scope } = useStudio()
  return (
    <ReactFlowProvider key={JSON.stringify([documentId, scope])}>
      <Workspace />
    </ReactFlowProvider>
  )
}
