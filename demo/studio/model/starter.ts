/** The graphs that the studio starts from. */
import type { GraphJSON } from 'noiseloom'

export const EMPTY = { format: 1, nodes: {}, editor: { exaggeration: 1 } } as unknown as GraphJSON

/** What a first visit shows: few enough nodes to read at a glance. */
export const STARTER: GraphJSON = {
  format: 1,
  nodes: {
    simplex: { type: 'simplex', seed: 11 },
    land: { type: 'fbm', source: 'simplex', octaves: 9 },
    inland: { type: 'smoothstep', source: 'land', lower: 0, upper: 0.6 },
    perlin: { type: 'perlin', seed: 4 },
    ridges: { type: 'ridged', source: 'perlin', octaves: 8, frequency: 4 },
    peaks: { type: 'remap', source: 'ridges', toUpper: 1.5 },
    ranges: { type: 'multiply', a: 'inland', b: 'peaks' },
    shape: { type: 'add', a: 'land', b: 'ranges' },
    world: { type: 'scaleBias', source: 'shape', scale: 0.08 },
  },
  output: 'world',
  bounds: [0, 0, 1.6, 1.6],
  editor: { scale: 5000, exaggeration: 1 },
}
