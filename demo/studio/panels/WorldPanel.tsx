/** The World tab: the world's name, size, appearance and named outputs. */
import type { Bounds } from 'noiseloom'
import { type ReactElement, useMemo } from 'react'
import { Control, NumberBox, TextBox } from '../editor/controls.tsx'
import { nameOutput, setBounds, setWorld } from '../model/actions.ts'
import { fittedExaggeration } from '../model/exaggeration.ts'
import { formatLength } from '../model/numbers.ts'
import { PALETTE_NAMES } from '../model/palettes.ts'
import { useStudio } from '../model/state.ts'
import { attempt } from '../model/store.ts'
import { survey } from '../model/survey.ts'
import { extentOf, fileNameOf, sidesOf, worldOf } from '../model/world.ts'
import { Checkbox, Menu } from './Choice.tsx'
import { Row } from './Row.tsx'

const EXAGGERATION = {
  default: 1,
  description: '',
  hints: { span: [0.05, 20], isLogarithmic: true },
} as const

function positive(what: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < Infinity) return value
  throw new Error(`The ${what} must be a number above 0, not ${value ?? 'nothing'}.`)
}

function Outputs(): ReactElement {
  const outputs = Object.entries(useStudio().graph.outputs ?? {})
  return (
    <div className="part">
      <b>Outputs</b>
      {outputs.length === 0 && <p>To bake more than the heights, select a node and tick Bake.</p>}
      {outputs.map(([name, source]) => (
        <Row key={name} label={name}>
          <small className="gap">{source}</small>
          <button
            type="button"
            aria-label={`Remove the output ${name}`}
            onClick={() => nameOutput(source)}
          >
            Remove
          </button>
        </Row>
      ))}
    </div>
  )
}

export function WorldPanel(): ReactElement {
  const { graph, content } = useStudio()
  const world = worldOf(graph)
  const { scale, seaLevel, placedBy, bounds } = world
  const [width, length] = extentOf(world)
  const land =
    content && !content.isPreview && content.land.field.kind === 'scalar' ? content.land : undefined
  const heights = useMemo(() => land && survey(land, 0, bounds), [land, bounds])
  const exaggerate = (value: unknown, gesture?: unknown): void =>
    attempt(() => setWorld({ exaggeration: positive('exaggeration', value) }, gesture))
  return (
    <>
      <Row label="Name" title="Downloads begin with it.">
        <TextBox
          label="Name of the world"
          text={world.name}
          onDone={(name) => setWorld({ name: fileNameOf(name) })}
        />
      </Row>
      <Row label="Width" title="Heights grow with it, so slopes stay as they are.">
        {placedBy ? (
          <output>
            {formatLength(width)}, by {placedBy}
          </output>
        ) : (
          <>
            <NumberBox
              label="Width in metres"
              value={width}
              onDone={(metres) =>
                setWorld({
                  scale: Number((positive('width', metres) / sidesOf(bounds)[0]).toPrecision(12)),
                })
              }
            />
            m
          </>
        )}
      </Row>
      <Row label="Length">
        <output>{formatLength(length)}</output>
      </Row>
      {heights && (
        <Row label="Heights" title="To change them, put a scaleBias before the output.">
          <output>
            about{' '}
            {[heights.low, heights.high]
              .map((height) => formatLength(Number((height * scale).toPrecision(3))))
              .join(' to ')}
          </output>
        </Row>
      )}
      <Row label="Bounds" title="x0, y0, x1, y1, in the graph's units. Or drag them on the map.">
        <Control
          name="Bounds"
          option={{ default: [], description: '' }}
          value={bounds}
          onChange={(next) => setBounds(next as Bounds)}
        />
      </Row>
      <div className="part">
        <b>In the views</b>
        <Row label="Sea level" title="Leave it empty for no sea.">
          <NumberBox
            label="Sea level in metres"
            value={seaLevel === null ? undefined : seaLevel * scale}
            onDone={(metres) =>
              setWorld({ seaLevel: metres === undefined ? null : metres / scale })
            }
          />
          m
        </Row>
        <Row
          label="Heights ×"
          title="The terrain's exaggeration. A bake always has the true heights."
        >
          <Control
            name="Exaggeration"
            option={EXAGGERATION}
            value={world.exaggeration ?? content?.world.exaggeration ?? 1}
            onChange={exaggerate}
          />
          <button
            type="button"
            disabled={!land}
            onClick={() => land && exaggerate(fittedExaggeration(land, world))}
          >
            Fit
          </button>
        </Row>
        <Row label="Palette" title="For land with no output called color.">
          <Menu
            label="Palette"
            choices={PALETTE_NAMES}
            value={world.palette}
            onChange={(palette) => setWorld({ palette })}
          />
        </Row>
        <Checkbox value={world.clipped} onChange={(clipped) => setWorld({ clipped })}>
          The terrain ends at the bounds
        </Checkbox>
      </div>
      <Outputs />
    </>
  )
}
