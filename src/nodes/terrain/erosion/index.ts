/**
 * The `erosion` node, which is simulated once on a grid and then read at any point. `site.ts`
 * places the grid, `simulation.ts` says what to compute on it, and `outputs.ts` and `read-grid.ts`
 * turn the results into fields.
 */

import { isPlainObject } from '../../../base/checks.ts'
import { InputError } from '../../../base/errors.ts'
import { defineBuiltIn } from '../../../graph/define.ts'
import { type Context, type Field, isNode, type Node } from '../../../graph/field.ts'
import { listOf } from '../../../graph/lists.ts'
import { unmovedNodesOf } from '../../../graph/unmoved.ts'
import { ungroupedNodesOf } from '../../../graph/walk.ts'
import { SOURCE } from '../../filters/gradient.ts'
import { SEED } from '../../shared/lattice.ts'
import { lowerOutput } from './outputs.ts'
import { NEUTRAL, SIMULATED, type SimulatedArgs, simulationOf } from './simulation.ts'
import { boundsFor } from './site.ts'

/** Lists every node that the simulation depends on. */
const upstreamOf = (args: SimulatedArgs): Node[] =>
  SIMULATED.flatMap((key) => (isNode(args[key]) ? [...ungroupedNodesOf(args[key] as Node)] : []))

function check(args: SimulatedArgs): string | undefined {
  const { bounds, source } = args
  if (bounds && (bounds[0] === bounds[2] || bounds[1] === bounds[3]))
    return 'bounds have no area. Make x1 differ from x0, and y1 from y0.'
  const hasMoved = isNode(source) && !unmovedNodesOf(source).some(({ type }) => type.ground)
  if (!bounds && hasMoved && [...ungroupedNodesOf(source)].some(({ type }) => type.ground))
    return 'its heightmap has been moved or scaled. Give bounds, to say where the land now lies.'
  return upstreamOf(args).some(({ type }) => type.readsTime)
    ? 'it is simulated once, so what it reads cannot move with time. Animate what comes after it, or use gullies.'
    : undefined
}

/** Throws if the erosion is read on a curved surface, or under `tileable` or `animate`. */
function checkEnvironment({ label, up, phase, wrap }: Context): void {
  const problem =
    (up && 'lies on a plane, and cannot wrap round a sphere or a cylinder. Use gullies there') ||
    (wrap && 'has rivers that leave at its edges, so it cannot be tileable. Use gullies there') ||
    (phase && 'is simulated once, so it cannot be animated. Move it out of animate, or use gullies')
  if (problem) throw new InputError(`${label} ${problem}.`)
}

const erosionNode = defineBuiltIn({
  name: 'erosion',
  description:
    'Valleys, ridges, rivers and lakes, simulated once within its bounds and then read at any point. Outside them it joins its source.',
  hints: {
    words: 'erode hydraulic thermal river lake wear flow sediment valley',
    sideOutputs: {
      flow: "An erosion's rivers: how much land drains through each point.",
      wear: 'How deeply an erosion cut the land.',
      deposit: "An erosion's valley floors and fans.",
      water: "The depth of an erosion's lakes.",
    },
  },
  inputs: [SOURCE],
  options: {
    output: {
      default: 'height',
      choices: ['height', 'flow', 'wear', 'deposit', 'water'],
      description:
        'Flow, wear and deposit are masks, from 0 to 1. Water is the depth of lakes. Nodes that differ only in this share a simulation.',
    },
    bounds: {
      default: null as readonly number[] | null,
      data: listOf({ number: 'number' }, 4, 4),
      description:
        'Where it is simulated. Default: those of a heightmap that it reads, or [0, 0, 4, 4].',
      hints: { holds: 'bounds', isRare: true },
    },
    resolution: {
      default: 1024,
      min: 64,
      max: 4096,
      whole: true,
      fixed: true,
      description: 'The cells along the longer side, taken to the nearest power of two.',
      hints: { span: [64, 4096], isLogarithmic: true, role: 'resolution' },
    },
    strength: {
      default: 1,
      min: 0,
      max: 4,
      description: 'How deeply valleys are cut. At 0 the source stays as it is.',
    },
    deposition: { default: 1, min: 0, max: 4, description: 'How wide valley floors and fans are.' },
    detail: {
      default: 1,
      description:
        'The gullies and grain that are finer than the grid. Changing it simulates nothing.',
      hints: { span: [0, 3] },
    },
    seaLevel: {
      default: null,
      description: 'Rivers end at this height, as they do at the edge.',
      hints: { levelOf: 'source', role: 'seaLevel' },
    },
    hardness: {
      default: NEUTRAL.hardness,
      min: 0,
      max: 1,
      description: 'Harder rock stands higher and steeper.',
    },
    rain: {
      default: NEUTRAL.rain,
      min: 0,
      max: 8,
      description: 'More rain makes greater rivers.',
      hints: { span: [0, 4] },
    },
    mask: {
      default: NEUTRAL.mask,
      min: 0,
      max: 1,
      description: 'Where it is 0, the source stays as it is, and lakes fill its hollows.',
      hints: { isRare: true },
    },
    seed: SEED,
  },
  examples: [
    { source: { type: 'perlin' }, bounds: [-2, -2, 3, 3], resolution: 64, detail: 0.3 },
    { source: { type: 'perlin' }, bounds: [-2, -2, 3, 3], resolution: 64, output: 'flow' },
  ],
  check,
  simulated: SIMULATED,
  simulatedBounds: boundsFor,
  simulation: simulationOf,
  // The heights are in the source's unit, which need not be a length.
  unit: ({ output }) => (output === 'height' ? undefined : output === 'water' ? 'length' : 'ratio'),
  notes: (args) =>
    upstreamOf(args).some(({ type }) => type.makesTileable)
      ? [
          'Erosion does not repeat, so the land that it gives does not tile, though its source does.',
        ]
      : [],
  lower(args, context) {
    checkEnvironment(context)
    return lowerOutput(args, context)
  },
})

/**
 * Erodes a field of heights. The bounds default to the source's, and become the default bounds of a
 * bake of the result.
 */
export const erosion: typeof erosionNode = /* @__PURE__ */ Object.assign(
  (source: Field, ...rest: [object?]) => {
    const [options = {}, ...more] = rest
    const withBounds = isPlainObject(options)
      ? { ...options, bounds: options.bounds ?? source?.bounds }
      : options
    const node = erosionNode(source, ...([withBounds, ...more] as [object])) as Node
    return Object.freeze({ ...node, bounds: boundsFor(node.args as unknown as SimulatedArgs) })
  },
  erosionNode,
) as never
