import { ReactFlowProvider, useReactFlow } from '@xyflow/react'
import { type ReactElement, useRef, useState } from 'react'
import * as actions from '../model/actions.ts'
import type { Wiring } from '../model/adding.ts'
import { CARD, PITCH, type Point } from '../model/card-layout.ts'
import { entriesIn, outletsOf, own } from '../model/graph.ts'
import { linksIn } from '../model/links.ts'
import { current, keyOf, useStudio } from '../model/state.ts'
import { enter, select } from '../model/store.ts'
import { CARD_PICTURE, thumbnailOf } from '../model/thumbnails.ts'
import { useKeys } from '../panels/keys.ts'
import { Board, FIT } from './Board.tsx'
import { Palette } from './NodeSearch.tsx'

export function openGroup(name: string): void {
  const { graph, scope } = current()
  const type = entriesIn(graph, scope).get(name)?.type ?? ''
  if (own(graph.types, type)) enter(type)
}

interface Wish {
  readonly near: Point
  readonly wiring?: Wiring
}

/** A new node's levels follow the values of what it reads. */
async function withLevels(wiring?: Wiring): Promise<Wiring | undefined> {
  if (!wiring || !('source' in wiring)) return wiring
  const { graph, images, scope } = current()
  const { levels } = await thumbnailOf({
    graph,
    images,
    scope,
    node: wiring.source,
    size: CARD_PICTURE,
  })
  return { ...wiring, levels }
}

function Workspace(): ReactElement {
  const { graph, scope, positions, selected } = useStudio()
  const flow = useReactFlow()
  const frame = useRef<HTMLElement>(null)
  const [wish, setWish] = useState<Wish>()
  const box = (): DOMRect => (frame.current as HTMLElement).getBoundingClientRect()
  /** The cards must be in their places first. */
  const showAll = (): unknown => requestAnimationFrame(() => flow.fitView(FIT))

  function wishBeside(): void {
    const [node] = selected
    const beside = selected.length === 1 && positions[keyOf(scope, node)]
    const entry = entriesIn(graph, scope).get(node)
    const [outlet] = outletsOf(graph, entry)
    const source = outlet && !entry?.output ? `${node}.${outlet}` : node
    const { x, y, width, height } = box()
    const middle = flow.screenToFlowPosition({ x: x + width / 4, y: y + height / 2 })
    setWish(
      beside
        ? { near: { x: beside.x + PITCH.x, y: beside.y }, wiring: { source, isInserted: true } }
        : { near: { x: middle.x - CARD.width / 2, y: middle.y - CARD.height / 2 } },
    )
  }

  async function add(type: string, { near, wiring }: Wish): Promise<void> {
    actions.addNode(type, near, await withLevels(wiring))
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
    a: wishBeside,
    l: tidy,
    'mod+g': actions.groupSelected,
    'mod+a': () => select([...entriesIn(graph, scope).keys()]),
  })

  return (
    <section className="editor" aria-label="Graph" ref={frame}>
      <div className="tools">
        <button type="button" className="primary" title="A" onClick={wishBeside}>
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
      <Board onOpen={openGroup} onLooseWire={(near, wiring) => setWish({ near, wiring })} />
      {entriesIn(graph, scope).size === 0 && (
        <p className="message">
          Press A to add a source such as simplex, drop a heightmap, or open the gallery.
        </p>
      )}
      {wish && <Palette onPick={(type) => add(type, wish)} onClose={() => setWish(undefined)} />}
    </section>
  )
}

/** Each graph gets a board of its own, so that nothing of the last one is left on it. */
export function Editor(): ReactElement {
  const { opened, scope } = useStudio()
  return (
    <ReactFlowProvider key={JSON.stringify([opened, scope])}>
      <Workspace />
    </ReactFlowProvider>
  )
}
