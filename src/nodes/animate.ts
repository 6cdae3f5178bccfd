import { mul } from '../compiler/build.ts'
import { defineNode } from '../graph/define.ts'

export const animate = defineNode({
  name: 'animate',
  description:
    'Makes every noise in a field evolve, by giving it one more axis that time moves along.',
  inputs: [{ name: 'source', kind: 'any', description: 'The field to animate.' }],
  options: {
    speed: {
      default: 1,
      description: 'Cells per second, whatever the frequency. Finer octaves go faster.',
    },
  },
  examples: [{ source: { type: 'fbm', source: { type: 'simplex' }, octaves: 4 }, speed: 0.3 }],
  lower: ({ source, speed }, { time, read }) => read(source, { phase: mul(time, read(speed)) }),
})
