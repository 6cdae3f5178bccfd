import { add, apply, argument, call, div, mul, named } from '../compiler/build.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import { defineNode } from '../graph/define.ts'
import { cosineAndSine, sine } from './angles.ts'
import { plainPower } from './powers.ts'
import { lazily } from './tables.ts'

/** A small power magnifies the last bit of a cosine near zero, so radians are not turned into degrees first. */
const ofRadians = lazily(() =>
  [Math.cos, Math.sin].map((reference, place): Fn => {
    const radians = argument('float', 'radians')
    const result = sine(add(div(radians, 2 * Math.PI), place ? 0 : 0.25))
    return {
      name: place ? 'sine' : 'cosine',
      params: [radians],
      result,
      kernel: { reference, settings: [], ranges: [[-1, 1]], slope: 1 },
    }
  }),
)

export const superformula = defineNode({
  name: 'superformula',
  description:
    "The radius of Johan Gielis's supershape at an angle: (|cos(mφ/4) / a|^n2 + |sin(mφ/4) / b|^n3)^(−1/n1).",
  inputs: [{ name: 'angle', kind: 'scalar', description: 'The angle φ.' }],
  options: {
    m: { default: 0, description: 'How many lobes.' },
    n1: { default: 1, description: 'The outer power. Not 0.' },
    n2: {
      default: 1,
      description: "The cosine's power. Below 1 it makes cusps, where float32 is inexact.",
    },
    n3: { default: 1, description: "The sine's power, likewise." },
    a: { default: 1, description: 'Divides the cosine.' },
    b: { default: 1, description: 'Divides the sine.' },
    radians: { default: false, description: 'Whether the angle is in radians, not degrees.' },
  },
  examples: [{ angle: { type: 'angle', source: { type: 'position' } }, m: 6, n1: 2, n2: 4, n3: 4 }],
  jumps: 'A power below 1 makes a cusp, which is as steep as a jump.',
  check: ({ n1, a, b }) =>
    [n1, a, b].includes(0) ? 'n1, a and b divide, so none may be 0.' : undefined,
  lower({ angle, m, n1, n2, n3, a, b, radians }, { read }) {
    const quarter = named('quarter', div(mul(read(m), read(angle)), 4))
    const waves = radians ? ofRadians().map((fn) => call(fn, quarter)) : cosineAndSine(quarter)
    const term = (wave: Expr, place: number): Expr =>
      plainPower(apply('abs', div(wave, read([a, b][place]))), read([n2, n3][place]))
    const sum = named('sum', waves.map(term).reduce(add))
    return apply('select', apply('less', 0, sum), apply('pow', sum, div(-1, read(n1))), 0)
  },
})
