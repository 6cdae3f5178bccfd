/** `npm run docs`: writes the node reference and its thumbnails from the node records. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { encode } from 'fast-png'
import * as noiseloom from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { argumentRows, caveatsOf, usageOf } from '#src/graph/describe.ts'
import { PARAM } from '#src/graph/params.ts'
import { families } from '#src/nodes/families.ts'

const SIDE = 80
const FAMILIES = families({ 'From other libraries': compat })
const TYPES = FAMILIES.flatMap(([, types]) => types)
const here = (path) => fileURLToPath(new URL(path, import.meta.url))

function thumbnail(type) {
  const node = { type: type.name, ...type.examples[0] }
  const field =
    type === PARAM
      ? noiseloom.param('height', 0.7)
      : noiseloom.fromJSON({ format: 1, nodes: { node }, output: 'node' }, { nodes: compat })
  const sample = noiseloom.sampler(field, { time: 0.4 })
  const point = (place) =>
    [place % SIDE, Math.floor(place / SIDE)].map((index) => ((index + 0.5) * 4) / SIDE - 2)
  const values = Array.from({ length: SIDE ** 2 }, (_, place) => [sample(...point(place))].flat())
  const all = values.flat().toSorted((a, b) => a - b)
  const [low, high] =
    field.kind === 'color' ? [0, 1] : all[0] < all.at(-1) ? [all[0], all.at(-1)] : [-1, 1]
  const channels = field.kind === 'scalar' ? 1 : 3
  const bytes = values.flatMap((value) =>
    [...value, low].slice(0, channels).map((x) => (255 * (x - low)) / (high - low)),
  )
  return encode({ width: SIDE, height: SIDE, channels, data: Uint8ClampedArray.from(bytes) })
}

function entry(type) {
  const rows = argumentRows(type).map(
    (cells) => `| \`${cells[0]}\` | ${cells.slice(1).join(' | ').replace(/\[/g, '\\[')} |`,
  )
  return [
    `### ${type.name}`,
    `<img src="images/nodes/${type.name}.png" alt="" align="right">`,
    `\`${usageOf(type)}\`${type.name in compat ? ', from `noiseloom/compat`' : ''}`,
    [type.description, caveatsOf(type)].filter(Boolean).join(' '),
    rows.length > 0 && ['| Name | Takes | Default | |', '|---|---|---|---|', ...rows].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n')
}

const linkTo = ({ name }) => `[${name}](#${name.toLowerCase()})`

export const reference = () => `# Nodes

\`npm run docs\` generates this page. Each picture is the node's first example, which \`noiseloom nodes <name>\` prints.

${FAMILIES.map(([title, types]) => `- **${title}:** ${types.map(linkTo).join(' · ')}`).join('\n')}

${FAMILIES.flatMap(([title, types]) => [`## ${title}`, ...types.map(entry)]).join('\n\n')}
`

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  rmSync(here('images/nodes'), { recursive: true, force: true })
  mkdirSync(here('images/nodes'), { recursive: true })
  for (const type of TYPES) writeFileSync(here(`images/nodes/${type.name}.png`), thumbnail(type))
  writeFileSync(here('nodes.md'), reference())
}
