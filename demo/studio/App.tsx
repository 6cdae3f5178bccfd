/**
 * The studio's page: a toolbar, the graph editor, the view, the side panel and the messages.
 * `model/` holds the document and all that changes it, and the other folders draw it.
 */
import { type ReactElement, useEffect, useRef, useState } from 'react'
import { Editor } from './editor/Editor.tsx'
import { Inspector } from './editor/Inspector.tsx'
import * as actions from './model/actions.ts'
import { openFiles } from './model/opening.ts'
import { save, share } from './model/sharing.ts'
import { EMPTY } from './model/starter.ts'
import { update, useStudio } from './model/state.ts'
import { open, stepHistory } from './model/store.ts'
import { BakePanel } from './panels/BakePanel.tsx'
import { Choice } from './panels/Choice.tsx'
import { FilePicker } from './panels/FilePicker.tsx'
import { Gallery } from './panels/Gallery.tsx'
import { useKeys } from './panels/keys.ts'
import { ShaderPanel } from './panels/ShaderPanel.tsx'
import { WorldPanel } from './panels/WorldPanel.tsx'
import { Views } from './views/Views.tsx'

const TABS = ['Node', 'World', 'Shader', 'Bake'] as const
/** How long a notice stays: longer for a longer text. */
const NOTICE_MS = { least: 6000, perLetter: 70 }

function Toolbar(): ReactElement {
  const { past, future } = useStudio()
  const [isBrowsing, setBrowsing] = useState(false)
  const picker = useRef<HTMLInputElement>(null)
  const undo = () => stepHistory('past')
  const redo = () => stepHistory('future')
  const pick = () => picker.current?.click()
  useKeys({
    g: actions.reseed,
    'mod+z': undo,
    'mod+y': redo,
    'mod+shift+z': redo,
    'mod+s': save,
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
        title="Or drop it anywhere: a graph, a heightmap, a picture, or one of our bakes"
        onClick={pick}
      >
        Open
      </button>
      <button type="button" title="Ctrl+S" onClick={save}>
        Save
      </button>
      <button type="button" onClick={share}>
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
      <FilePicker ref={picker} onPick={openFiles} />
      {isBrowsing && <Gallery onClose={() => setBrowsing(false)} />}
    </header>
  )
}

function Messages(): ReactElement {
  const { problem, notice } = useStudio()
  useEffect(() => {
    const timer =
      notice &&
      setTimeout(
        () => update({ notice: undefined }),
        Math.max(NOTICE_MS.least, NOTICE_MS.perLetter * notice.length),
      )
    return () => clearTimeout(timer)
  }, [notice])
  return (
    <div className="messages">
      <p role="status">{notice}</p>
      {problem && (
        <p role="alert">
          <span>
            {problem.address
              ? problem.message.replace(/^\S*nodes\.(\S+): /, '$1: ')
              : problem.message}
          </span>
          {problem.isInDocument && problem.address && (
            <button type="button" onClick={actions.repair}>
              Take it out
            </button>
          )}
          {!problem.isInDocument && (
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
  const { graph, selected } = useStudio()
  const [tab, setTab] = useState<(typeof TABS)[number]>('Node')
  const [node] = selected
  useEffect(() => void (node !== undefined && setTab('Node')), [node])
  const hasOutput = graph.output !== undefined
  return (
    <section className="panel" aria-label="Details">
      <div className="tools">
        <Choice label="Details" choices={TABS} value={tab} onChange={setTab} />
      </div>
      <div className="page">
        {tab === 'Node' && <Inspector />}
        {tab === 'World' && <WorldPanel />}
        {!hasOutput && (tab === 'Shader' || tab === 'Bake') && <p>There is no output yet.</p>}
        {hasOutput && tab === 'Shader' && <ShaderPanel graph={graph} />}
        <BakePanel graph={graph} isShown={hasOutput && tab === 'Bake'} />
      </div>
    </section>
  )
}

export const App = (): ReactElement => (
  <>
    <Toolbar />
    <Editor />
    <Views />
    <Panel />
    <Messages />
  </>
)
