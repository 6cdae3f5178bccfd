/** The dialog of presets, with links to the example pages. */
import { presets } from 'noiseloom'
import { type ReactElement, useMemo } from 'react'
import { Picture } from '../editor/Picture.tsx'
import { presetGraph, ungroupedPreset } from '../model/presets.ts'
import { open } from '../model/store.ts'
import { useThumbnail } from '../model/thumbnails.ts'
import { Dialog } from './Dialog.tsx'

const EXAMPLES = {
  clouds: 'Clouds on a canvas',
  cubes: 'A snippet in regl',
  terrain: 'Terrain in three.js',
  endless: 'An endless world',
  voxels: 'Voxels',
}

function Tile({
  name,
  description,
  onClose,
}: {
  name: string
  description: string
  onClose(): void
}): ReactElement {
  const graph = useMemo(() => ungroupedPreset(name), [name])
  const node = graph.outputs?.color ?? graph.output
  const thumbnail = useThumbnail({ graph, node, size: 112, isTinted: true })
  function pick(): void {
    onClose()
    open(presetGraph(name))
  }
  return (
    <button type="button" title={description} onClick={pick}>
      <Picture thumbnail={thumbnail} />
      {name}
    </button>
  )
}

export function Gallery({ onClose }: { onClose(): void }): ReactElement {
  return (
    <Dialog label="Gallery" className="gallery" onClose={onClose}>
      <h2>Start from a preset</h2>
      <div className="tiles">
        {presets().map((about) => (
          <Tile key={about.name} {...about} onClose={onClose} />
        ))}
      </div>
      <p>
        Small examples of the library:
        {Object.entries(EXAMPLES).map(([name, title]) => (
          <a key={name} href={`examples/${name}.html`}>
            {title}
          </a>
        ))}
      </p>
    </Dialog>
  )
}
