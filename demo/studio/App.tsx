import { ReactFlowProvider } from '@xyflow/react'
import { type ReactElement, useEffect, useRef, useState } from 'react'
import { Editor } from './editor/Editor.tsx'
import { Inspector } from './editor/Inspector.tsx'
import * as actions from './model/actions.ts'
import { EMPTY } from './model/graph.ts'
import { open, travel, update, useStudio } from './model/store.ts'
import { BakePanel } from './panels/BakePanel.tsx'
import { Choice } from './panels/Choice.tsx'
import { Gallery } from './panels/Gallery.tsx'
import { useKeys } from './panels/keys.ts'
import { ShaderPanel } from './panels/ShaderPanel.tsx'
import { Views } from './views/Views.tsx'

const TABS = ['Node', 'Shader', 'Bake'] as const
const NOTICE_MS = 4000

function Toolbar(): ReactElement {
  const { past, future } = useStudio()
  const [isBrowsing, setBrowsing] = useState(false)
  const picker = useRef<HTMLInputElement>(null)
  const [undo, redo, pick] = [
    () => travel('past'),
    () => travel('future'),
    () => picker.current?.click(),
  ]
  useKeys({
    g: actions.reseed,
    'mod+z': undo,
    'mod+y': redo,
    'mod+shift+z': redo,
    'mod+s': actions.save,
    'mod+o': pick,
  })
  return (
    <header className="tools">
      <h1>noiseloom</h1>
      <button type="button" onClick={() => setBrowsing(true)}>
        Gallery
      </button>
      <button type="button" onClick={() => open(EMPTY)}>
        New
      </button>
      <button
        type="button"
        title="Or drop a file here: ours, noisey's or Noise Modeler's"
        onClick={pick}
      >
        Open
      </button>
      <button type="button" title="Ctrl+S" onClick={actions.save}>
        Save
      </button>
      <button type="button" onClick={actions.share}>
        Share
      </button>
      <hr />
      <button type="button" disabled={past.length === 0} onClick={undo}>
        Undo
      </button>
      <button type="button" disabled={future.length === 0} onClick={redo}>
        Redo
      </button>
      <hr />
      <button type="button" title="G" onClick={actions.reseed}>
        New seed
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) actions.openFile(target.files[0])
          target.value = ''
        }}
      />
      {isBrowsing && <Gallery onClose={() => setBrowsing(false)} />}
    </header>
  )
}

function Messages(): ReactElement {
  const { problem, notice } = useStudio()
  useEffect(() => {
    const timer = notice && setTimeout(() => update({ notice: undefined }), NOTICE_MS)
    return () => clearTimeout(timer)
  }, [notice])
  return (
    <div className="messages">
      <p role="status">{notice}</p>
      {problem && (
        <p role="alert">
          <span>{problem.message}</span>
          {problem.isStanding && problem.place && (
            <button type="button" onClick={actions.repair}>
              Take it out
            </button>
          )}
          {!problem.isStanding && (
            <button type="button" onClick={() => update({ problem: undefined })}>
              Dismiss
            </button>
          )}
        </p>
      )}
    </div>
  )
}

function Panel(): ReactElement {
  const { live } = useStudio()
  const [tab, setTab] = useState<(typeof TABS)[number]>('Node')
  return (
    <section className="panel" aria-label="Details">
      <div className="tools">
        <Choice label="Details" choices={TABS} value={tab} onChange={setTab} />
      </div>
      <div className="page">
        {tab === 'Node' ? <Inspector /> : !live && <p>There is no output yet.</p>}
        {live && tab === 'Shader' && <ShaderPanel graph={live.graph} />}
        {live && <BakePanel graph={live.graph} isShown={tab === 'Bake'} />}
      </div>
    </section>
  )
}

export const App = (): ReactElement => (
  <>
    <Toolbar />
    <ReactFlowProvider>
      <Editor />
    </ReactFlowProvider>
    <Views />
    <Panel />
    <Messages />
  </>
)
