/** A small file of each kind that we read. */
import { fbm, simplex, toJSON } from 'noiseloom'
import { noiseyPerlin, toNoisey } from 'noiseloom/compat'

export const module = (name, type, inputs) => ({ name, type, inputs })
export const MODELER = {
  moduleTypes: [
    {
      name: 'Gelände',
      inputs: [{ name: 'pos', type: '2f' }],
      modules: [
        module('parts', '分割', { output: 'inputs.pos' }),
        module('hills', 'fbm2', { pos: 'inputs.pos', octaves: 3, gain: 'parts.half' }),
      ],
      outputs: [{ name: 'height', source: 'hills.result' }],
    },
    {
      name: '分割',
      inputs: [{ name: 'output', type: '2f' }],
      modules: [
        module('m', 'mux4', { x: 0.125, w: [0.25] }),
        module('s', 'scale4', { v: 'm.m', scalar: 2 }),
        module('d', 'demux4', { m: 's.result' }),
      ],
      outputs: [
        { name: 'quarter', source: 'd.x' },
        { name: 'half', source: 'd.w' },
        { name: 'fixed', source: [1, 2] },
      ],
    },
  ],
}
export const TEXTS = {
  ours: JSON.stringify(
    toJSON(fbm(simplex({ seed: 7, name: 'Größe 山' }), { octaves: 3 })),
    null,
    2,
  ),
  noisey: toNoisey(
    fbm(noiseyPerlin({ seed: '9007199254740993', name: 'Größe 山' }), {
      octaves: 3,
      normalize: false,
      shift: false,
    }),
  ),
  modeler: JSON.stringify(MODELER, null, 2),
}
