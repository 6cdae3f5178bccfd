/** Noise Modeler's 31 built-in types, as our nodes. */
import type { Field, Value } from '../../graph/field.ts'
import * as n from '../../nodes/index.ts'
import { modelerNoise } from './noise.ts'

/** A value, and how many floats it has. */
export interface Signal {
  readonly value: Value
  readonly size: number
}

/** A type of Noise Modeler module, built in or defined by the file. */
export interface ModuleType {
  /** The inputs in order, each with its default. The default's length is the input's size. */
  readonly inputs: readonly (readonly [name: string, defaults: readonly number[]])[]
  outputs(inputs: Value[], name: string): Record<string, Signal>
}

const zeros = (size: number): number[] => new Array(size).fill(0)
const AXES = ['x', 'y', 'z', 'w'] as const

/**
 * Defines a type with one output of `size` floats. `inputs` is a list, split at spaces, of `name`,
 * `name=default` or `name:size`.
 */
function type(
  inputs: string,
  size: number,
  make: (inputs: Field[], options: { name: string }) => Value,
  output = 'result',
): ModuleType {
  return {
    inputs: inputs.split(' ').map((input) => {
      const [name, rest] = input.split(/[:=]/)
      return [name, input.includes(':') ? zeros(Number(rest)) : [Number(rest ?? 0)]]
    }),
    outputs: (values, name) => ({ [output]: { value: make(values as Field[], { name }), size } }),
  }
}

/** Returns a vector of the parts, or the only part if there is one. */
export const joined = (parts: readonly Value[], options = {}): Value =>
  parts.length > 1 ? n.vector(...(parts as [number, number]), options) : parts[0]

function fractal(kind: 'none' | 'fbm' | 'ridged' | 'hybrid', inputs: string): ModuleType {
  const names = inputs.split(' ').map((input) => input.split('=')[0])
  return type(`pos:2 ${inputs}`, 1, ([pos, ...rest], options) =>
    modelerNoise(pos as Value as Field<'vector'>, {
      ...options,
      fractal: kind,
      ...Object.fromEntries(rest.map((value, index) => [names[index], value])),
    }),
  )
}

const demux = (size: number): ModuleType => ({
  inputs: [['m', zeros(size)]],
  outputs: ([m]) =>
    Object.fromEntries(
      AXES.slice(0, size).map((axis) => [
        axis,
        { value: n.component(m as Field<'vector'>, { axis }), size: 1 },
      ]),
    ),
})

export function builtIns(): Map<string, ModuleType> {
  const bySize = (
    name: string,
    sizes: number[],
    make: (size: number) => ModuleType,
  ): [string, ModuleType][] => sizes.map((size) => [`${name}${size}`, make(size)])
  return new Map([
    ...bySize('constant', [1, 2, 3, 4], (size) =>
      type(`value:${size}`, size, ([value]) => value, 'value'),
    ),
    ...bySize('add', [1, 2], (size) =>
      type(`lhs:${size} rhs:${size}`, size, ([a, b], o) => n.add(a, b, o)),
    ),
    ...bySize('sub', [1, 2], (size) =>
      type(`lhs:${size} rhs:${size}`, size, ([a, b], o) => n.subtract(a, b, o)),
    ),
    ...bySize('mul', [1, 2], (size) =>
      type(size > 1 ? 'lhs:2 rhs:2' : 'lhs=1 rhs=1', size, ([a, b], o) => n.multiply(a, b, o)),
    ),
    ...bySize('scale', [2, 3, 4], (size) =>
      type(`v:${size} scalar=1`, size, ([a, b], o) => n.multiply(a, b, o)),
    ),
    ...bySize('mux', [2, 3, 4], (size) => type(AXES.slice(0, size).join(' '), size, joined, 'm')),
    ...bySize('demux', [2, 3, 4], demux),
    ...Object.entries({
      mod: type('dividend divisor=1', 1, ([a, b], o) => n.mod(a, b, o)),
      abs: type('source', 1, ([source], o) => n.abs(source, o)),
      min: type('a b', 1, ([a, b], o) => n.min(a, b, o)),
      max: type('a b', 1, ([a, b], o) => n.max(a, b, o)),
      clamp: type('x min max=1', 1, ([x, lower, upper], o) => n.min(n.max(x, lower), upper, o)),
      step: type('value edge', 1, ([value, edge], o) => n.step(value, { ...o, edge })),
      smoothstep: type('value minedge maxedge=1', 1, ([value, lower, upper], o) =>
        n.smoothstep(value, { ...o, lower, upper }),
      ),
      mix: type('x y a', 1, ([x, y, a], o) => n.blend(x, y, a, { ...o, lower: 0 })),
      noise2: fractal('none', 'seed'),
      fbm2: fractal('fbm', 'seed octaves=10 lacunarity=2 gain=0.5'),
      ridgedmultifractal: fractal('ridged', 'seed octaves=10 lacunarity=2 h=1 offset=1 gain=2'),
      hybridmultifractal: fractal('hybrid', 'seed octaves=10 lacunarity=2 h=0.25 offset=0.7'),
    }),
  ])
}
