/**
 * The board of cards and wires. Both are derived from the document. Only a drag in progress, the
 * cards' measured sizes and the selected wires are kept here.
 */
import {
  Background,
  type Connection,
  Controls,
  type Edge,
  ReactFlow,
  useReactFlow,
} from '@xyflow/react'
import { type ReactElement, useMemo, useState } from 'react'
import * as actions from '../model/actions.ts'
import type { Wiring } from '../model/adding.ts'
import { CARD, type Point } from '../model/card-layout.ts'
import { link } from '../model/edits.ts'
import { entriesIn, outletsOf } from '../model/graph.ts'
import { linksIn } from '../model/links.ts'
import { current, keyOf, useStudio } from '../model/state.ts'
import { select } from '../model/store.ts'
import { useKeys } from '../panels/keys.ts'
import { Card, type CardNode, idOf, nameOf } from './Card.tsx'

const NODE_TYPES = { card: Card }
const MULTI_SELECT_KEYS = ['Shift', 'Control', 'Meta']
/** With more cards than this, only those in view are rendered. */
const MAX_ALWAYS_RENDERED = 100
export const FIT_VIEW = {
  maxZoom: 1,
  minZoom: 0.2,
  padding: { x: '48px', top: '40px', bottom: '14px' } as const,
}

const referenceOf = (node: string, outlet?: string | null): string =>
  outlet ? `${nameOf(node)}.${nameOf(outlet)}` : nameOf(node)

const endsOf = ({ source, sourceHandle, target, targetHandle }: Connection | Edge) =>
  [referenceOf(source, sourceHandle), nameOf(target), nameOf(targetHandle ?? '')] as const

function canLink(connection: Connection | Edge): boolean {
  try {
    return !!link(current().graph, current().scope, ...endsOf(connection))
  } catch {
    return false
  }
}

interface Props {
  onOpen(name: string): void
  /** Called when a new wire is released over empty space. */
  onLooseWire(near: Point, wiring: Wiring): void
}

export function Board({ onOpen, onLooseWire }: Props): ReactElement {
  const { graph, scope, positions, selected } = useStudio()
  const flow = useReactFlow()
  const [sizes, setSizes] = useState<Record<string, CardNode['measured']>>({})
  const [dragged, setDragged] = useState<Record<string, Point>>({})
  const [chosenWires, chooseWires] = useState<readonly string[]>([])
  const entries = useMemo(() => entriesIn(graph, scope), [graph, scope])

  const nodes = useMemo(
    () =>
      [...entries.keys()].map(
        (name): CardNode => ({
          id: idOf(name),
          type: 'card',
          data: { name },
          ariaLabel: name,
          position: dragged[`#${idOf(name)}`] ?? positions[keyOf(scope, name)],
          selected: selected.includes(name),
          measured: sizes[`#${idOf(name)}`],
        }),
      ),
    [entries, scope, positions, selected, sizes, dragged],
  )

  const wires = useMemo(
    () =>
      new Map(
        linksIn(graph, scope).map((one) => [
          [one.reference, one.target, one.port].map(idOf).join('-'),
          one,
        ]),
      ),
    [graph, scope],
  )
  const edges = useMemo(
    () =>
      [...wires].map(([id, { reference, source, target, port }]): Edge => {
        const outlets = outletsOf(graph, entries.get(source))
        const wanted =
          reference === source ? entries.get(source)?.output : reference.slice(source.length + 1)
        const outlet = outlets.find((other) => other === wanted) ?? outlets[0]
        return {
          id,
          source: idOf(source),
          sourceHandle: outlet && idOf(outlet),
          target: idOf(target),
          targetHandle: idOf(port),
          focusable: false,
          selected: chosenWires.includes(id),
          className: selected.includes(source) || selected.includes(target) ? 'near' : '',
        }
      }),
    [wires, graph, entries, chosenWires, selected],
  )

  /** Applies React Flow's changes to the cards: their sizes, selection and positions. */
  function applyChanges(after: CardNode[]): void {
    const changed = (key: 'measured' | 'position' | 'selected' | 'dragging'): CardNode[] =>
      after.filter((node, index) => (node[key] ?? false) !== (nodes[index]?.[key] ?? false))
    const byId = <T,>(some: CardNode[], pick: (node: CardNode) => T): Record<string, T> =>
      Object.fromEntries(some.map((node) => [`#${node.id}`, pick(node)]))
    if (changed('measured').length > 0)
      setSizes((before) => ({
        ...before,
        ...byId(changed('measured'), ({ measured }) => measured),
      }))
    if (changed('selected').length > 0) {
      const flipped = new Map(changed('selected').map((node) => [node.data.name, node.selected]))
      select(
        [...entries.keys()].filter(
          (name) => flipped.get(name) ?? current().selected.includes(name),
        ),
      )
    }
    const moving = after.filter(({ dragging }) => dragging)
    if (moving.length > 0) setDragged(byId(moving, ({ position }) => position))
    // The arrow keys move a card with no drag.
    else if (changed('position').length > 0) settle(changed('position'))
  }

  /** Commits the positions of cards that have stopped moving. */
  function settle(moved: CardNode[]): void {
    const isElsewhere = ({ data, position }: CardNode): boolean =>
      JSON.stringify(position) !== JSON.stringify(current().positions[keyOf(scope, data.name)])
    if (moved.some(isElsewhere))
      actions.move(moved.map(({ data, position }) => [data.name, position]))
    setDragged({})
  }

  function remove(): void {
    if (selected.length > 0) actions.removeSelected()
    else for (const [id, wire] of wires) if (chosenWires.includes(id)) actions.unlink(wire)
  }
  useKeys({ delete: remove, backspace: remove })

  return (
    <ReactFlow<CardNode>
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      forceColorMode="dark"
      fitView
      fitViewOptions={FIT_VIEW}
      minZoom={0.1}
      deleteKeyCode={null}
      multiSelectionKeyCode={MULTI_SELECT_KEYS}
      panActivationKeyCode={null}
      zoomOnDoubleClick={false}
      elevateNodesOnSelect={false}
      autoPanOnNodeFocus
      onlyRenderVisibleElements={nodes.length > MAX_ALWAYS_RENDERED}
      isValidConnection={canLink}
      onConnect={(connection) => actions.link(...endsOf(connection))}
      onConnectEnd={(event, { isValid, fromHandle, toHandle }) => {
        if (isValid || !fromHandle) return
        if (toHandle && toHandle.type !== fromHandle.type) {
          // The link is invalid. Attempting it anyway shows the user why.
          const [from, to] =
            fromHandle.type === 'source' ? [fromHandle, toHandle] : [toHandle, fromHandle]
          return actions.link(
            referenceOf(from.nodeId, from.id),
            nameOf(to.nodeId),
            nameOf(to.id ?? ''),
          )
        }
        const { clientX, clientY } = 'changedTouches' in event ? event.changedTouches[0] : event
        if (
          !document
            .elementFromPoint(clientX, clientY)
            ?.matches('.react-flow__pane, .react-flow__edge *')
        )
          return
        const { x, y } = flow.screenToFlowPosition({ x: clientX, y: clientY })
        const { nodeId, id, type } = fromHandle
        onLooseWire(
          { x: type === 'source' ? x : x - CARD.width, y: y - CARD.height / 2 },
          type === 'source'
            ? { source: referenceOf(nodeId, id) }
            : { target: nameOf(nodeId), port: nameOf(id ?? '') },
        )
      }}
      onNodeDoubleClick={(_, node) => onOpen(node.data.name)}
      onNodeDragStop={(_, __, moved) => settle(moved)}
      onEdgesChange={(changes) =>
        chooseWires(changes.applyTo(edges).flatMap((edge) => (edge.selected ? [edge.id] : [])))
      }
      onNodesChange={(changes) => applyChanges(changes.applyTo(nodes))}
    >
      <Background gap={24} />
      <Controls showInteractive={false} fitViewOptions={FIT_VIEW} />
    </ReactFlow>
  )
}
