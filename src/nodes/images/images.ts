/** Fields read from pixels. */
import { componentsOf, construct, swizzle } from '../../compiler/build.ts'
import { type Ground, placeOfGrid } from '../../geo/place.ts'
import { defineBuiltIn } from '../../graph/define.ts'
import { listOf } from '../../graph/lists.ts'
import { type Pixels, pixelsAs, provenances } from '../../graph/pixels.ts'
import { decodedHeights, ENCODINGS, encodingProblem } from './elevations.ts'
import { boundsOf, INTERPOLATIONS, type Picture, sample, spansOf } from './sampling.ts'

const NO_PIXELS: Pixels = { width: 1, height: 1, data: [0] }

const missingPixelsNotes = ({ pixels }: Picture, label: string, result: string): string[] =>
  pixels === NO_PIXELS
    ? [
        `${label} has no pixels, so it is ${result} everywhere. Give it pixels, or in a graph file a picture's path.`,
      ]
    : []

const pixelsOption = (view: 'colors' | 'values') =>
  ({
    default: NO_PIXELS,
    data: pixelsAs(view),
    description: 'The picture.',
    hints: { holds: 'pixels' },
  }) as const

const OPTIONS = {
  bounds: {
    default: null as readonly number[] | null,
    data: listOf({ number: 'number' }, 4, 4),
    description:
      'Where it lies, as for a bake: pixel (0, 0) is at x0, y0. By default a pixel is a unit.',
    hints: { holds: 'bounds' },
  },
  interpolation: {
    default: 'linear',
    choices: INTERPOLATIONS,
    description:
      'Cubic and quintic ease between two pixels. Catmull-Rom passes smoothly through four. A spline is smoother still, and shows no grid when it is lit.',
  },
  edges: {
    default: 'clamp',
    choices: ['clamp', 'repeat', 'mirror'],
    description: 'What lies beyond it.',
  },
} as const

const checkArea = ({ bounds }: Picture): string | undefined =>
  bounds && (bounds[0] === bounds[2] || bounds[1] === bounds[3])
    ? 'bounds have no area. Make x1 differ from x0, and y1 from y0.'
    : undefined

const SWATCH = {
  width: 3,
  height: 2,
  data: [1, 0.3, 0, 0.1, 0.5, 1, 1, 1, 0.4, 0, 0.2, 0.1, 0.8, 0, 0.6, 0.3, 0.9, 0.5],
}

export const image = defineBuiltIn({
  name: 'image',
  description: 'The colours of a picture.',
  hints: { words: 'import file picture texture bitmap load' },
  inputs: [],
  options: { pixels: pixelsOption('colors'), ...OPTIONS },
  kind: 'color',
  examples: [
    { pixels: SWATCH, edges: 'repeat', interpolation: 'catmullRom' },
    { pixels: SWATCH, bounds: [0, 0, 2, 1], edges: 'mirror', interpolation: 'nearest' },
  ],
  jumps: 'The nearest pixel changes at once.',
  check: checkArea,
  notes: (args, label) => missingPixelsNotes(args, label, 'black'),
  lower(args, context) {
    const value = sample(args, context, [0, 1])
    const channels = componentsOf(value).length
    // One or two channels are grey, and an even number of channels ends in alpha.
    const color = swizzle(value, channels < 3 ? [0, 0, 0] : [0, 1, 2])
    return construct(color, channels % 2 ? 1 : swizzle(value, [channels - 1]))
  },
})

/**
 * Returns where the graph's units lie on a map, or undefined if the picture is not georeferenced.
 */
function groundUnder(picture: Picture): Ground | undefined {
  const { place } = picture.pixels
  if (!place) return undefined
  const [x0, y0, x1, y1] = boundsOf(picture)
  const spans = spansOf(picture)
  const [stepX, stepY] = [spans[0] / (x1 - x0), spans[1] / (y1 - y0)]
  const units = { x0: -x0 * stepX, y0: -y0 * stepY, stepX, stepY }
  return { ...placeOfGrid(place, units), resolution: Math.max(...place.metres) }
}

export const heightmap = defineBuiltIn({
  name: 'heightmap',
  description: 'The heights in a grid of numbers, or in the first channel of a picture.',
  hints: { words: 'import file dem geotiff elevation load', isHeightmap: true },
  inputs: [],
  options: {
    pixels: pixelsOption('values'),
    ...OPTIONS,
    encoding: {
      default: 'none',
      choices: ENCODINGS,
      description: "How another program's picture holds metres in its red, green and blue.",
    },
  },
  examples: [
    {
      pixels: { width: 6, height: 3, data: SWATCH.data },
      bounds: [-1, -1, 3, 2],
      interpolation: 'cubic',
    },
    {
      pixels: { width: 6, height: 3, data: SWATCH.data },
      bounds: [0, 1, 4, 3],
      interpolation: 'spline',
    },
  ],
  jumps: 'The nearest pixel changes at once.',
  check: (args) => checkArea(args) ?? encodingProblem(args),
  ground: groundUnder,
  notes: (args, label) => [
    ...missingPixelsNotes(args, label, '0'),
    ...(provenances.get(decodedHeights(args).data)?.notes ?? []),
  ],
  lower: (args, context) =>
    swizzle(sample({ ...args, pixels: decodedHeights(args) }, context), [0]),
})
