/** The `animate` node, which sets the phase along which noises evolve, and optionally loops it. */
import { apply, mul, named } from '../../compiler/build.ts'
import { defineBuiltIn } from '../../graph/define.ts'

const CLOUDS = { type: 'fbm', source: { type: 'simplex' }, octaves: 4 }

export const animate = defineBuiltIn({
  name: 'animate',
  description:
    'Makes every noise in a field evolve, by giving it one more axis that time moves along.',
  inputs: [{ name: 'source', kind: 'any', description: 'The field to animate.' }],
  options: {
    speed: {
      default: 1,
      description: 'Cells per second, whatever the frequency. Finer octaves go faster.',
      hints: { span: [0.01, 10], isLogarithmic: true },
    },
    loop: {
      default: null,
      min: 0.001,
      description:
        'Seconds after which it repeats. The speed is rounded to whole cells per loop, at least one.',
    },
  },
  examples: [
    { source: CLOUDS, speed: 0.3 },
    { source: CLOUDS, speed: 0.3, loop: 7 },
  ],
  readsTime: true,
  lower(args, context) {
    const { read } = context
    const speed = read(args.speed)
    const loop = args.loop === null ? context.loop : read(args.loop)
    const time = loop ? named('timeInLoop', apply('mod', context.time, loop)) : context.time
    return read(args.source, {
      time,
      phase: mul(time, speed),
      loop,
      cycle: loop && mul(loop, speed),
    })
  },
})
