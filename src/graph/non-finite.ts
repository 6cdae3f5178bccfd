/** Reports a sample that is NaN or infinite, and finds the node at which it stopped being finite. */

import { InputError } from '../base/errors.ts'
import { argument, call, componentsOf, construct, isLiteral } from '../compiler/build.ts'
import { evaluate } from '../compiler/interpret.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import { isNode, labelOf, type Node } from './field.ts'
import type { Settings } from './inputs.ts'
import { compile } from './lower.ts'
import type { Simulation } from './simulations.ts'
import { inputsOf, nodesOf } from './walk.ts'

interface Evaluated {
  readonly field: Node
  readonly settings: Settings
}

/** Returns a copy of a node that calls `observe` with every value that it computes. */
function watched(node: Node, args: Node['args'], observe: (value: number) => number): Node {
  const value = argument('float', 'value')
  const probe: Fn = {
    name: 'probe',
    params: [value],
    result: value,
    kernel: { reference: observe, settings: [], ranges: [[-Infinity, Infinity]] },
  }
  const lower: Node['type']['lower'] = (...lowerArguments): Expr => {
    const result = node.type.lower(...lowerArguments)
    if (!isLiteral(result))
      return construct(...componentsOf(result).map((part) => call(probe, part)))
    result.data.forEach(observe)
    return result
  }
  return { ...node, args, type: { ...node.type, lower } }
}

/**
 * Evaluates the field at `point`, and returns the deepest node that passes a non-finite value to the
 * output. Undefined if the result is finite.
 */
function culpritAt({ field, settings }: Evaluated, point: number[]): Node | undefined {
  const copies = new Map<Node, Node>()
  const nonFinite = new Set<Node>()
  for (const node of nodesOf(field)) {
    const args = Object.fromEntries(
      Object.entries(node.args).map(([key, value]) => [
        key,
        isNode(value) ? copies.get(value) : value,
      ]),
    )
    const observe = (value: number): number => {
      if (!Number.isFinite(Math.fround(value))) nonFinite.add(node)
      return value
    }
    copies.set(node, watched(node, args, observe))
  }
  const { main, params } = compile(copies.get(field) as Node, 2, settings)
  evaluate(main, point, params.inputs(settings))
  const deepest = (node: Node): Node => {
    const input = inputsOf(node).find((other) => nonFinite.has(other))
    return input ? deepest(input) : node
  }
  return nonFinite.has(field) ? deepest(field) : undefined
}

/** Returns the error for a sample that is NaN or infinite. `finding` says what was found, and this adds the node to blame. */
export function nonFiniteError(finding: string, evaluated: Evaluated, point: number[]): InputError {
  const node = culpritAt(evaluated, point)
  const origin = node ? `It begins in ${labelOf(node)}` : 'It arises only in float32'
  return new InputError(
    `${finding} ${origin}: look for a division by zero, a power of a negative number, or a huge value.`,
  )
}

/** Refuses a simulation's source if any of its samples is not finite. `samples` has an array for each sampling. */
export function checkSimulatedSamples(
  { label, samplings }: Simulation,
  samples: readonly Float32Array[],
): void {
  for (const [index, { field, params, grid }] of samplings.entries()) {
    const badIndex = samples[index].findIndex((value) => !Number.isFinite(value))
    if (badIndex < 0) continue
    const point = [
      grid.x0 + (badIndex % grid.width) * grid.stepX,
      grid.y0 + Math.floor(badIndex / grid.width) * grid.stepY,
    ]
    const finding = `${label} reads ${samples[index][badIndex]} at (${point.join(', ')}), in its bounds or their margin.`
    throw nonFiniteError(finding, { field, settings: { params } }, point)
  }
}
