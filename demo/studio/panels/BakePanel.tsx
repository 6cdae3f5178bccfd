import type { GraphJSON } from 'noiseloom'
import { type ReactElement, useState } from 'react'
import { download } from '../model/files.ts'
import { update } from '../model/store.ts'
import { typeScriptOf } from '../model/typescript.ts'
import { bakeFile } from './bake-file.ts'
import { Menu } from './Choice.tsx'
import { Code } from './Code.tsx'

const SIZES = [256, 512, 1024, 2048, 4096, 8192]
const FORMATS = ['png', 'r16', 'f32', 'tif', 'exr', 'npy'] as const

export function BakePanel({
  graph,
  isShown,
}: {
  graph: GraphJSON
  isShown: boolean
}): ReactElement | null {
  const [width, setWidth] = useState(1024)
  const [format, setFormat] = useState<(typeof FORMATS)[number]>('png')
  const [stop, setStop] = useState<AbortController>()
  const [done, setDone] = useState(0)
  const output = `world.${format}`

  async function bake(): Promise<void> {
    const controller = new AbortController()
    setStop(controller)
    setDone(0)
    try {
      download(output, await bakeFile(graph, width, format, controller.signal, setDone))
      update({ notice: `Baked ${output}.` })
    } catch (error) {
      update(
        controller.signal.aborted
          ? { notice: 'The bake was cancelled.' }
          : { problem: { message: (error as Error).message } },
      )
    }
    setStop(undefined)
  }

  // It stays mounted, so that a bake goes on behind the other tabs.
  if (!isShown) return null
  return (
    <>
      <div className="row">
        <Menu label="Size" choices={SIZES} value={width} onChange={setWidth} />
        <Menu label="Format" choices={FORMATS} value={format} onChange={setFormat} />
        <button
          type="button"
          className={stop ? '' : 'primary'}
          onClick={stop ? () => stop.abort() : bake}
        >
          {stop ? 'Cancel' : 'Bake and download'}
        </button>
        {stop && <progress aria-label="Progress" value={done} />}
      </div>
      <p>The same file from the command, once you have saved the graph, or from a program:</p>
      <Code
        label="the command"
        text={`npx noiseloom bake world.json -o ${output} --size ${width}`}
      />
      <Code label="the TypeScript" text={typeScriptOf(graph, { width, output })} />
    </>
  )
}
