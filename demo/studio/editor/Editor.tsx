import {
  Background,
  type Connection,
  Controls,
  type Edge,
  ReactFlow,
  useReactFlow,
} from '@xyflow/react'
import { type ReactElement, useEffect, useRef, useState } from 'react'
import * as actions from '../model/actions.ts'
import { link } from '../model/edits.ts'
import { entriesIn, linksIn, own } from '../model/graph.ts'
import { CARD } from '../model/layout.ts'
import { commit, current, enter, keyOf, select, useStudio } from '../model/store.ts'
import { useKeys } from '../panels/keys.ts'
import { Card, type CardNode, idOf, nameOf } from './Card.tsx'
import { Palette } from './Palette.tsx'

const NODE_TYPES = { card: Card }
/** Of more cards than this, only those in view are drawn. */
const MOST_DRAWN = 100
const FIT = { maxZoom: 1, minZoom: 0.2, padding: { x: '56px', y: '44px' } as const }

const endsOf = ({ source, target, targetHandle }: Connection | Edge) =>
  [nameOf(source), nameOf(target), nameOf(targetHandle ?? '')] as const

function canLink(connection: Connection | Edge): boolean {
  try {
    return !!link(current().graph, current().scope, ...endsOf(connection))
  } catch {
    return false
  }
}

export function openGroup(name: string): void {
  const { graph, scope } = current()
  const type = entriesIn(graph, scope).get(name)?.type ?? ''
  if (own(graph.types, type)) enter(type)
}

export function Editor(): ReactElement {
  const { graph, scope, positions, selected, opened } = useStudio()
  const flow = useReactFlow()
  const frame = useRef<HTMLElement>(null)
  const [nodes, setNodes] = useState<CardNode[]>([])
  const [edges, setEdges] = useState<Edge[]>([])
  const [isAdding, setAdding] = useState(false)
  const latest = useRef(nodes)
  latest.current = nodes

  useEffect(() => {
    const measured = new Map(latest.current.map((node) => [node.id, node.measured]))
    setNodes(
      [...entriesIn(graph, scope).keys()].map((name) => ({
        id: idOf(name),
        type: 'card',
        data: { name },
        ariaLabel: name,
        position: positions[keyOf(scope, name)],
        selected: selected.includes(name),
        measured: measured.get(idOf(name)),
      })),
    )
  }, [graph, scope, positions, selected])

  useEffect(() => {
    setEdges(
      linksIn(graph, scope).map(({ source, target, port }) => ({
        id: `${idOf(target)}-${idOf(port)}`,
        source: idOf(source),
        target: idOf(target),
        targetHandle: idOf(port),
        focusable: false,
      })),
    )
  }, [graph, scope])

  // Cards must be measured before the view can be fitted to them.
  const mustShowAll = useRef(false)
  function showAll(): void {
    mustShowAll.current = true
  }
  useEffect(showAll, [opened, scope])
  useEffect(() => {
    if (nodes.length === 0 && entriesIn(current().graph, current().scope).size > 0) return
    if (
      !mustShowAll.current ||
      !nodes.every(({ measured }) => measured || nodes.length > MOST_DRAWN)
    )
      return
    mustShowAll.current = false
    if (nodes.length > 0) flow.fitView(FIT)
  }, [nodes, flow])

  function tidy(): void {
    actions.tidy()
    showAll()
  }

  function add(type: string): void {
    const { x, y, width, height } = (frame.current as HTMLElement).getBoundingClientRect()
    const beside = selected.length === 1 && positions[keyOf(scope, selected[0])]
    const middle = flow.screenToFlowPosition({ x: x + width / 4, y: y + height / 2 })
    actions.addNode(type, beside || { x: middle.x - CARD.width / 2, y: middle.y - CARD.height / 2 })
    const added = current().positions[keyOf(scope, current().selected[0])]
    if (added && flow.flowToScreenPosition({ x: added.x + CARD.width, y: added.y }).x > x + width)
      showAll()
  }

  function remove(): void {
    if (selected.length > 0) actions.removeSelected()
    else
      for (const edge of edges.filter((other) => other.selected))
        actions.unlink(endsOf(edge)[1], endsOf(edge)[2])
  }

  useKeys({
    a: () => setAdding(true),
    l: tidy,
    'mod+g': actions.groupSelected,
    delete: remove,
    backspace: remove,
    'mod+a': () => select([...entriesIn(graph, scope).keys()]),
  })

  return (
    <section className="editor" aria-label="Graph" ref={frame}>
      <div className="tools">
        <button type="button" className="primary" title="A" onClick={() => setAdding(true)}>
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
      <ReactFlow<CardNode>
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        forceColorMode="dark"
        minZoom={0.1}
        deleteKeyCode={null}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        elevateNodesOnSelect={false}
        autoPanOnNodeFocus
        onlyRenderVisibleElements={nodes.length > MOST_DRAWN}
        isValidConnection={canLink}
        onConnect={(connection) => actions.link(...endsOf(connection))}
        onConnectEnd={(_, { isValid, fromHandle, toHandle }) => {
          // Trying the link anyway brings up the reason.
          if (isValid || !fromHandle || !toHandle || fromHandle.type === toHandle.type) return
          const [from, to] =
            fromHandle.type === 'source' ? [fromHandle, toHandle] : [toHandle, fromHandle]
          actions.link(nameOf(from.nodeId), nameOf(to.nodeId), nameOf(to.id ?? ''))
        }}
        onNodeDoubleClick={(_, node) => openGroup(node.data.name)}
        onEdgesChange={(changes) => setEdges((before) => changes.applyTo(before))}
        onNodesChange={(changes) => {
          const before = latest.current
          latest.current = changes.applyTo(before)
          setNodes(latest.current)
          if (latest.current.some((node, place) => !node.selected !== !before[place]?.selected))
            select(latest.current.filter((node) => node.selected).map(({ data }) => data.name))
          const moved = latest.current.filter(({ dragging, position, data }) => {
            const kept = current().positions[keyOf(scope, data.name)]
            return !dragging && kept && (kept.x !== position.x || kept.y !== position.y)
          })
          const didMove = latest.current.some(
            (node, place) =>
              node.position !== before[place]?.position ||
              node.dragging !== before[place]?.dragging,
          )
          if (didMove && moved.length > 0)
            commit({
              positions: {
                ...current().positions,
                ...Object.fromEntries(
                  moved.map(({ data, position }) => [keyOf(scope, data.name), position]),
                ),
              },
            })
        }}
      >
        <Background gap={24} />
        <Controls showInteractive={false} fitViewOptions={FIT} />
      </ReactFlow>
      {nodes.length === 0 && (
        <p className="message">Press A to add a source such as simplex, or open the gallery.</p>
      )}
      {isAdding && <Palette onPick={add} onClose={() => setAdding(false)} />}
    </section>
  )
}
